//! Limits on a search.

use std::time::Duration;

use halfway_graphs::{CancelToken, MemoryBudget};

use crate::SpareMemory;

/// What a search may use. The default is no limit at all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    /// The most expansions.
    pub expansions: Option<u64>,
    /// The longest time, by the wall clock. The search stops at its first expansion after that.
    pub time: Option<Duration>,
    /// The most bytes in the search's own structures.
    pub memory: Option<u64>,
    /// Memory that this search shares with others that run at the same time.
    pub budget: Option<MemoryBudget>,
    /// Where it takes its pages from, and leaves them for later searches.
    pub spare: SpareMemory,
    /// Stops it at its next expansion, as [`Status::Cancelled`](crate::Status::Cancelled).
    pub cancel: CancelToken,
}

/// The limit that stopped a search.
///
/// While a search runs, this is also the error that makes it return when it is cancelled or its
/// disk fails. Its [`Status`](crate::Status) then says so, and names no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::expansions`].
    #[error("the expansion limit was met")]
    Expansions,
    /// [`Limits::time`].
    #[error("the time limit was met")]
    Time,
    /// [`Limits::memory`], or all of [`Limits::budget`], or all that the system would give.
    #[error("the memory limit was met")]
    Memory,
    /// [`Limits::budget`], of which others held a part: alone, the search would have gone on.
    #[error("other searches held the memory that was needed")]
    SharedMemory,
    /// A key that is scaled to a whole number no longer fits.
    #[error("its keys are too large for these costs; use factors with fewer decimals")]
    KeyWidth,
    /// The size of a bucket search's [`Scratch`](crate::Scratch).
    #[error("the disk limit was met")]
    Disk,
}
