//! Noticing that the whole process was suspended, as by Ctrl-Z or a scheduler.
//!
//! The clock runs on meanwhile, which would count against a run's time and its time limit. A thread
//! that does nothing but wake often shows a suspension as one long sleep.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(50);

/// A busy machine can keep a thread waiting for less than this.
const SHORTEST_PAUSE: Duration = Duration::from_millis(300);

/// The time for which the process has been suspended.
pub(crate) struct Pauses(Mutex<(Instant, Duration)>);

impl Pauses {
    /// Measures the pauses while `work` is done.
    pub(crate) fn watch<T>(work: impl FnOnce(&Self) -> T) -> T {
        let pauses = &Self(Mutex::new((Instant::now(), Duration::ZERO)));
        thread::scope(|scope| {
            let (_until_done, done) = mpsc::channel::<()>();
            scope.spawn(move || {
                while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    pauses.total();
                }
            });
            work(pauses)
        })
    }

    /// Does `work`, and returns for how long the process was suspended during it.
    pub(crate) fn during<T>(&self, work: impl FnOnce() -> T) -> (T, Duration) {
        let before = self.total();
        let result = work();
        (result, self.total().saturating_sub(before))
    }

    fn total(&self) -> Duration {
        let (last_awake, total) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Instant::now();
        let gap = now - std::mem::replace(last_awake, now);
        if gap >= SHORTEST_PAUSE {
            *total += gap;
        }
        *total
    }
}
