//! MM: the search whose two directions meet in the middle.

use halfway_graphs::{Cost, Direction, Graph};
use halfway_heuristics::Heuristic;

use super::shared::bound_watch::{BoundWatch, Watch};
use crate::engine::{
    BothWays, Closed, Estimates, KeyOrder, Label, Meter, Policy, Preference, Pruning, TwoWay,
    Values,
};
use crate::{Bound, DirectionRule, Explored, Problem, Ratio, Search};

/// MM (Holte, Felner, Sharon and Sturtevant 2016), in the form that knows the least edge cost ε.
///
/// - **Key:** max(f, 2g + ε), over both sides. Ties go forward, and within a side as
///   [`Ties`](crate::Ties) says, whose usual rule here takes the lower g for the higher.
/// - **Stops** when the least key, either side's least f, or the two least g and ε reach the
///   incumbent.
/// - **Prunes** a node whose f is not below the incumbent; with a consistent heuristic, also one
///   that the other side has closed.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a shortest path, and expands no node with g above half its cost.
///
/// Fractional MM (Shaham, Felner, Chen and Sturtevant 2017) meets at a fraction p of the way. In
/// place of 2g its key has g / p forward and g / (1 − p) backward, rounded up. An open node on each
/// side of a shortest path has g(u) + g(v) + ε ≤ C*, so one of the two keys is still at most C*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mm {
    fraction: Option<Ratio>,
}

impl Mm {
    /// The two sides meet in the middle.
    pub const fn new() -> Self {
        Self { fraction: None }
    }

    /// The forward side goes `fraction` of the way, and the backward side the rest.
    pub const fn fractional(fraction: Ratio) -> Self {
        Self {
            fraction: Some(fraction),
        }
    }
}

struct Middle {
    fraction: Option<Ratio>,
    epsilon: Cost,
    is_consistent: bool,
}

impl Policy for Middle {
    #[inline(always)]
    fn key(&self, direction: Direction, node: Values) -> Cost {
        let whole_way = match (self.fraction, direction) {
            (None, _) => 2 * node.g,
            (Some(p), Direction::Forward) => p.whole_of(node.g),
            (Some(p), Direction::Backward) => p.rest().whole_of(node.g),
        };
        node.f().max(whole_way + self.epsilon)
    }

    fn estimates(&self) -> Estimates {
        Estimates::Own
    }

    fn closed_nodes(&self) -> Closed {
        Closed::reopen_unless(self.is_consistent)
    }

    fn pruning(&self) -> Pruning {
        Pruning::AtIncumbent
    }

    fn selects(&self, opposite: Label) -> bool {
        !(self.is_consistent && opposite.is_closed())
    }
}

impl Search for Mm {
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        meter.lower_bound(0);
        let (graph, is_consistent) = (problem.graph.facts(), problem.heuristic.facts().consistent);
        let policy = Middle {
            fraction: self.fraction,
            epsilon: graph.least_cost,
            is_consistent,
        };
        let keys = KeyOrder::rising_if(is_consistent, 2).preferring(Preference::LowG);
        let [forward_f, backward_f] = Direction::BOTH.map(Watch::least_f);
        let watches = vec![forward_f, backward_f, Watch::of(Bound::B3)];
        let others = BoundWatch::new(watches, Bound::B3, graph, meter.account());
        let mut search = TwoWay::with_tracker(
            problem,
            policy,
            keys,
            DirectionRule::Alternate,
            others,
            meter,
        )?;
        let mut bound = 0;
        while let Some(BothWays([forward, backward])) = search.best_nodes() {
            let least_key = forward.key.min(backward.key);
            if least_key > bound {
                bound = least_key.next_multiple_of(graph.divisor);
            }
            bound = search.tracker().raise(bound);
            if search.is_proved_by(bound) {
                break;
            }
            let is_forward = forward.key <= backward.key;
            search.expand(if is_forward {
                Direction::Forward
            } else {
                Direction::Backward
            })?;
        }
        Ok(search.best_path())
    }
}
