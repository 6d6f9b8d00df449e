//! MM: the search whose two directions meet in the middle.

use halfway_graphs::{Cost, Direction, Graph, GraphFacts, Path};
use halfway_heuristics::Heuristic;

use super::{Guide, Watch};
use crate::bounds::Key;
use crate::engine::{DEEPEST_LAYER, Keys, Meter, Rules, Values};
use crate::side::Census;
use crate::{Bound, Limit, Problem, Search, Side};

/// MM (Holte, Felner, Sharon and Sturtevant 2016), in the form that knows the least edge cost ε.
///
/// - **Key:** max(f, 2g + ε), over both sides. Ties go forward, and within a side as
///   [`Frontier`](crate::engine::Frontier) says, with the lower g in place of the higher.
/// - **Stops** when the least key, either side's least f, or the two least g and ε reach the
///   incumbent.
/// - **Prunes** a node whose f is not below the incumbent; with a consistent heuristic, also one
///   that the other side has closed.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a shortest path, and expands no node with g above half its cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mm;

impl Mm {
    /// MM, which has no parameters.
    pub const fn new() -> Self {
        Self
    }
}

impl Search for Mm {
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let guide = Middle {
            graph: problem.graph.facts(),
            is_consistent: problem.heuristic.facts().consistent,
        };
        super::explore(guide, problem, meter)
    }
}

struct Middle {
    graph: GraphFacts,
    is_consistent: bool,
}

impl Guide for Middle {
    const SHOWS_BOUNDS: bool = false;

    #[inline(always)]
    fn rules(&self) -> Rules {
        Rules {
            reopens: !self.is_consistent,
            ..Rules::default()
        }
    }

    fn keys(&self) -> Keys {
        if self.is_consistent {
            Keys::rising(2)
        } else {
            Keys::unordered(2)
        }
    }

    fn side(&self) -> Side {
        Side::Alternate
    }

    fn watches(&self, _graph: &GraphFacts, _are_shown: bool) -> (Vec<Watch>, [Key; 2]) {
        let mut watches = Vec::from(Direction::BOTH.map(Watch::least_f));
        watches.push(Watch::of(Bound::G));
        (watches, [Bound::G.key(Direction::Forward); 2])
    }

    #[inline(always)]
    fn key(&self, _direction: Direction, values: Values) -> Cost {
        values.f().max(2 * values.g + self.graph.least_cost)
    }

    #[inline(always)]
    fn depth(&self, values: Values) -> Cost {
        DEEPEST_LAYER.saturating_sub(values.g)
    }

    #[inline(always)]
    fn raise(&mut self, known: Cost, least: [Cost; 2]) -> Cost {
        let key = least[0].min(least[1]);
        if key > known {
            key.next_multiple_of(self.graph.divisor)
        } else {
            known
        }
    }

    #[inline(always)]
    fn direction(&self, least: [Cost; 2], _expanded: u64, _census: &Census) -> Direction {
        Direction::BOTH[usize::from(least[1] < least[0])]
    }
}
