//! Loading benchmarks, one at a time.

use std::collections::BTreeMap;
use std::path::PathBuf;

use halfway_graphs::Seed;

use crate::catalogue::{Arguments, Request, World};
use crate::config::{Instances, Variant};
use crate::error::Result;

/// The graphs and instances of a benchmark.
pub(crate) struct Loaded {
    pub(crate) worlds: Vec<World>,
    /// The SHA-256 of each input file, by its name.
    pub(crate) checksums: BTreeMap<String, String>,
    asked: (Arguments, Instances, Seed),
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

    pub(crate) fn load(&mut self, variant: &Variant) -> Result<&Loaded> {
        let (domain, instances) = (variant.domain.clone(), variant.instances.clone());
        let asked = (domain, instances, variant.seed);
        if let Some(loaded) = self.last.take().filter(|last| last.asked == asked) {
            return Ok(self.last.insert(loaded));
        }
        let request = Request::new(variant, &self.data);
        let worlds = (variant.entry.load)(&request)?;
        Ok(self.last.insert(Loaded {
            worlds,
            checksums: request.into_checksums(),
            asked,
        }))
    }
}

/// Where an instance is among a benchmark's worlds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) world: usize,
    pub(crate) index: usize,
}

impl Loaded {
    /// Every instance, in the benchmark's order.
    pub(crate) fn sites(&self) -> Vec<Site> {
        let mut sites = Vec::new();
        for (world, World { listings, .. }) in self.worlds.iter().enumerate() {
            sites.extend((0..listings.len()).map(|index| Site { world, index }));
        }
        sites.sort_by_key(|site| self.worlds[site.world].listings[site.index].rank);
        sites
    }
}
