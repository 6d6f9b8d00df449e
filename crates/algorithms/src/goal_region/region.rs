//! KKAdd's backward search, which A* and IDA* share.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Query};
use halfway_heuristics::Heuristic;

use crate::engine::{Closed, Estimates, Frontier, Incumbent, Label, Meter, Node, Policy, Values};
use crate::{Limit, Problem};

const BACKWARD: Direction = Direction::Backward;

/// The order of the forward heuristic's error, d = g − h.
struct ByError;

impl Policy for ByError {
    fn key(&self, _: Direction, node: Values) -> Cost {
        node.d()
    }

    fn estimates(&self) -> Estimates {
        Estimates::Opposite
    }

    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }
}

/// The states around the goal, expanded backward in the order of the forward heuristic's error.
///
/// With a consistent heuristic the error never falls on the way out. So each state is expanded at
/// its true distance from the goal (Theorem 1), and the estimate of every other state is short by
/// at least the least error still open.
pub(crate) struct GoalRegion<'g, G: Graph> {
    /// Its forward half is the forward search's, if that keeps one.
    pub frontier: Frontier<'g, G>,
    pub incumbent: Incumbent<G::State>,
    /// The open node of least error, which has already been popped.
    next: Option<Node<G::State>>,
}

impl<'g, G: Graph> GoalRegion<'g, G> {
    /// The region that holds only the goal.
    pub(crate) fn new(mut frontier: Frontier<'g, G>, query: Query<G::State>) -> Self {
        frontier.entry(query.goal).set(BACKWARD, Label::closed(0));
        Self {
            frontier,
            incumbent: Incumbent::new(query),
            next: Some(Node {
                state: query.goal,
                g: 0,
                key: 0,
                opposite: Label::UNSEEN,
            }),
        }
    }

    /// h_err, or [`INFINITE`] once the region holds all that can reach the goal.
    pub(crate) fn least_error(&self) -> Cost {
        self.next.map_or(INFINITE, |node| node.key)
    }

    /// Whether no path beats the incumbent, if the forward search has no f below `least_f` left.
    pub(crate) fn proves_incumbent(&self, least_f: Cost) -> bool {
        least_f + self.least_error() >= self.incumbent.cost()
    }

    /// Makes `count` expansions, unless the start comes up or the incumbent is proved first.
    pub(crate) fn grow<H: Heuristic<G::State>>(
        &mut self,
        problem: Problem<'_, G, H>,
        count: u64,
        least_f: Cost,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        for _ in 0..count {
            let Some(node) = self.next else { break };
            if node.state == problem.query.start || self.proves_incumbent(least_f) {
                break;
            }
            self.expand(problem, node, least_f, meter)?;
        }
        Ok(())
    }

    /// Makes `count` expansions, unless nothing is left to expand.
    pub(crate) fn grow_in_full<H: Heuristic<G::State>>(
        &mut self,
        problem: Problem<'_, G, H>,
        count: u64,
        least_f: Cost,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        for _ in 0..count {
            let Some(node) = self.next else { break };
            self.expand(problem, node, least_f, meter)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn expand<H: Heuristic<G::State>>(
        &mut self,
        problem: Problem<'_, G, H>,
        node: Node<G::State>,
        least_f: Cost,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        meter.lower_bound((least_f + node.key).min(self.incumbent.cost()));
        let (frontier, incumbent) = (&mut self.frontier, &mut self.incumbent);
        frontier.expand(problem, &ByError, (node, BACKWARD), incumbent, meter)?;
        self.next = frontier.pop(BACKWARD);
        Ok(())
    }
}
