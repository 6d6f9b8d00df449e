//! One iteration of IDA* after another: the depth-first search, held to the meter.

use halfway_graphs::{Cost, Direction, Graph, INFINITE};
use halfway_heuristics::{Heuristic, PathEstimates};

use super::depth_first::{DepthFirst, Frame, Iteration, LONGEST_TREE_PATH, Leash, Pause, Work};
use super::scouts::{self, Report};
use super::table::Table;
use crate::engine::{Crew, MemoryAccount, Meter, NodeStore};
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
    crew: Crew<'g, G, H>,
    search: DepthFirst<'g, G>,
    /// The cheapest path so far, as far as the goal or a state with a known way there.
    best: Vec<G::State>,
    least_excess: Cost,
}

impl<'g, G: Graph, H: Heuristic<G::State>> Iterations<'g, G, H> {
    pub fn new(problem: Problem<'g, G, H>, account: &MemoryAccount) -> Self {
        Self {
            crew: Crew::new(problem),
            search: DepthFirst::new(problem.graph, account),
            best: Vec::new(),
            least_excess: INFINITE,
        }
    }

    /// Goes on with an empty table.
    pub fn start_table(&mut self, account: &MemoryAccount) -> Result<(), Limit> {
        self.search.table = None;
        self.search.table = Some(Table::new(self.crew.problem().graph, account)?);
        Ok(())
    }

    pub fn has_table(&self) -> bool {
        self.search.table.is_some()
    }

    pub fn stored(&self) -> u64 {
        self.search.table.as_ref().map_or(0, Table::stored)
    }

    pub fn best_cost(&self) -> Cost {
        self.search.best_cost
    }

    /// The best path without its last state, and that state.
    pub fn into_best(mut self) -> Option<(Vec<G::State>, G::State)> {
        let last = self.best.pop()?;
        Some((self.best, last))
    }

    /// With a table, the threshold less the correction must not fall from one call to the next.
    pub fn iterate(
        &mut self,
        root: Frame<G::State>,
        iteration: Iteration<G::State>,
        around_goal: Option<&NodeStore<'g, G>>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Ending, Limit> {
        let problem = *self.crew.problem();
        let is_shared = problem.threads() > 1
            && meter.counts().expanded >= EXPANSIONS_BEFORE_THREADS
            && !(self.has_table() || around_goal.is_some() || meter.is_observed());
        let report = if is_shared {
            scouts::scout(&self.crew, root, iteration, meter)?
        } else {
            Report::NONE
        };
        if let Some(table) = &mut self.search.table {
            table.begin_iteration();
        }
        self.search.begin(root, root.state)?;
        self.least_excess = INFINITE;

        let mut estimates = problem.heuristic.along_path(Direction::Forward);
        let mut barren = report.barren.into_iter();
        let mut depth = report.depth;
        loop {
            match self.go_on(&mut estimates, iteration, around_goal, depth, meter)? {
                Pause::Done | Pause::Spent => break,
                Pause::Path(_) => return Ok(Ending::Found),
                Pause::Deep if depth == LONGEST_TREE_PATH => return Ok(Ending::TooDeep),
                Pause::Deep => match barren.next() {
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
        // The first expansion of a stretch goes to the meter by itself, and the rest in bulk.
        let mut announced = 0;
        loop {
            let in_bulk = if meter.is_observed() {
                0
            } else {
                meter.clock_interval() - 1
            };
            let expansions = announced + in_bulk.min(meter.expansions_left());
            let leash = Leash { expansions, depth };
            let (pause, mut work) =
                (self.search).go_on(estimates, iteration, around_goal, leash)?;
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
