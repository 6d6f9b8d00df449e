//! Bidirectional A* with balanced potentials, and bidirectional Dijkstra as the case without any.

use halfway_graphs::{Cost, Direction, Graph, INFINITE};
use halfway_heuristics::Heuristic;

use crate::engine::{
    BothWays, Closed, Estimates, KeyOrder, Meter, Policy, Successor, TwoWay, Values,
};
use crate::{DirectionRule, Explored, Needs, Problem, Reads, Search};

/// Bidirectional A* with balanced potentials (Ikeda et al. 1994), the search of ALT.
///
/// The potentials (h_F − h_B) / 2 and (h_B − h_F) / 2 cancel, so both sides run Dijkstra's algorithm
/// on the same reduced costs. They take turns.
///
/// - **Key:** g plus the side's potential, doubled to stay an integer: 2g + h − h_opposite. Ties are
///   broken as [`Ties`](crate::Ties) says.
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

impl Policy for Balanced {
    fn key(&self, _: Direction, node: Values) -> Cost {
        if self.is_informed {
            node.f() + node.d()
        } else {
            node.g
        }
    }

    fn estimates(&self) -> Estimates {
        if self.is_informed {
            Estimates::Both
        } else {
            Estimates::Neither
        }
    }

    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }

    #[inline(always)]
    fn keeps(&self, next: &mut impl Successor) -> bool {
        next.offer_meeting();
        next.values().h < INFINITE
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

    fn reads(&self) -> Reads {
        if self.is_informed {
            Reads::Both
        } else {
            Reads::Nothing
        }
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        meter.lower_bound(0);
        let keys = KeyOrder::rising(if self.is_informed { 4 } else { 1 });
        let mut search = TwoWay::new(problem, *self, keys, DirectionRule::Alternate, meter)?;
        while let Some(BothWays([forward, backward])) = search.best_nodes() {
            let sum = forward.key + backward.key;
            if search.is_proved_by(if self.is_informed {
                sum.div_ceil(2)
            } else {
                sum
            }) {
                break;
            }
            search.expand(search.choose_direction())?;
        }
        Ok(search.best_path())
    }
}
