//! BAE*: bidirectional A* that corrects each side's estimates by their known error.

use halfway_graphs::{Cost, Direction, Graph, Path};
use halfway_heuristics::Heuristic;
use rustc_hash::FxHashMap;

use crate::bounds::Key;
use crate::engine::{Frontier, Incumbent, Keys, Label, Meter, Node, Rejection, Successors};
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
        let mut frontier = Frontier::new(graph, Keys::rising(4), meter.ledger())?;
        let mut incumbent = Incumbent::new(query);
        let mut successors = Successors::new();
        let mut census = Census::new(self.side);

        // Each side's best node is popped as soon as that side has expanded, and waits here.
        let mut best = Direction::BOTH.map(|direction| {
            let state = query.origin(direction);
            frontier.entry(state).set(direction, Label::closed(0));
            let key = heuristic.estimate(state, direction);
            census.add(direction, key);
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
                meter.lower_bound(bound.min(incumbent.cost()));
            }
            if bounded_sum >= 2 * incumbent.cost() {
                break Ok(());
            }
            let direction = self.side.choose(
                meter.counts().expanded,
                |side| census.open_nodes[side.index()],
                |side| census.span(side, best[side.index()].key),
            );
            let node = best[direction.index()];
            if let Err(limit) = meter.expand(node.state, direction, node.g) {
                break Err(limit);
            }
            census.remove(direction, node.key);

            let own_estimate = heuristic.around(node.state, direction);
            let opposite_estimate = heuristic.around(node.state, direction.opposite());
            let mut estimated = 0;
            for &edge in successors.of(frontier.nodes(), node.state, node.g, direction, meter) {
                let g = node.g + edge.cost;
                let mut entry = frontier.entry(edge.to);
                let known = entry.label(direction);
                if (g >= known.g()) | known.is_closed() {
                    continue;
                }
                let through = g + entry.label(direction.opposite()).g();
                let is_meeting = incumbent.offer(edge.to, through, meter);
                let h = own_estimate(edge).max(facts.least_cost);
                estimated += 1;
                if g + h >= incumbent.cost() && !is_meeting {
                    continue;
                }
                entry.set(direction, Label::open(g));
                let key = KEY.of(g, h, opposite_estimate(edge).min(g)) as Cost;
                estimated += 1;
                frontier.push(direction, edge.to, g, key);
                if census.is_kept {
                    census.add(direction, key);
                    if known.is_seen() {
                        census.remove(direction, key + 2 * (known.g() - g));
                    }
                }
            }
            meter.estimated(estimated);

            best[direction.index()] = loop {
                let Some(next) = frontier.pop(direction) else {
                    break 'search Ok(());
                };
                if !next.opposite.is_closed() {
                    break next;
                }
                census.remove(direction, next.key);
                meter.reject(next.state, direction, Rejection::OppositeBound);
            };
        };
        meter.stored(frontier.stored());
        ending.map(|()| incumbent.path(frontier.nodes()))
    }
}

/// The counts of open nodes that a [`Side`] needs. The open lists cannot give them, because they
/// also hold outdated copies.
pub(crate) struct Census {
    pub is_kept: bool,
    pub open_nodes: [u64; 2],
    by_key: Option<FxHashMap<(Direction, Cost), u64>>,
}

impl Census {
    pub fn new(side: Side) -> Self {
        Self {
            is_kept: side != Side::Alternate,
            open_nodes: [0; 2],
            by_key: (side == Side::FastestBoundIncrease).then(FxHashMap::default),
        }
    }

    pub fn span(&self, direction: Direction, key: Cost) -> u64 {
        let count = self
            .by_key
            .as_ref()
            .and_then(|by_key| by_key.get(&(direction, key)));
        count.copied().unwrap_or(0)
    }

    pub fn add(&mut self, direction: Direction, key: Cost) {
        self.open_nodes[direction.index()] += 1;
        if let Some(by_key) = &mut self.by_key {
            *by_key.entry((direction, key)).or_default() += 1;
        }
    }

    #[inline]
    pub fn remove(&mut self, direction: Direction, key: Cost) {
        if self.is_kept {
            self.open_nodes[direction.index()] -= 1;
            let left = self.span(direction, key).saturating_sub(1);
            match &mut self.by_key {
                Some(by_key) if left > 0 => drop(by_key.insert((direction, key), left)),
                Some(by_key) => drop(by_key.remove(&(direction, key))),
                None => {}
            }
        }
    }
}
