//! KKAdd's backward search, which A* and IDA* share.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Query};
use halfway_heuristics::Heuristic;

use crate::bounds::Key;
use crate::engine::{Frontier, Incumbent, Label, Meter, Node, Successors};
use crate::{Bound, Limit, Problem};

const BACKWARD: Direction = Direction::Backward;

/// A node's error, g − h, is its backward key under bound B1.
const ERROR: Key = Bound::ALL[0].key(BACKWARD);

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
    pub fn new(mut frontier: Frontier<'g, G>, query: Query<G::State>) -> Self {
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
    pub fn least_error(&self) -> Cost {
        self.next.map_or(INFINITE, |node| node.key)
    }

    /// Whether no path beats the incumbent, if the forward search has no f below `least_f` left.
    pub fn proves_incumbent(&self, least_f: Cost) -> bool {
        least_f + self.least_error() >= self.incumbent.cost()
    }

    /// Makes `count` expansions, unless the start comes up or the incumbent is proved first.
    #[inline(never)]
    pub fn grow<H: Heuristic<G::State>>(
        &mut self,
        problem: Problem<'_, G, H>,
        count: u64,
        least_f: Cost,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        let mut successors = Successors::new();
        for _ in 0..count {
            let Some(node) = self.next else { break };
            if node.state == problem.query.start || self.proves_incumbent(least_f) {
                break;
            }
            meter.lower_bound(least_f + node.key);
            meter.expand(node.state, BACKWARD, node.g)?;
            if self.frontier.defers(node.g) {
                // Such a frontier fetches no successors ahead, but this side labels them at once.
                self.frontier.nodes().prefetch_around(node.state, BACKWARD);
            }
            let estimate = problem.heuristic.around(node.state, Direction::Forward);
            let mut estimated = 0;
            for &edge in successors.of(self.frontier.nodes(), node.state, node.g, BACKWARD, meter) {
                let g = node.g + edge.cost;
                let mut entry = self.frontier.entry(edge.to);
                if g >= entry.label(BACKWARD).g() {
                    continue;
                }
                entry.set(BACKWARD, Label::open(g));
                let through = g + entry.label(Direction::Forward).g();
                self.incumbent.offer(edge.to, through, meter);
                let error = ERROR.of(g, 0, estimate(edge)).max(0);
                estimated += 1;
                self.frontier.push(BACKWARD, edge.to, g, error as Cost);
            }
            meter.estimated(estimated);
            self.next = self.frontier.pop(BACKWARD);
        }
        Ok(())
    }
}
