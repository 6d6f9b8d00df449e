//! The threads of one search.
#![expect(unsafe_code, reason = "a problem knows at run time that it is `Sync`")]

use std::cell::OnceCell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, TryRecvError};
use std::time::{Duration, Instant};

use halfway_graphs::Graph;
use rayon::{ThreadPool, ThreadPoolBuilder, Yield};

use crate::Problem;

/// A thread stays awake through a wait this long, since waking it would cost a good part of that.
const SHORT_WAIT: Duration = Duration::from_millis(1);

/// A problem, and as many threads as it allows: the caller's, and a pool of helpers.
pub(crate) struct Crew<'a, G: Graph, H> {
    problem: Problem<'a, G, H>,
    /// Started on first use, since most searches are too small for them.
    helpers: OnceCell<Option<ThreadPool>>,
}

/// A problem that allows more than one thread.
struct Shared<'a, G: Graph, H>(Problem<'a, G, H>);

// SAFETY: only `Problem::with_threads` allows more than one thread, and it asks for `G: Sync` and
// `H: Sync`. So `Search::explore` needs no such bounds, which not every graph meets.
unsafe impl<G: Graph, H> Sync for Shared<'_, G, H> {}

impl<'a, G: Graph, H> Crew<'a, G, H> {
    pub fn new(problem: Problem<'a, G, H>) -> Self {
        Self {
            problem,
            helpers: OnceCell::new(),
        }
    }

    pub fn problem(&self) -> &Problem<'a, G, H> {
        &self.problem
    }

    /// Calls `work` on each thread at once, with that thread's number. If the system refuses the
    /// helpers, there is only thread 0; so the threads must take their tasks from a queue.
    pub fn on_each_thread(&self, work: &(dyn Fn(usize, Problem<'a, G, H>) + Sync)) {
        let count = self.problem.threads() - 1;
        let start = || ThreadPoolBuilder::new().num_threads(count).build().ok();
        match (count > 0).then(|| self.helpers.get_or_init(start)) {
            Some(Some(helpers)) => {
                let shared = &Shared(self.problem);
                with_helpers(helpers, &move |thread| work(thread, shared.problem()));
            }
            _ => work(0, self.problem),
        }
    }
}

impl<'a, G: Graph, H> Shared<'a, G, H> {
    fn problem(&self) -> Problem<'a, G, H> {
        self.0
    }
}

fn with_helpers(helpers: &ThreadPool, work: &(dyn Fn(usize) + Sync)) {
    helpers.in_place_scope(|scope| {
        let (at_work, all_done) = mpsc::channel::<()>();
        scope.spawn_broadcast(move |_, helper| {
            let _at_work = &at_work;
            work(1 + helper.index());
        });
        work(0);
        // If this thread is one of another pool's, the scope's own wait would have it take up that
        // pool's work, in the middle of this search's time.
        stay_awake_while(|| all_done.try_recv() == Err(TryRecvError::Empty));
        let _ = all_done.recv();
    });
    // The next task often comes at once.
    helpers.spawn_broadcast(|_| stay_awake_while(|| rayon::yield_now() == Some(Yield::Idle)));
}

fn stay_awake_while(is_waiting: impl Fn() -> bool) {
    let began = Instant::now();
    while is_waiting() && began.elapsed() < SHORT_WAIT {
        std::thread::yield_now();
    }
}

/// A short stage of work that must be over before any thread begins the next. Unlike a barrier, it
/// does not wait for threads that have not come yet, so they must take their tasks from a queue.
#[derive(Default)]
pub(crate) struct Shift {
    at_work: AtomicUsize,
}

impl Shift {
    pub fn take_part(&self, work: impl FnOnce()) {
        struct Leaves<'s>(&'s AtomicUsize);
        impl Drop for Leaves<'_> {
            fn drop(&mut self) {
                self.0.fetch_sub(1, Ordering::SeqCst);
            }
        }
        self.at_work.fetch_add(1, Ordering::SeqCst);
        let _even_on_a_panic = Leaves(&self.at_work);
        work();
    }

    pub fn wait(&self) {
        while self.at_work.load(Ordering::SeqCst) > 0 {
            std::thread::yield_now();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::catch_unwind;
    use std::sync::Barrier;
    use std::sync::atomic::AtomicBool;

    use super::*;

    #[test]
    fn a_shift_lasts_until_its_last_worker_is_done() {
        let (shift, has_begun, is_done) =
            (Shift::default(), Barrier::new(2), AtomicBool::new(false));
        std::thread::scope(|scope| {
            scope.spawn(|| {
                shift.take_part(|| {
                    has_begun.wait();
                    std::thread::sleep(Duration::from_millis(20));
                    is_done.store(true, Ordering::SeqCst);
                });
            });
            has_begun.wait();
            shift.wait();
            assert!(is_done.load(Ordering::SeqCst));
        });
    }

    #[test]
    fn a_worker_that_panics_leaves_the_shift() {
        let shift = Shift::default();
        assert!(catch_unwind(|| shift.take_part(|| panic!("a worker fails"))).is_err());
        assert_eq!(shift.at_work.load(Ordering::SeqCst), 0);
    }
}
