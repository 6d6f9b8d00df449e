//! Noticing that a search's time is up.
//!
//! Reading the clock at every step would slow a fast search, and starting a thread would slow a
//! short one. So a search reads the clock every few steps at first. Once it has run for some
//! milliseconds, a timer thread takes over, and raises the stop signal at the deadline.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::stop::StopSignal;
use crate::Limit;

/// A timer costs under a hundredth of a search that has run this long.
const TIME_BEFORE_TIMER: Duration = Duration::from_millis(10);
/// Until then, the steps between two looks at the clock double up to this number.
const LONGEST_INTERVAL: u32 = 16;
/// They start again from one after an interval that took this long.
const SLOW_INTERVAL: Duration = Duration::from_micros(200);

pub(super) struct Clock {
    started: Instant,
    last_look: Instant,
    /// The steps from one look to the next.
    interval: u32,
    timer: Timer,
}

enum Timer {
    NotStarted,
    /// Dropping the sender ends the thread.
    Running(Sender<()>, JoinHandle<()>),
    /// There is no deadline, or the system gave no thread.
    None,
}

impl Clock {
    pub(super) fn new(started: Instant, stop: &StopSignal) -> Self {
        let (interval, timer) = match stop.deadline() {
            Some(_) => (1, Timer::NotStarted),
            None => (u32::MAX, Timer::None),
        };
        Self {
            started,
            last_look: started,
            interval,
            timer,
        }
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// How many steps may pass before the next [`look`](Self::look).
    pub(super) fn interval(&self) -> u32 {
        self.interval
    }

    /// Raises `stop` if the time is up.
    pub(super) fn look(&mut self, stop: &StopSignal) {
        let Some(deadline) = stop.deadline() else {
            return;
        };
        let now = Instant::now();
        if now >= deadline {
            return stop.raise(Limit::Time);
        }
        if now - self.started >= TIME_BEFORE_TIMER {
            self.start_timer(stop);
        }
        let was_slow = now - std::mem::replace(&mut self.last_look, now) >= SLOW_INTERVAL;
        self.interval = match self.timer {
            Timer::Running(..) => u32::MAX,
            _ if was_slow => 1,
            _ => LONGEST_INTERVAL.min(2 * self.interval),
        };
    }

    /// Says that the steps to come may be far slower than those so far.
    pub(super) fn expect_slow_steps(&mut self, stop: &StopSignal) {
        if stop.deadline().is_some() {
            self.interval = 1;
        }
    }

    pub(super) fn start_timer(&mut self, stop: &StopSignal) {
        let (Timer::NotStarted, Some(deadline)) = (&self.timer, stop.deadline()) else {
            return;
        };
        let ((sender, ended), stop) = (mpsc::channel(), stop.clone());
        let wait = move || {
            let left = deadline.saturating_duration_since(Instant::now());
            if ended.recv_timeout(left) == Err(RecvTimeoutError::Timeout) {
                stop.raise(Limit::Time);
            }
        };
        let thread = thread::Builder::new().stack_size(128 << 10).spawn(wait);
        self.timer = thread.map_or(Timer::None, |thread| Timer::Running(sender, thread));
    }
}

impl Drop for Clock {
    fn drop(&mut self) {
        if let Timer::Running(sender, thread) = std::mem::replace(&mut self.timer, Timer::None) {
            drop(sender);
            let _ = thread.join();
        }
    }
}
