//! The surroundings in which a harness works.

use std::path::PathBuf;

use halfway_graphs::{CancelToken, MemoryBudget, Seed};
use halfway_heuristics::{BuildOptions, Cache};

use crate::host::Memory;
use crate::listener::Listener;

/// All that loading, running and reporting need besides the experiment.
#[derive(Clone)]
pub(crate) struct Environment {
    /// The folder of the public data sets.
    pub(crate) data: PathBuf,
    pub(crate) cache: Cache,
    /// Where searches may keep files.
    pub(crate) scratch: PathBuf,
    pub(crate) jobs: usize,
    pub(crate) memory: Memory,
    pub(crate) listener: Listener,
    pub(crate) cancel: CancelToken,
    pub(crate) process: Process,
}

impl Environment {
    /// What a builder of tables has at hand.
    pub(crate) fn build_options<'a>(&self, seed: Seed, budget: &MemoryBudget) -> BuildOptions<'a> {
        let mut options = BuildOptions::default();
        (options.seed, options.cache) = (seed, self.cache.clone());
        (options.budget, options.cancel) = (budget.clone(), self.cancel.clone());
        options.threads = self.jobs;
        options
    }
}

/// Whose process the harness is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Process {
    /// The caller's, whose memory and signals are none of the harness's business.
    Callers,
    /// That of [`main`](crate::main). The budget covers all of it, cached tables are mapped, and
    /// crashes are recorded.
    Own,
}
