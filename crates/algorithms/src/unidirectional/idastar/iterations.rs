//! One iteration of IDA* after another: the depth-first search, counted and limited by the meter.

use halfway_graphs::{Cost, Direction, Graph, INFINITE};
use halfway_heuristics::{Heuristic, PathEstimates};

use super::depth_first::{DepthFirst, Frame, Iteration, LONGEST_TREE_PATH, Pause, PauseAt, Work};
use super::subtrees::{self, SearchedAhead};
use super::table::LeastCosts;
use crate::engine::{MemoryAccount, Meter, NodeStore, SearchThreads};
use crate::{Limit, Problem};

/// Threads are worth starting once a search has made this many expansions.
const EXPANSIONS_BEFORE_THREADS: u64 = 1 << 15;

pub(super) enum Ending {
    /// The best path is within the threshold.
    Found,
    /// No path that beats the best costs less than this.
    NextThreshold(Cost),
    /// The iteration must be made again, with a table.
    TooDeep,
}

/// What lasts from one iteration to the next.
pub(super) struct Iterations<'g, G: Graph, H> {
    threads: SearchThreads<'g, G, H>,
    search: DepthFirst<'g, G>,
    /// The cheapest path so far, as far as the goal or a state with a known way there.
    best: Vec<G::State>,
    least_excess: Cost,
}

impl<'g, G: Graph, H: Heuristic<G::State>> Iterations<'g, G, H> {
    pub(super) fn new(problem: Problem<'g, G, H>, account: &MemoryAccount) -> Self {
        Self {
            threads: SearchThreads::new(problem),
            search: DepthFirst::new(problem, account),
            best: Vec::new(),
            least_excess: INFINITE,
        }
    }

    /// Goes on with an empty table.
    pub(super) fn start_table(&mut self, account: &MemoryAccount) -> Result<(), Limit> {
        self.search.table = None;
        self.search.table = Some(LeastCosts::new(self.threads.problem().graph, account)?);
        Ok(())
    }

    pub(super) fn has_table(&self) -> bool {
        self.search.table.is_some()
    }

    pub(super) fn stored(&self) -> u64 {
        self.search.table.as_ref().map_or(0, LeastCosts::stored)
    }

    pub(super) fn best_cost(&self) -> Cost {
        self.search.best_cost
    }

    /// The best path without its last state, and that state.
    pub(super) fn into_best(mut self) -> Option<(Vec<G::State>, G::State)> {
        let last = self.best.pop()?;
        Some((self.best, last))
    }

    /// With a table, the threshold less the correction must not fall from one call to the next.
    pub(super) fn iterate(
        &mut self,
        root: Frame<G::State>,
        iteration: Iteration<G::State>,
        around_goal: Option<&NodeStore<'g, G>>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Ending, Limit> {
        let problem = *self.threads.problem();
        let is_shared = problem.threads() > 1
            && meter.counts().expanded >= EXPANSIONS_BEFORE_THREADS
            && !(self.has_table() || around_goal.is_some() || meter.is_observed());
        let ahead = if is_shared {
            subtrees::search_ahead(&self.threads, root, iteration, meter)?
        } else {
            SearchedAhead::NONE
        };
        if let Some(table) = &mut self.search.table {
            table.begin_iteration();
        }
        self.search.begin(root, root.state)?;
        self.least_excess = INFINITE;

        let mut estimates = problem.heuristic.along_path(Direction::Forward);
        let mut without_goal = ahead.without_goal.into_iter();
        let mut depth = ahead.depth;
        loop {
            match self.go_on(&mut estimates, iteration, around_goal, depth, meter)? {
                Pause::Done | Pause::Spent => break,
                Pause::Path(_) => return Ok(Ending::Found),
                Pause::Deep if depth == LONGEST_TREE_PATH => return Ok(Ending::TooDeep),
                Pause::Deep => match without_goal.next() {
                    Some(work) if work.expanded <= meter.expansions_left() => {
                        self.search.skip_next();
                        self.count(work, meter)?;
                    }
                    _ => depth = LONGEST_TREE_PATH,
                },
            }
        }
        let next = iteration.threshold + 1 + self.least_excess;
        Ok(Ending::NextThreshold(next))
    }

    /// Searches until it is done, at `depth`, or at a path within the threshold.
    fn go_on(
        &mut self,
        estimates: &mut impl PathEstimates<G::State>,
        iteration: Iteration<G::State>,
        around_goal: Option<&NodeStore<'g, G>>,
        depth: usize,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Pause, Limit> {
        // The first expansion after a pause goes to the meter by itself, and the rest in bulk.
        let mut announced = 0;
        loop {
            let in_bulk = if meter.is_observed() {
                0
            } else {
                meter.clock_interval() - 1
            };
            let expansions = announced + in_bulk.min(meter.expansions_left());
            let pause_at = PauseAt { expansions, depth };
            let (pause, mut work) =
                (self.search).go_on(estimates, iteration, around_goal, pause_at)?;
            work.expanded = work.expanded.saturating_sub(std::mem::take(&mut announced));
            self.count(work, meter)?;
            match pause {
                Pause::Done | Pause::Deep => return Ok(pause),
                Pause::Spent => {
                    let Frame { state, g, .. } = self.search.next();
                    meter.check_clock()?;
                    meter.expand(state, Direction::Forward, g)?;
                    announced = 1;
                }
                Pause::Path(cost) => {
                    self.best = self.search.path_to_next().to_vec();
                    self.search.best_cost = cost;
                    meter.incumbent(cost);
                    if cost <= iteration.threshold {
                        return Ok(pause);
                    }
                }
            }
        }
    }

    fn count(&mut self, work: Work, meter: &mut Meter<'_, G::State>) -> Result<(), Limit> {
        self.least_excess = self.least_excess.min(work.least_excess);
        meter.generated(work.estimated - work.uncounted);
        meter.estimated(work.estimated);
        meter.expand_many(work.expanded, Direction::Forward)
    }
}
