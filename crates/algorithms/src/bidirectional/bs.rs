//! BS*: bidirectional A* that expands no state twice.

use halfway_graphs::Graph;
use halfway_heuristics::Heuristic;

use crate::engine::{BothWays, Closed, Estimates, KeyOrder, Label, Meter, Policy, Pruning, TwoWay};
use crate::{DirectionRule, Explored, Needs, Problem, Search};

/// BS* (Kwa 1989), as the program HOG2 runs it. The side with fewer open nodes goes next.
///
/// - **Key:** f = g + h. Ties are broken as [`Ties`](crate::Ties) says.
/// - **Prunes** a node that the other side has closed, and every node, new or open, whose f is not
///   below the incumbent.
/// - **Stops** when that leaves a side empty.
/// - **Needs** a consistent heuristic. **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BsStar;

impl BsStar {
    /// BS*, which has no parameters.
    pub const fn new() -> Self {
        Self
    }
}

impl Policy for BsStar {
    fn estimates(&self) -> Estimates {
        Estimates::Own
    }

    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }

    fn pruning(&self) -> Pruning {
        Pruning::AtIncumbentAndTrimming
    }

    fn selects(&self, opposite: Label) -> bool {
        !opposite.is_closed()
    }
}

impl Search for BsStar {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        meter.lower_bound(0);
        let mut search = TwoWay::new(
            problem,
            Self,
            KeyOrder::rising(2),
            DirectionRule::Cardinality,
            meter,
        )?;
        while let Some(BothWays([forward, backward])) = search.best_nodes()
            && !search.is_proved_by(forward.key.max(backward.key))
        {
            search.expand(search.choose_direction())?;
        }
        Ok(search.best_path())
    }
}
