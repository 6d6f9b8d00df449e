//! What the heuristics that are built from true distances share: a flat copy of the graph, shortest
//! paths in it, and tables that are as narrow as their entries allow.

mod digraph;
mod forest;
mod links;
mod table;
mod vectors;

use halfway_graphs::{MemoryBudget, OverBudget, Seed};

pub(crate) use digraph::{Adjacency, Digraph, Size};
pub(crate) use forest::Forest;
pub(crate) use links::{Head, Links};
pub(crate) use table::{Entry, Table};
pub(crate) use vectors::Vectors;

use crate::Cache;

/// How [`Landmarks`](crate::Landmarks) and [`Regions`](crate::Regions) are built.
#[derive(Clone)]
#[non_exhaustive]
pub struct BuildOptions<'a> {
    /// All random choices follow from it.
    pub seed: Seed,
    /// Where the result is kept. By default it is not.
    pub cache: Cache,
    /// A larger table is refused before it is allocated. 16 GiB by default.
    pub max_bytes: u64,
    /// The table and its builder reserve their memory here, until the build ends.
    pub budget: MemoryBudget,
    /// Told, from any thread, how many steps of how many are done.
    pub progress: &'a (dyn Fn(u64, u64) + Sync),
}

impl Default for BuildOptions<'_> {
    fn default() -> Self {
        Self {
            seed: Seed::default(),
            cache: Cache::none(),
            max_bytes: 16 << 30,
            budget: MemoryBudget::default(),
            progress: &|_, _| {},
        }
    }
}

/// Why landmarks or regions cannot be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The graph has no [`index_bound`](halfway_graphs::Graph::index_bound), or is too large.
    #[error("the graph must number its states, and have fewer than 2³² states and arcs")]
    NotIndexed,
    /// None were asked for, or too many.
    #[error("there must be from 1 to {most}, not {asked}")]
    Count {
        /// How many were asked for.
        asked: usize,
        /// The limit.
        most: usize,
    },
    /// The table would pass [`BuildOptions::max_bytes`].
    #[error("the table would take {} MiB, but the limit is {} MiB", bytes >> 20, limit >> 20)]
    TooLarge {
        /// Its size.
        bytes: u64,
        /// The limit.
        limit: u64,
    },
    /// The table or its builder does not fit in [`BuildOptions::budget`].
    #[error(transparent)]
    OverBudget(#[from] OverBudget),
}

impl BuildError {
    pub(crate) fn check_count(asked: usize, most: usize) -> Result<(), Self> {
        if (1..=most).contains(&asked) {
            Ok(())
        } else {
            Err(Self::Count { asked, most })
        }
    }
}
