//! Searching an iteration's subtrees ahead of time, on several threads.
//!
//! The nodes of one depth are listed in the order in which the search would meet them, and threads
//! take them from that queue. All that is kept of a subtree without a goal is its work. The search
//! proper then runs as it would alone, but adds that work instead of entering the subtree. So its
//! counts and its path are those of one thread, and only the subtree with the goal is searched twice.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use halfway_graphs::{Direction, Graph};
use halfway_heuristics::{Heuristic, PathEstimates};

use super::depth_first::{DepthFirst, Frame, Iteration, LONGEST_TREE_PATH, Pause, PauseAt, Work};
use crate::engine::{MemoryAccount, Meter, SearchThreads, StopSignal};
use crate::{Limit, Problem};

/// Subtrees differ a thousandfold in size, so it takes this many to make the largest a small share.
const SUBTREES_WANTED: usize = 4096;
/// A tree that is narrower than that at this depth is shared out as it is.
const DEEPEST_CUT: usize = 64;
/// Expansions between two looks at whether a subtree is still wanted.
const EXPANSIONS_PER_CHECK: u64 = 1 << 14;

/// What is known of the subtrees at one depth.
pub(super) struct SearchedAhead {
    pub depth: usize,
    /// The work in each of the first few, none of which holds a goal.
    pub without_goal: Vec<Work>,
}

impl SearchedAhead {
    pub(super) const NONE: Self = Self {
        depth: LONGEST_TREE_PATH,
        without_goal: Vec::new(),
    };
}

/// A subtree's root, and that root's parent.
type Subtree<S> = (Frame<S>, S);

pub(super) fn search_ahead<G: Graph, H: Heuristic<G::State>>(
    threads: &SearchThreads<'_, G, H>,
    root: Frame<G::State>,
    iteration: Iteration<G::State>,
    meter: &mut Meter<'_, G::State>,
) -> Result<SearchedAhead, Limit> {
    let stop = meter.stop_signal();
    let (account, mut charge) = (meter.account(), meter.account().charge());
    let (depth, subtrees) = list(*threads.problem(), root, iteration, account)?;
    charge.request(subtrees.len() * (size_of::<Subtree<G::State>>() + 2 * size_of::<Work>()))?;
    let queue = SubtreeQueue {
        next: AtomicUsize::new(0),
        end: AtomicUsize::new(subtrees.len()),
        expanded: AtomicU64::new(0),
        most_expanded: meter.expansions_left(),
        stop,
    };
    let found: Vec<_> = subtrees.iter().map(|_| OnceLock::new()).collect();
    threads.on_each_thread(&|_, problem| {
        let mut search = DepthFirst::new(problem, account);
        let mut estimates = problem.heuristic.along_path(Direction::Forward);
        while let Some(number) = queue.take() {
            let goes_on = |expanded| queue.is_wanted_after(number, expanded);
            match without_goal(
                &mut search,
                &mut estimates,
                subtrees[number],
                iteration,
                goes_on,
            ) {
                Some(work) => _ = found[number].set(work),
                None => _ = queue.end.fetch_min(number, Relaxed),
            }
        }
    });
    let without_goal = found.into_iter().map_while(OnceLock::into_inner).collect();
    Ok(SearchedAhead {
        depth,
        without_goal,
    })
}

/// A depth, and its nodes.
type Layer<S> = (usize, Vec<Subtree<S>>);

/// The first layer that has enough nodes.
fn list<G: Graph, H: Heuristic<G::State>>(
    problem: Problem<'_, G, H>,
    root: Frame<G::State>,
    iteration: Iteration<G::State>,
    account: &MemoryAccount,
) -> Result<Layer<G::State>, Limit> {
    let mut search = DepthFirst::new(problem, account);
    let mut estimates = problem.heuristic.along_path(Direction::Forward);
    let (mut depth, mut subtrees) = (0, vec![(root, root.state)]);
    while (1..SUBTREES_WANTED).contains(&subtrees.len()) && depth < DEEPEST_CUT {
        depth += 1;
        let pause_at = PauseAt {
            expansions: u64::MAX,
            depth,
        };
        subtrees.clear();
        search.begin(root, root.state)?;
        while search.go_on(&mut estimates, iteration, None, pause_at)?.0 == Pause::Deep {
            subtrees.push((search.next(), search.skip_next()));
        }
    }
    Ok((depth, subtrees))
}

/// The work in a subtree, unless it holds a goal, is too deep, or is given up.
fn without_goal<G: Graph>(
    search: &mut DepthFirst<'_, G>,
    estimates: &mut impl PathEstimates<G::State>,
    (root, parent): Subtree<G::State>,
    iteration: Iteration<G::State>,
    goes_on: impl Fn(u64) -> bool,
) -> Option<Work> {
    let pause_at = PauseAt {
        expansions: EXPANSIONS_PER_CHECK,
        depth: LONGEST_TREE_PATH - root.depth,
    };
    let mut total = Work::NONE;
    search.begin(root, parent).ok()?;
    loop {
        let (pause, work) = search.go_on(estimates, iteration, None, pause_at).ok()?;
        total = total.and(work);
        match (pause, goes_on(work.expanded)) {
            (Pause::Done, true) => return Some(total),
            (Pause::Spent, true) => {}
            _ => return None,
        }
    }
}

/// The numbers of the subtrees that are still wanted.
struct SubtreeQueue {
    next: AtomicUsize,
    /// The first that holds a goal or was given up. No later one is wanted.
    end: AtomicUsize,
    expanded: AtomicU64,
    most_expanded: u64,
    stop: StopSignal,
}

impl SubtreeQueue {
    fn take(&self) -> Option<usize> {
        Some(self.next.fetch_add(1, Relaxed)).filter(|&number| number < self.end.load(Relaxed))
    }

    /// Counts more expansions in a subtree, and says whether to go on with it.
    fn is_wanted_after(&self, number: usize, expanded: u64) -> bool {
        self.expanded.fetch_add(expanded, Relaxed) <= self.most_expanded
            && number < self.end.load(Relaxed)
            && self.stop.check_with_clock().is_ok()
    }
}
