//! The depth-first search of IDA*, which can pause and go on.
//!
//! The stack is explicit, so no path is too long for it. Every successor is written to its top,
//! which then moves up or not: whether a node is within the threshold cannot be predicted, and a branch
//! on it would take more time than all the rest.

use std::hint::select_unpredictable;

use halfway_graphs::{Cost, Direction, Graph, INFINITE};
use halfway_heuristics::PathEstimates;

use super::table::LeastCosts;
use crate::contract::GoalTest;
use crate::engine::{MemoryAccount, MemoryCharge, NodeStore, StopSignal};
use crate::{Limit, Problem};

/// The most states on a path that is searched without a table.
pub(super) const LONGEST_TREE_PATH: usize = 256;

/// What one iteration searches.
#[derive(Clone, Copy)]
pub(super) struct Iteration<S> {
    pub goal: S,
    /// A lower bound on the optimal cost.
    pub threshold: Cost,
    /// What KKAdd adds to every f.
    pub correction: Cost,
    /// First neighbour first, and the step back to the parent is not counted.
    pub is_as_korf: bool,
}

/// A node that waits on the stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame<S> {
    pub state: S,
    pub g: Cost,
    pub h: Cost,
    pub depth: usize,
}

/// How far a search may go before it pauses.
#[derive(Clone, Copy)]
pub(super) struct PauseAt {
    pub expansions: u64,
    /// Without a table, it enters no node of this depth.
    pub depth: usize,
}

/// Why a search has paused. Unless it is done, the node in question is the [next](DepthFirst::next).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pause {
    /// The stack is empty.
    Done,
    /// The node would be one expansion too many, or the search must stop.
    Spent,
    /// The node is at the depth of [`PauseAt`].
    Deep,
    /// The node completes a path of this cost, which is the best so far.
    Path(Cost),
}

/// What a search has done.
#[derive(Clone, Copy)]
pub(super) struct Work {
    pub expanded: u64,
    pub estimated: u64,
    /// Those of the estimated successors that do not count as generated.
    pub uncounted: u64,
    /// How far the least pruned f lies above the threshold, less one.
    pub least_excess: Cost,
}

impl Work {
    pub(super) const NONE: Self = Self {
        expanded: 0,
        estimated: 0,
        uncounted: 0,
        least_excess: INFINITE,
    };

    pub(super) fn and(self, more: Self) -> Self {
        Self {
            expanded: self.expanded + more.expanded,
            estimated: self.estimated + more.estimated,
            uncounted: self.uncounted + more.uncounted,
            least_excess: self.least_excess.min(more.least_excess),
        }
    }
}

pub(super) struct DepthFirst<'g, G: Graph> {
    graph: &'g G,
    goal_test: Option<GoalTest<'g, G::State>>,
    stack: Vec<Frame<G::State>>,
    height: usize,
    /// The root's parent, and then the states from the root to the current node.
    path: Vec<G::State>,
    pub table: Option<LeastCosts<'g, G>>,
    /// Whether the table has seen the next node already, just before a pause.
    is_next_admitted: bool,
    /// Only a cheaper path makes it pause.
    pub best_cost: Cost,
    stop: StopSignal,
    charge: MemoryCharge,
}

impl<'g, G: Graph> DepthFirst<'g, G> {
    pub(super) fn new<H>(problem: Problem<'g, G, H>, account: &MemoryAccount) -> Self {
        Self {
            graph: problem.graph,
            goal_test: problem.goal_test,
            stack: Vec::new(),
            height: 0,
            path: Vec::new(),
            table: None,
            is_next_admitted: false,
            best_cost: INFINITE,
            stop: account.stop().clone(),
            charge: account.charge(),
        }
    }

    /// Starts afresh below `root`, at depth 0.
    pub(super) fn begin(&mut self, root: Frame<G::State>, parent: G::State) -> Result<(), Limit> {
        self.make_room(LONGEST_TREE_PATH, LONGEST_TREE_PATH + 1)?;
        (self.stack[0], self.path[0]) = (Frame { depth: 0, ..root }, parent);
        (self.height, self.is_next_admitted) = (1, false);
        Ok(())
    }

    /// The node on top of the stack.
    pub(super) fn next(&self) -> Frame<G::State> {
        self.stack[self.height - 1]
    }

    /// Drops the next node, and gives its parent.
    pub(super) fn skip_next(&mut self) -> G::State {
        self.height -= 1;
        self.path[self.stack[self.height].depth]
    }

