//! The threads of one search.
#![expect(unsafe_code, reason = "a problem knows at run time that it is `Sync`")]

use std::cell::OnceCell;
use std::sync::mpsc;

use halfway_graphs::Graph;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Problem;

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
        let _ = all_done.recv();
    });
}
