//! The flags by which a search is told to stop, from any thread.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use halfway_graphs::{CancelToken, Fault};

use crate::{Limit, Status};

/// The limits that are met out of the meter's sight. Of several, the last in this list counts: a
/// search that lacked only the memory of others is run again alone.
const LIMITS: [Limit; 4] = [Limit::SharedMemory, Limit::Time, Limit::Disk, Limit::Memory];

/// Says whether a search must stop, and why. Clones are the same signal.
#[derive(Clone, Debug)]
pub(crate) struct StopSignal {
    shared: Arc<Shared>,
    cancel: CancelToken,
}

#[derive(Debug)]
struct Shared {
    /// 0, or one more than a position in [`LIMITS`].
    limit: AtomicU8,
    deadline: Option<Instant>,
    fault: OnceLock<Box<Fault>>,
}

impl StopSignal {
    pub(crate) fn new(deadline: Option<Instant>, cancel: &CancelToken) -> Self {
        Self {
            shared: Arc::new(Shared {
                limit: AtomicU8::new(0),
                deadline,
                fault: OnceLock::new(),
            }),
            cancel: cancel.clone(),
        }
    }

    pub(crate) fn deadline(&self) -> Option<Instant> {
        self.shared.deadline
    }

    #[inline(always)]
    pub(crate) fn is_raised(&self) -> bool {
        (self.shared.limit.load(Relaxed) != 0) || self.cancel.is_cancelled()
    }

    #[inline(always)]
    pub(crate) fn check(&self) -> Result<(), Limit> {
        if self.is_raised() {
            return Err(self.limit());
        }
        Ok(())
    }

    /// As [`check`](Self::check), after a look at the clock.
    pub(crate) fn check_with_clock(&self) -> Result<(), Limit> {
        if self.deadline().is_some_and(|at| Instant::now() >= at) {
            self.raise(Limit::Time);
        }
        self.check()
    }

    /// A cancelled search returns as if its time were up.
    #[cold]
    fn limit(&self) -> Limit {
        let position = self.shared.limit.load(Relaxed).checked_sub(1);
        position.map_or(Limit::Time, |position| LIMITS[usize::from(position)])
    }

    #[cold]
    pub(crate) fn raise(&self, limit: Limit) {
        let position = LIMITS.iter().position(|&listed| listed == limit);
        let position = position.expect("the meter itself returns the other limits");
        self.shared.limit.fetch_max(position as u8 + 1, Relaxed);
    }

    /// Stops the search for a fault of its disk.
    #[cold]
    pub(crate) fn fail(&self, fault: Fault) {
        self.shared.fault.get_or_init(|| Box::new(fault));
        self.raise(Limit::Disk);
    }

    /// The status of a search that was cancelled or met a fault, whatever it has returned.
    pub(crate) fn interruption<S>(&self) -> Option<Status<S>> {
        if self.cancel.is_cancelled() {
            return Some(Status::Cancelled);
        }
        self.shared.fault.get().cloned().map(Status::Failed)
    }
}
