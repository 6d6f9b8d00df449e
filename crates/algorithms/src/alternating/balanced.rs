//! Bidirectional A* with balanced potentials, and bidirectional Dijkstra as the case without any.

use halfway_graphs::{Direction, Graph, INFINITE, Path};
use halfway_heuristics::Heuristic;

use super::{Successor, estimates_at_origins, expand, take_origins};
use crate::engine::{Frontier, Incumbent, Keys, Meter, Successors};
use crate::{Limit, Needs, Problem, Search};

/// Bidirectional A* with balanced potentials (Ikeda et al. 1994), the search of ALT.
///
/// The potentials (h_F − h_B) / 2 and (h_B − h_F) / 2 cancel, so both sides run Dijkstra's algorithm
/// on the same reduced costs. They take turns.
///
/// - **Key:** g plus the side's potential, doubled to stay an integer: 2g + h − h_opposite. Ties are
///   broken as [`Frontier`] says.
/// - **Stops** when the two least keys add up to the incumbent, which is updated when a node is
///   generated. That is no later than when a node is closed on both sides.
/// - **Needs** a consistent heuristic. **Guarantees** a shortest path.
///
/// ```
/// use halfway_algorithms::{Balanced, Problem, Search};
/// use halfway_graphs::network::Network;
/// use halfway_heuristics::Zero;
///
/// // The two sides first meet at node 1, which is not on the shortest path.
/// let network = Network::from_arcs(3, [(0, 1, 6), (1, 2, 6), (0, 2, 10)])?;
/// let outcome = Balanced::dijkstra().solve(Problem::new(&network, &Zero, network.query(0, 2)))?;
/// assert_eq!(outcome.cost(), Some(10));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Balanced {
    is_informed: bool,
}

impl Default for Balanced {
    fn default() -> Self {
        Self::new()
    }
}

impl Balanced {
    /// With the potentials of the problem's heuristic.
    pub const fn new() -> Self {
        Self { is_informed: true }
    }

    /// Bidirectional Dijkstra: the key is g, and the heuristic is ignored.
    pub const fn dijkstra() -> Self {
        Self { is_informed: false }
    }
}

impl Search for Balanced {
    fn needs(&self) -> &'static [Needs] {
        if self.is_informed {
            &[Needs::Consistency]
        } else {
            &[]
        }
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let (graph, heuristic, is_informed) = (problem.graph, problem.heuristic, self.is_informed);
        meter.lower_bound(0);
        let (keys, terms) = if is_informed {
            (estimates_at_origins(problem, meter), 4)
        } else {
            (Some([0; 2]), 1)
        };
        let Some(keys) = keys else { return Ok(None) };
        let mut frontier = Frontier::new(graph, Keys::rising(terms), meter.ledger())?;
        let mut successors = Successors::new();
        let mut incumbent = Incumbent::new(problem.query);
        let mut best = take_origins(problem, &mut frontier, keys);

        let mut direction = Direction::Forward;
        let ending = loop {
            let sum = best[0].key + best[1].key;
            let bound = if is_informed { sum.div_ceil(2) } else { sum };
            meter.lower_bound(bound.min(incumbent.cost()));
            if bound >= incumbent.cost() {
                break Ok(());
            }
            let node = best[direction.index()];
            let own_estimate = heuristic.around(node.state, direction);
            let opposite_estimate = heuristic.around(node.state, direction.opposite());
            let expanded = expand(
                &mut successors,
                &mut frontier,
                (node, direction),
                meter,
                #[inline(always)]
                |next, meter| {
                    let Successor { edge, g, .. } = next;
                    incumbent.offer(edge.to, g + next.opposite.g(), meter);
                    if !is_informed {
                        return Some(g);
                    }
                    meter.estimated(2);
                    let (h, h_opposite) = (own_estimate(edge), opposite_estimate(edge));
                    (h < INFINITE).then_some(g + h + g.saturating_sub(h_opposite))
                },
            );
            if expanded.is_err() {
                break expanded;
            }
            let Some(next) = frontier.pop(direction) else {
                break Ok(());
            };
            best[direction.index()] = next;
            direction = direction.opposite();
        };
        meter.stored(frontier.stored());
        ending.map(|()| incumbent.path(frontier.nodes()))
    }
}
