//! Limits on a search.

use std::sync::Arc;
use std::time::Duration;

use halfway_graphs::MemoryBudget;

/// What a search may use. The default is no limit at all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// The most expansions.
    pub expansions: Option<u64>,
    /// The longest time.
    pub time: Option<Duration>,
    /// The most bytes in the search's own structures.
    pub memory: Option<u64>,
    /// Memory that this search shares with others that run at the same time.
    pub shared_memory: Option<Arc<SharedMemory>>,
}

/// The limit that stopped a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::expansions`].
    #[error("the expansion limit was met")]
    Expansions,
    /// [`Limits::time`].
    #[error("the time limit was met")]
    Time,
    /// [`Limits::memory`], or all of [`Limits::shared_memory`], or all that the system would give.
    #[error("the memory limit was met")]
    Memory,
    /// [`Limits::shared_memory`], of which others held a part: alone, the search would have gone on.
    #[error("other searches held the memory that was needed")]
    SharedMemory,
    /// A key that is scaled to a whole number no longer fits.
    #[error("its keys are too large for these costs; use factors with fewer decimals")]
    KeyWidth,
    /// The size of a bucket search's [`Scratch`](crate::Scratch).
    #[error("the disk limit was met")]
    Disk,
    /// The disk that holds the scratch file is full.
    #[error("the scratch folder's disk is full")]
    DiskFull,
    /// The scratch file could not be made, written or read.
    #[error("the scratch folder failed: it must exist and be writable")]
    Scratch,
}

/// One budget of memory for searches on several threads.
#[derive(Debug)]
pub struct SharedMemory {
    capacity: u64,
    pool: MemoryBudget,
}

impl SharedMemory {
    /// A budget of `bytes`.
    pub fn new(bytes: u64) -> Self {
        Self::within(&MemoryBudget::new(bytes))
    }

    /// What is available of `budget` now. Whatever is reserved there later leaves the searches less.
    pub fn within(budget: &MemoryBudget) -> Self {
        Self {
            capacity: budget.available(),
            pool: budget.clone(),
        }
    }

    /// The size of the budget.
    pub fn capacity(&self) -> u64 {
        self.capacity
    }

    pub(crate) fn available(&self) -> u64 {
        self.pool.available()
    }

    /// Takes `bytes` in any case, and says whether the budget covered them.
    pub(crate) fn take(&self, bytes: u64) -> bool {
        self.pool.take(bytes)
    }

    pub(crate) fn give_back(&self, bytes: u64) {
        self.pool.give_back(bytes);
    }
}
