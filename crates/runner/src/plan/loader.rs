//! Loading benchmarks, one at a time.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;

use crate::host;
use halfway_graphs::Seed;
use halfway_graphs::text::Text;

use crate::catalogue::{Arguments, InstanceSet, InstanceSource, LoadRequest};
use crate::error::{Result, guarded};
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
    /// The memory of the whole process, in bytes.
    pub(super) budget: u64,
    last: Option<Loaded>,
}

impl Loader {
    /// `data` is the folder of the public data sets.
    pub(crate) fn new(data: PathBuf, budget: u64) -> Self {
        Self {
            data,
            budget,
            last: None,
        }
    }

    pub(crate) fn load(&mut self, setup: &BenchmarkSetup) -> Result<&Loaded> {
        let (domain, instances) = (setup.domain.clone(), setup.instances.clone());
        let asked = (domain, instances, setup.seed);
        if let Some(loaded) = self.last.take().filter(|last| last.asked == asked) {
            return Ok(self.last.insert(loaded));
        }
        let budget = host::budget_from_now(self.budget);
        let instances = listed_instances(&setup.instances) * BYTES_PER_INSTANCE;
        let _held = budget.reserve("the instances", instances)?;
        let request = LoadRequest {
            given: &setup.domain,
            instances: &setup.instances,
            seed: setup.seed,
            budget: &budget,
            domain: setup.listed.digest(&setup.domain)?,
            place: &setup.instances_place,
            data: &self.data,
            checksums: Mutex::default(),
        };
        let sets = guarded(|| (setup.listed.entry.load)(&request));
        let sets = sets.map_err(|panic| request.error(format!("loading these {panic}")))??;
        Ok(self.last.insert(Loaded {
            sets,
            checksums: request.checksums.into_inner().unwrap_or_default(),
            asked,
        }))
    }
}

/// What an instance takes while it is read or drawn.
const BYTES_PER_INSTANCE: u64 = 250;

/// How many instances there will be, or 0 if they are few or it cannot be told.
fn listed_instances(source: &InstanceSource) -> u64 {
    let is_large = |file: &PathBuf| file.metadata().is_ok_and(|file| file.len() > 64 << 10);
    match source {
        InstanceSource::Random(count) => (*count).into(),
        // The domain's reader tells of any fault.
        InstanceSource::File(file) if is_large(file) => Text::open(file).map_or(0, |mut text| {
            std::iter::from_fn(|| text.next_line().ok()?.map(drop)).count() as u64
        }),
        _ => 0,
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
