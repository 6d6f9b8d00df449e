//! BAE*: bidirectional A* that corrects each side's estimates by their known error.

use halfway_graphs::{Cost, Direction, Graph};
use halfway_heuristics::Heuristic;

use crate::engine::{BothWays, Closed, KeyOrder, Label, Meter, Policy, Pruning, TwoWay, Values};
use crate::{Bound, DirectionRule, Explored, Needs, Problem, Search};

/// BAE* (Sadhukhan 2012), which is also DIBBS (Sewell and Jacobson 2021), as Siag et al. run it.
///
/// - **Key:** b = f + d = 2g + h − h_opposite, with h raised to at least the least edge cost. Ties
///   are broken as [`Ties`](crate::Ties) says.
/// - **Stops** when the mean of the two least keys, rounded up to a multiple of the costs' divisor,
///   reaches the incumbent. The incumbent is updated when a node is generated.
/// - **Prunes** a node whose f is not below the incumbent, or that the other side has closed.
/// - **Needs** a consistent heuristic. **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bae {
    side: DirectionRule,
}

impl Bae {
    /// BAE* choosing its direction by `side`.
    pub const fn new(side: DirectionRule) -> Self {
        Self { side }
    }
}

impl Policy for Bae {
    /// b = f + d.
    fn key(&self, _: Direction, node: Values) -> Cost {
        node.f() + node.d()
    }

    fn raises_h_to_epsilon(&self) -> bool {
        true
    }

    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }

    fn pruning(&self) -> Pruning {
        Pruning::AtIncumbent
    }

    fn selects(&self, opposite: Label) -> bool {
        !opposite.is_closed()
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
    ) -> Explored<G> {
        meter.lower_bound(0);
        let mut mean = Bound::B4.rising_on(problem.graph);
        let mut search = TwoWay::new(problem, *self, KeyOrder::rising(4), self.side, meter)?;
        while let Some(BothWays([forward, backward])) = search.best_nodes()
            && !search.is_proved_by(mean.of(forward.key, backward.key))
        {
            search.expand(search.choose_direction())?;
        }
        Ok(search.best_path())
    }
}
