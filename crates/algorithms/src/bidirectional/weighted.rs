//! WBiA* and WMM: bidirectional A* and MM with a weight on the heuristic.

use halfway_graphs::{Cost, Direction, Graph};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use crate::engine::{
    BothWays, Closed, Estimates, KeyOrder, Meter, Policy, Pruning, TwoWay, Values,
};
use crate::{DirectionRule, Explored, Guarantee, Needs, Problem, Search, Weight};

/// WBiA* and WMM (Atzmon, Shperberg, Sabah, Felner and Sturtevant 2023), from second-hand
/// definitions. The incumbent is updated when a node is generated.
///
/// | | key | side | stops when the incumbent is reached by |
/// |---|---|---|---|
/// | WBiA* | g + W·h | in turn | either least key |
/// | WMM | g + max(g, W·h) | that of the lower key, or else forward | both least keys |
///
/// - **Ties** within a side are broken as [`Ties`](crate::Ties) says.
/// - **Prunes** a node whose f is not below the incumbent, and reopens none.
/// - **Needs** a consistent heuristic. **Guarantees** a path of at most W times the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weighted {
    weight: Weight,
    meets_in_the_middle: bool,
}

impl Weighted {
    /// WBiA* with W = `weight`.
    pub const fn biastar(weight: Weight) -> Self {
        Self {
            weight,
            meets_in_the_middle: false,
        }
    }

    /// WMM with W = `weight`.
    pub const fn mm(weight: Weight) -> Self {
        Self {
            weight,
            meets_in_the_middle: true,
        }
    }
}

impl Policy for Weighted {
    #[inline(always)]
    fn key(&self, _: Direction, node: Values) -> Cost {
        let key = self.weight.key(node.g, node.h);
        if self.meets_in_the_middle {
            key.max(self.weight.key(2 * node.g, 0))
        } else {
            key
        }
    }

    fn estimates(&self) -> Estimates {
        Estimates::Own
    }

    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }

    fn pruning(&self) -> Pruning {
        Pruning::AtIncumbent
    }
}

impl Search for Weighted {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn guarantee(&self, _heuristic: &HeuristicFacts) -> Guarantee {
        self.weight.guarantee()
    }

    // Two entries of a catalogue share this, and so need not compile it twice.
    #[inline(never)]
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        if self.weight == Weight::ONE {
            meter.lower_bound(0);
        }
        let keys = KeyOrder::rising_if(self.weight == Weight::ONE, self.weight.terms());
        let mut search = TwoWay::new(problem, *self, keys, DirectionRule::Alternate, meter)?;
        while let Some(BothWays([forward, backward])) = search.best_nodes() {
            let (direction, bound) = match (self.meets_in_the_middle, forward.key <= backward.key) {
                (false, _) => (search.choose_direction(), forward.key.max(backward.key)),
                (true, true) => (Direction::Forward, forward.key),
                (true, false) => (Direction::Backward, backward.key),
            };
            if search.is_proved_within(self.weight, bound) {
                break;
            }
            search.expand(direction)?;
        }
        Ok(search.best_path())
    }
}
