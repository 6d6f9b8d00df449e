//! BAE*: bidirectional A* that corrects each side's estimates by their known error.

use halfway_graphs::{Cost, Direction, Graph, Path};
use halfway_heuristics::Heuristic;

use crate::bounds::Key;
use crate::engine::{
    Entry, Expander, Frontier, Keys, Label, Meter, Node, NodeStore, Open, Reached, Rejection, Rules,
};
use crate::side::Census;
use crate::{Bound, Limit, Needs, Problem, Search, Side};

/// The b-bound has the same key in both directions.
const KEY: Key = Bound::B.key(Direction::Forward);

/// BAE* (Sadhukhan 2012), which is also DIBBS (Sewell and Jacobson 2021), as Siag et al. run it.
///
/// - **Key:** b = f + d = 2g + h − h_opposite, with h raised to at least the least edge cost. Ties
///   are broken as [`Frontier`] says.
/// - **Stops** when the mean of the two least keys, rounded up to a multiple of the costs' divisor,
///   reaches the incumbent. The incumbent is updated when a node is generated.
/// - **Prunes** a node whose f is not below the incumbent, or that the other side has closed.
/// - **Needs** a consistent heuristic. **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bae {
    side: Side,
}

impl Bae {
    /// BAE* choosing its direction by `side`.
    pub const fn new(side: Side) -> Self {
        Self { side }
    }
}

impl Search for Bae {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let Problem {
            graph,
            heuristic,
            query,
        } = problem;
        let facts = graph.facts();
        let mut lists = Lists {
            frontier: Frontier::new(graph, Keys::rising(4), meter.ledger())?,
            census: Census::new(self.side),
        };
        let rules = Rules {
            least_estimate: facts.least_cost,
            reads_opposite_estimate: true,
            ..Rules::default()
        };
        let mut expander = Expander::new(problem, rules);

        // Each side's best node is popped as soon as that side has expanded, and waits here.
        let mut best = Direction::BOTH.map(|direction| {
            let state = query.origin(direction);
            lists.frontier.entry(state).set(direction, Label::closed(0));
            let key = heuristic.estimate(state, direction);
            lists.census.add(direction, key);
            Node {
                state,
                g: 0,
                key,
                opposite: Label::UNSEEN,
            }
        });
        meter.estimated(2);
        meter.lower_bound(0);

        let mut bounded_sum = 0;
        let ending = 'search: loop {
            let sum = best[0].key + best[1].key;
            if sum > bounded_sum {
                let bound = Bound::B.value(sum as i64, &facts);
                bounded_sum = Bound::B.allowance(bound, &facts) as Cost;
                meter.lower_bound(bound.min(expander.incumbent.cost()));
            }
            if bounded_sum >= 2 * expander.incumbent.cost() {
                break Ok(());
            }
            let direction = self.side.choose(
                meter.counts().expanded,
                |side| lists.census.open_nodes[side.index()],
                |side| lists.census.span(side, best[side.index()].key),
            );
            let node = best[direction.index()];
            if let Err(limit) = expander.expand(node.state, node.g, direction, &mut lists, meter) {
                break Err(limit);
            }
            lists.census.remove(direction, node.key);

            best[direction.index()] = loop {
                let Some(next) = lists.frontier.pop(direction) else {
                    break 'search Ok(());
                };
                if !next.opposite.is_closed() {
                    break next;
                }
                lists.census.remove(direction, next.key);
                meter.reject(next.state, direction, Rejection::OppositeBound);
            };
        };
        meter.stored(lists.frontier.stored());
        ending.map(|()| expander.incumbent.path(lists.frontier.nodes()))
    }
}

/// The open nodes in order of b, and counted as the side rule needs.
struct Lists<'g, G: Graph> {
    frontier: Frontier<'g, G>,
    census: Census,
}

impl<G: Graph> Open<G> for Lists<'_, G> {
    #[inline(always)]
    fn nodes(&self) -> &NodeStore<'_, G> {
        self.frontier.nodes()
    }

    #[inline(always)]
    fn entry(&mut self, state: G::State) -> Entry<'_, G::State, G::StoredCost> {
        self.frontier.entry(state)
    }

    #[inline(always)]
    fn insert(&mut self, direction: Direction, node: Reached<G::State>) {
        let key = node.values.key(KEY) as Cost;
        self.frontier
            .push(direction, node.state, node.values.g, key);
        if self.census.is_kept {
            self.census.add(direction, key);
            if let Some(replaced) = node.replaced() {
                self.census.remove(direction, replaced.key(KEY) as Cost);
            }
        }
    }
}
