//! One iteration of IDA*.
//!
//! The stack is explicit, so no path is too long for it. Every successor is written to its top,
//! which then moves up or not: whether a node is within the threshold is a coin toss, and a branch
//! on it would take more time than all the rest.

use std::hint::select_unpredictable;

use halfway_graphs::{Cost, Direction, Graph, INFINITE};
use halfway_heuristics::Heuristic;

use crate::engine::{Label, MemoryAccount, MemoryCharge, Meter, NodeStore};
use crate::{Limit, Problem};

const FORWARD: Direction = Direction::Forward;

/// The most states on a path that is searched without a table.
const LONGEST_TREE_PATH: usize = 256;

/// What one iteration searches.
pub(super) struct Iteration<'a, 'g, G: Graph> {
    /// A lower bound on the optimal cost.
    pub threshold: Cost,
    /// What KKAdd adds to every f, and its labels.
    pub correction: Cost,
    pub around_goal: Option<&'a NodeStore<'g, G>>,
}

pub(super) enum Ending {
    /// The best path is within the threshold.
    Found,
    /// No path that beats the best costs less than this.
    NextThreshold(Cost),
    /// The iteration must be made again, with a table.
    TooDeep,
}

/// A node that waits on the stack.
#[derive(Clone, Copy, Default)]
struct Frame<S> {
    state: S,
    g: Cost,
    depth: usize,
}

/// Each state's least g in any iteration so far. An iteration passes through all the states of the
/// one before, so one bit of the label tells whether this one has been there.
struct Table<'g, G: Graph> {
    labels: NodeStore<'g, G>,
    is_odd_iteration: bool,
}

impl<G: Graph> Table<'_, G> {
    #[inline(always)]
    fn visited_at(&self, g: Cost) -> Label {
        if self.is_odd_iteration {
            Label::closed(g)
        } else {
            Label::open(g)
        }
    }

    #[inline(always)]
    fn rules_out(&self, state: G::State, g: Cost) -> bool {
        let known = self.labels.label(state, FORWARD);
        (g > known.g()) | (known == self.visited_at(g))
    }

    /// Notes a visit, unless it is ruled out.
    #[inline(always)]
    fn admits(&mut self, state: G::State, g: Cost) -> bool {
        let (is_new, label) = (!self.rules_out(state, g), self.visited_at(g));
        if is_new {
            self.labels.entry(state).set(FORWARD, label);
        }
        is_new
    }
}

/// What lasts from one iteration to the next.
pub(super) struct DepthFirst<'g, G: Graph> {
    stack: Vec<Frame<G::State>>,
    /// The states before the current node, after a copy of the start that serves as its parent.
    path: Vec<G::State>,
    table: Option<Table<'g, G>>,
    /// The cheapest path so far, as far as the goal or a state with a known way there.
    best: Vec<G::State>,
    best_cost: Cost,
    charge: MemoryCharge,
}

impl<'g, G: Graph> DepthFirst<'g, G> {
    pub fn new(account: &MemoryAccount) -> Self {
        Self {
            stack: Vec::new(),
            path: Vec::new(),
            table: None,
            best: Vec::new(),
            best_cost: INFINITE,
            charge: account.charge(),
        }
    }

    /// Goes on with an empty table.
    pub fn start_table(&mut self, graph: &'g G, account: &MemoryAccount) -> Result<(), Limit> {
        self.table = None;
        self.table = Some(Table {
            labels: NodeStore::new(graph, account)?,
            is_odd_iteration: false,
        });
        Ok(())
    }

    pub fn has_table(&self) -> bool {
        self.table.is_some()
    }

    pub fn stored(&self) -> u64 {
        self.table.as_ref().map_or(0, |table| table.labels.stored())
    }

    pub fn best_cost(&self) -> Cost {
        self.best_cost
    }

    /// The best path without its last state, and that state.
    pub fn into_best(mut self) -> Option<(Vec<G::State>, G::State)> {
        let last = self.best.pop()?;
        Some((self.best, last))
    }

