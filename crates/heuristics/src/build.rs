//! What every builder of tables is given, and how it can fail.

use std::sync::Mutex;

use halfway_graphs::{CancelToken, Cancelled, MemoryBudget, OverBudget, Seed};

use crate::Cache;
use crate::pdb::PatternError;

/// The surroundings in which tables are built.
#[derive(Clone)]
#[non_exhaustive]
pub struct BuildOptions<'a> {
    /// All random choices follow from it.
    pub seed: Seed,
    /// Where the tables are kept from one process to the next. By default they are not.
    pub cache: Cache,
    /// A builder reserves its memory here before it allocates it, until the build ends. The default
    /// is 16 GiB.
    pub budget: MemoryBudget,
    /// Told, from any thread, how many steps of how many are done.
    pub progress: &'a (dyn Fn(u64, u64) + Sync),
    /// Ends the build within a second. Nothing is cached then.
    pub cancel: CancelToken,
    /// The most threads, the caller's included. By default, one for each core.
    pub threads: usize,
    /// Stands for the caller's own code and graph, in the cache's key for a
    /// [`PatternDatabase`](crate::pdb::PatternDatabase). The harness fills it in. Whoever sets
    /// `cache` without a harness must change this whenever an abstraction changes.
    pub identity: &'a str,
}

impl Default for BuildOptions<'_> {
    fn default() -> Self {
        Self {
            seed: Seed::default(),
            cache: Cache::none(),
            budget: MemoryBudget::new(16 << 30),
            progress: &|_, _| {},
            cancel: CancelToken::default(),
            identity: "",
            threads: std::thread::available_parallelism().map_or(1, usize::from),
        }
    }
}

/// Why tables were not built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The graph has no [`index_bound`](halfway_graphs::Graph::index_bound), or is too large.
    #[error("the graph must number its states, and have fewer than 2³² states and arcs")]
    NotIndexed,
    /// No landmarks or regions were asked for, or too many.
    #[error("there must be from 1 to {most}, not {asked}")]
    Count {
        /// How many were asked for.
        asked: usize,
        /// The limit.
        most: usize,
    },
    /// The patterns of a pattern database do not suit the puzzle.
    #[error(transparent)]
    Pattern(#[from] PatternError),
    /// The tables or their builder do not fit in [`BuildOptions::budget`].
    #[error(transparent)]
    OverBudget(#[from] OverBudget),
    /// [`BuildOptions::cancel`] has ended the build.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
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

/// Calls `work` on each of `threads` threads, which take their items from one queue.
///
/// They are not rayon's: a thread of its pool that waited here could take up a search that needs
/// these very tables.
pub(crate) fn in_parallel<T>(
    items: impl Iterator<Item = T> + Send,
    threads: usize,
    work: impl Fn(&mut dyn Iterator<Item = T>) + Sync,
) {
    let items = Mutex::new(items);
    let run = || work(&mut std::iter::from_fn(|| items.lock().ok()?.next()));
    std::thread::scope(|scope| {
        for _ in 1..threads {
            // If the system gives no thread, the others do its share.
            let _ = std::thread::Builder::new().spawn_scoped(scope, run);
        }
        run();
    });
}
