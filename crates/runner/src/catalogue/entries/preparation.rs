//! The building of tables that serve all queries on a graph.

use std::sync::Mutex;
use std::time::Duration;

use halfway_algorithms::Reads;
use halfway_graphs::{MemoryBudget, Seed};
use halfway_heuristics::{BuildOptions, Cache, Preprocessing};

/// What a heuristic or a [`Specialist`](crate::Specialist) has at hand while it builds its tables.
#[non_exhaustive]
pub struct Preparation<'a> {
    /// For random choices, such as that of landmarks.
    pub seed: Seed,
    /// Shows that so many steps, of so many, are done.
    pub progress: &'a (dyn Fn(u64, u64) + Sync),
    /// Where costly tables are kept from one command to the next.
    pub cache: &'a Cache,
    /// The memory of the whole process. Reserve what is large on it, before allocating it, and keep
    /// the reservation until the tables are built. The harness then accounts for what has stayed.
    pub budget: &'a MemoryBudget,
    /// The directions in which the runs that are left ask for estimates.
    pub reads: Reads,
    built: Mutex<Option<Built>>,
}

/// What tables cost. It becomes a result of the experiment.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Built {
    /// Their size.
    pub bytes: u64,
    /// The time of the first building, for tables from a cache. Otherwise the harness measures it.
    pub time: Option<Duration>,
    /// Facts for the report, such as the error bound that the tables prove.
    pub notes: Vec<String>,
}

impl Built {
    /// Tables of this size.
    pub fn of_bytes(bytes: u64) -> Self {
        Self {
            bytes,
            ..Self::default()
        }
    }

    /// Adds a sentence for the report.
    #[must_use]
    pub fn with_note(mut self, note: String) -> Self {
        self.notes.push(note);
        self
    }
}

impl From<Preprocessing> for Built {
    fn from(took: Preprocessing) -> Self {
        Self {
            time: Some(took.time),
            ..Self::of_bytes(took.bytes)
        }
    }
}

impl<'a> Preparation<'a> {
    pub(crate) fn new(
        seed: Seed,
        reads: Reads,
        cache: &'a Cache,
        budget: &'a MemoryBudget,
        progress: &'a (dyn Fn(u64, u64) + Sync),
    ) -> Self {
        Self {
            seed,
            progress,
            cache,
            budget,
            reads,
            built: Mutex::default(),
        }
    }

    /// All this, as the builders of `halfway-heuristics` take it.
    pub fn options(&self) -> BuildOptions<'a> {
        let mut options = BuildOptions::default();
        options.seed = self.seed;
        options.cache = self.cache.clone();
        options.budget = self.budget.clone();
        options.progress = self.progress;
        options
    }

    /// States what was built. Whatever has no tables states nothing.
    pub fn built(&self, built: Built) {
        if let Ok(mut stated) = self.built.lock() {
            *stated = Some(built);
        }
    }

    pub(crate) fn finish(self) -> Option<Built> {
        self.built.into_inner().ok().flatten()
    }
}