    /// With a table, the threshold less the correction must not fall from one call to the next.
    pub fn iterate<H: Heuristic<G::State>>(
        &mut self,
        problem: Problem<'_, G, H>,
        iteration: &Iteration<'_, 'g, G>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Ending, Limit> {
        let start = problem.query.start;
        self.make_room(LONGEST_TREE_PATH, LONGEST_TREE_PATH + 1)?;
        self.path[0] = start;
        self.stack[0] = Frame {
            state: start,
            g: 0,
            depth: 0,
        };
        if let Some(table) = &mut self.table {
            table.is_odd_iteration ^= true;
        }
        if self.has_table() || problem.graph.index_bound().is_some() {
            self.descend::<H, true>(problem, iteration, meter)
        } else {
            self.descend::<H, false>(problem, iteration, meter)
        }
    }

    #[inline(never)]
    fn descend<H: Heuristic<G::State>, const HAS_TABLE: bool>(
        &mut self,
        problem: Problem<'_, G, H>,
        iteration: &Iteration<'_, 'g, G>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Ending, Limit> {
        let least_pruned = iteration.threshold - iteration.correction + 1;
        // How far the least pruned f lies above that. Those below it wrap around, and drop out.
        let mut least_excess = INFINITE;
        let mut height = 1;
        while height > 0 {
            height -= 1;
            let Frame { state, g, depth } = self.stack[height];
            if HAS_TABLE && (self.table.as_mut()).is_some_and(|table| !table.admits(state, g)) {
                meter.step()?;
                continue;
            }
            if depth + 1 >= self.path.len() {
                if !HAS_TABLE {
                    return Ok(Ending::TooDeep);
                }
                self.make_room(0, 2 * depth)?;
            }
            let parent = self.path[depth];
            self.path[depth + 1] = state;

            let remaining = match iteration.around_goal {
                Some(nodes) => nodes.label(state, Direction::Backward).g(),
                None if state == problem.query.goal => 0,
                None => INFINITE,
            };
            if remaining < INFINITE && g + remaining < self.best_cost {
                self.keep_as_best(depth, g + remaining, meter);
                if self.best_cost <= iteration.threshold {
                    return Ok(Ending::Found);
                }
            }

            meter.expand(state, FORWARD, g)?;
            let estimate = problem.heuristic.around(state, FORWARD);
            // Runs a second time if the stack was too short for the successors.
            height = loop {
                let (stack, table) = (&mut self.stack[..], self.table.as_ref());
                let (mut top, mut generated) = (height, 0);
                problem.graph.neighbours(
                    state,
                    FORWARD,
                    #[inline(always)]
                    |edge| {
                        generated += 1;
                        let child = Frame {
                            state: edge.to,
                            g: g + edge.cost,
                            depth: depth + 1,
                        };
                        let is_repeat = match table {
                            Some(table) if HAS_TABLE => table.rules_out(child.state, child.g),
                            _ => child.state == parent,
                        };
                        let f = select_unpredictable(is_repeat, INFINITE, child.g + estimate(edge));
                        if let Some(slot) = stack.get_mut(top) {
                            *slot = child;
                        }
                        let (excess, is_within) = f.overflowing_sub(least_pruned);
                        top += usize::from(is_within);
                        least_excess = least_excess.min(excess);
                    },
                );
                if top <= stack.len() {
                    meter.generated(generated);
                    meter.estimated(generated);
                    break top;
                }
                self.make_room(2 * top, 0)?;
            };
        }
        Ok(Ending::NextThreshold(
            iteration.threshold + 1 + least_excess,
        ))
    }

    #[cold]
    fn keep_as_best(&mut self, depth: usize, cost: Cost, meter: &mut Meter<'_, G::State>) {
        self.best = self.path[1..depth + 2].to_vec();
        self.best_cost = cost;
        meter.incumbent(cost);
    }

    /// Lengthens the stack and the path to at least these sizes.
    #[cold]
    fn make_room(&mut self, frames: usize, states: usize) -> Result<(), Limit> {
        let (frames, states) = (frames.max(self.stack.len()), states.max(self.path.len()));
        // The best path is a copy of part of the current one.
        let paths = 2 * states * size_of::<G::State>();
        self.charge
            .request(frames * size_of::<Frame<G::State>>() + paths)?;
        self.stack.resize(frames, Frame::default());
        self.path.resize(states, G::State::default());
        Ok(())
    }
}
