//! The threads of one search.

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
pub(crate) struct SearchThreads<'a, G: Graph, H> {
    problem: Problem<'a, G, H>,
    /// Started on first use, since most searches are too small for them.
    helpers: OnceCell<Option<ThreadPool>>,
}

/// Calls the work on the caller's thread and on each of the pool's.
///
/// Only [`Problem::with_threads`] knows that a graph and its heuristic are `Sync`, so it is there
/// that [`share`] is compiled and stored. Searches then need no such bounds.
pub(crate) type Share<G, H> = for<'a> fn(Problem<'a, G, H>, &ThreadPool, &Work<'_, 'a, G, H>);

type Work<'w, 'a, G, H> = dyn Fn(usize, Problem<'a, G, H>) + Sync + 'w;

pub(crate) fn share<'a, G: Graph + Sync, H: Sync>(
    problem: Problem<'a, G, H>,
    helpers: &ThreadPool,
    work: &Work<'_, 'a, G, H>,
) {
    with_helpers(helpers, &|thread| work(thread, problem));
}

impl<'a, G: Graph, H> SearchThreads<'a, G, H> {
    pub(crate) fn new(problem: Problem<'a, G, H>) -> Self {
        Self {
            problem,
            helpers: OnceCell::new(),
        }
    }

    pub(crate) fn problem(&self) -> &Problem<'a, G, H> {
        &self.problem
    }

    /// Calls `work` on each thread at once, with that thread's number. If the system refuses the
    /// helpers, there is only thread 0; so the threads must take their tasks from a queue.
    pub(crate) fn on_each_thread(&self, work: &Work<'_, 'a, G, H>) {
        let count = self.problem.threads() - 1;
        let start = || ThreadPoolBuilder::new().num_threads(count).build().ok();
        if let Some(share) = self.problem.share.filter(|_| count > 0)
            && let Some(helpers) = self.helpers.get_or_init(start)
        {
            share(self.problem, helpers, work);
        } else {
            work(0, self.problem);
        }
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

/// A short phase of work that must be over before any thread begins the next. Unlike a barrier, it
/// does not wait for threads that have not come yet, so they must take their tasks from a queue.
#[derive(Default)]
pub(crate) struct Phase {
    at_work: AtomicUsize,
}

impl Phase {
    pub(crate) fn run(&self, work: impl FnOnce()) {
        struct Guard<'s>(&'s AtomicUsize);
        impl Drop for Guard<'_> {
            fn drop(&mut self) {
                self.0.fetch_sub(1, Ordering::SeqCst);
            }
        }
        self.at_work.fetch_add(1, Ordering::SeqCst);
        let _even_on_a_panic = Guard(&self.at_work);
        work();
    }

    pub(crate) fn wait(&self) {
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
    fn a_phase_lasts_until_its_last_worker_is_done() {
        let (phase, has_begun, is_done) =
            (Phase::default(), Barrier::new(2), AtomicBool::new(false));
        std::thread::scope(|scope| {
            scope.spawn(|| {
                phase.run(|| {
                    has_begun.wait();
                    std::thread::sleep(Duration::from_millis(20));
                    is_done.store(true, Ordering::SeqCst);
                });
            });
            has_begun.wait();
            phase.wait();
            assert!(is_done.load(Ordering::SeqCst));
        });
    }

    #[test]
    fn a_worker_that_panics_leaves_the_phase() {
        let phase = Phase::default();
        assert!(catch_unwind(|| phase.run(|| panic!("a worker fails"))).is_err());
        assert_eq!(phase.at_work.load(Ordering::SeqCst), 0);
    }
}