    /// The states from the root to the node that has completed a path.
    pub(super) fn path_to_next(&self) -> &[G::State] {
        &self.path[1..self.next().depth + 2]
    }

    /// Searches until it must pause. A node with a backward label in `around_goal` completes a
    /// path; without such labels, the goal does.
    pub(super) fn go_on(
        &mut self,
        estimates: &mut impl PathEstimates<G::State>,
        iteration: Iteration<G::State>,
        around_goal: Option<&NodeStore<'g, G>>,
        pause_at: PauseAt,
    ) -> Result<(Pause, Work), Limit> {
        // A graph that numbers its states always has a table. Saying so saves a copy of the loop.
        if self.table.is_some() || self.graph.index_bound().is_some() {
            self.descend::<true>(estimates, iteration, around_goal, pause_at)
        } else {
            self.descend::<false>(estimates, iteration, around_goal, pause_at)
        }
    }

    #[inline(never)]
    fn descend<const HAS_TABLE: bool>(
        &mut self,
        estimates: &mut impl PathEstimates<G::State>,
        iteration: Iteration<G::State>,
        around_goal: Option<&NodeStore<'g, G>>,
        pause_at: PauseAt,
    ) -> Result<(Pause, Work), Limit> {
        let least_pruned = iteration.threshold - iteration.correction + 1;
        let (mut height, mut work) = (self.height, Work::NONE);
        let goal_test = self.goal_test;
        let pause = loop {
            if height == 0 {
                break Pause::Done;
            }
            let Frame { state, g, h, depth } = self.stack[height - 1];
            if HAS_TABLE {
                let is_admitted = std::mem::take(&mut self.is_next_admitted);
                if !is_admitted && (self.table.as_mut()).is_some_and(|t| !t.admits(state, g)) {
                    height -= 1;
                    continue;
                }
                if depth + 1 >= self.path.len() {
                    self.make_room(0, 2 * depth)?;
                }
            } else if depth >= pause_at.depth {
                break Pause::Deep;
            }
            let parent = self.path[depth];
            self.path[depth + 1] = state;

            let remaining = match around_goal {
                Some(nodes) => nodes.label(state, Direction::Backward).g(),
                None if goal_test.map_or(state == iteration.goal, |is_goal| is_goal(state)) => 0,
                None => INFINITE,
            };
            if remaining < INFINITE && g + remaining < self.best_cost {
                break Pause::Path(g + remaining);
            } else if work.expanded == pause_at.expansions || self.stop.is_raised() {
                break Pause::Spent;
            }

            work.expanded += 1;
            let (bottom, estimate) = (height - 1, estimates.around(depth, state, h));
            // Runs a second time if the stack was too short for the successors.
            height = loop {
                let (stack, table) = (&mut self.stack[..], self.table.as_ref());
                let (mut top, mut successors) = (bottom, 0);
                self.graph.padded_neighbours(
                    state,
                    Direction::Forward,
                    #[inline(always)]
                    |edge, is_real| {
                        successors += u64::from(is_real);
                        let child = Frame {
                            state: edge.to,
                            g: g + edge.cost,
                            h: estimate(edge),
                            depth: depth + 1,
                        };
                        let is_repeat = !is_real
                            | match table {
                                Some(table) if HAS_TABLE => table.rules_out(child.state, child.g),
                                _ => child.state == parent,
                            };
                        let f = select_unpredictable(is_repeat, INFINITE, child.g + child.h);
                        if let Some(slot) = stack.get_mut(top) {
                            *slot = child;
                        }
                        // An f within the threshold wraps around, and so is no least excess.
                        let (excess, is_within) = f.overflowing_sub(least_pruned);
                        top += usize::from(is_within);
                        work.least_excess = work.least_excess.min(excess);
                    },
                );
                if top <= stack.len() {
                    work.estimated += successors;
                    break top;
                }
                self.make_room(2 * top, 0)?;
            };
            if iteration.is_as_korf {
                work.uncounted += self.follow_korf(state, parent, bottom..height);
            }
        };
        (self.height, self.is_next_admitted) = (height, pause != Pause::Done);
        Ok((pause, work))
    }

    /// Turns the `children` of `state` round, and counts its edges to `parent`.
    #[cold]
    fn follow_korf(
        &mut self,
        state: G::State,
        parent: G::State,
        children: std::ops::Range<usize>,
    ) -> u64 {
        self.stack[children].reverse();
        let mut steps_back = 0;
        self.graph.neighbours(state, Direction::Forward, |edge| {
            steps_back += u64::from(edge.to == parent);
        });
        steps_back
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
