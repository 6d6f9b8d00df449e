//! The tables that a benchmark's runs need: those of its heuristics, and of its specialists.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::keys;
use super::loader::Loaded;
use crate::catalogue::{Arguments, Method};
use crate::digest::Digest;
use crate::error::Result;
use crate::experiment::BenchmarkSetup;

/// A heuristic, or the own tables of an algorithm that takes none.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct PlannedHeuristic {
    pub(crate) description: String,
    /// The keys of its preprocessing, one for each instance set.
    pub(crate) keys: Vec<Digest>,
}

/// Gathers the different tables of one benchmark, and refuses what does not fit its graphs.
pub(super) struct Tables<'a> {
    setup: &'a BenchmarkSetup,
    loaded: &'a Loaded,
    indices: HashMap<Digest, usize>,
    pub(super) planned: Vec<PlannedHeuristic>,
}

impl<'a> Tables<'a> {
    /// Begins with the benchmark's own heuristic.
    pub(super) fn new(setup: &'a BenchmarkSetup, loaded: &'a Loaded) -> Result<Self> {
        let mut tables = Self {
            setup,
            loaded,
            indices: HashMap::new(),
            planned: Vec::new(),
        };
        tables.of_heuristic(&setup.heuristic)?;
        Ok(tables)
    }

    /// The index of the tables on which `method` runs.
    pub(super) fn of(&mut self, method: &Method) -> Result<usize> {
        if method.entry.has_own_tables() {
            let mut description = method.arguments.describe();
            if let Some(given) = method.taken_heuristic().filter(|_| !method.is_outside()) {
                description = format!("{description} with {}", given.describe());
            }
            return Ok(self.enter(method.digest()?, description));
        }
        let index = self.of_heuristic(&method.heuristic)?;
        (self.loaded.sets.iter()).try_for_each(|set| method.check(set.graph_type))?;
        Ok(index)
    }

    fn of_heuristic(&mut self, given: &Arguments) -> Result<usize> {
        let domain = &self.setup.listed;
        let digest = domain.heuristic_digest(given)?;
        if !self.indices.contains_key(&digest) {
            (self.loaded.sets.iter()).try_for_each(|set| domain.check_heuristic(given, set))?;
        }
        Ok(self.enter(digest, self.loaded.load_notes.describe_heuristic(given)))
    }

    fn enter(&mut self, digest: Digest, description: String) -> usize {
        *self.indices.entry(digest).or_insert_with(|| {
            let sets = self.loaded.sets.iter();
            let keys = sets.map(|set| keys::preprocessing(self.setup, set.identity, digest));
            self.planned.push(PlannedHeuristic {
                description,
                keys: keys.collect(),
            });
            self.planned.len() - 1
        })
    }
}
