//! Loading benchmarks, one at a time.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;

use halfway_graphs::{MemoryBudget, Seed};

use crate::catalogue::{Arguments, InstanceSet, InstanceSource, LoadRequest};
use crate::error::Result;
use crate::experiment::BenchmarkSetup;

/// The graphs and instances of a benchmark.
pub(crate) struct Loaded {
    pub(crate) sets: Vec<InstanceSet>,
    /// The SHA-256 of each input file, by its name.
    pub(crate) checksums: BTreeMap<String, String>,
    asked: (Arguments, InstanceSource, Seed),
}

/// Holds the benchmark that was loaded last, since the next often differs only in its heuristic.
pub(crate) struct Loader {
    data: PathBuf,
    last: Option<Loaded>,
}

impl Loader {
    /// `data` is the folder of the public data sets.
    pub(crate) fn new(data: PathBuf) -> Self {
        Self { data, last: None }
    }

    pub(crate) fn load(&mut self, setup: &BenchmarkSetup) -> Result<&Loaded> {
        let (domain, instances) = (setup.domain.clone(), setup.instances.clone());
        let asked = (domain, instances, setup.seed);
        if let Some(loaded) = self.last.take().filter(|last| last.asked == asked) {
            return Ok(self.last.insert(loaded));
        }
        let request = LoadRequest {
            given: &setup.domain,
            instances: &setup.instances,
            seed: setup.seed,
            budget: &MemoryBudget::default(),
            domain: setup.listed.digest(&setup.domain)?,
            place: &setup.instances_place,
            data: &self.data,
            checksums: Mutex::default(),
        };
        let sets = (setup.listed.entry.load)(&request)?;
        Ok(self.last.insert(Loaded {
            sets,
            checksums: request.checksums.into_inner().unwrap_or_default(),
            asked,
        }))
    }
}

/// Where an instance is among a benchmark's sets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct InstanceIndex {
    pub(crate) set: usize,
    pub(crate) index: usize,
}

impl Loaded {
    /// Every instance, in the benchmark's order.
    pub(crate) fn indices(&self) -> Vec<InstanceIndex> {
        let mut indices = Vec::new();
        for (set, InstanceSet { infos, .. }) in self.sets.iter().enumerate() {
            indices.extend((0..infos.len()).map(|index| InstanceIndex { set, index }));
        }
        indices.sort_by_key(|at| self.sets[at.set].infos[at.index].rank);
        indices
    }
}
