//! TB: a search that targets one bound, and is ended by all.

use halfway_graphs::{Cost, Direction, Graph, GraphFacts, MAX_PATH_COST, Path};
use halfway_heuristics::Heuristic;

use super::{Guide, Watch};
use crate::bounds::Key;
use crate::engine::{DEEPEST_LAYER, Keys, Meter, Rules, Values};
use crate::side::Census;
use crate::{Bound, Limit, Needs, Problem, Search, Side};

/// The targeted-bound search TB_i of Siag et al. (2023), for any [`Bound`].
///
/// - **Key:** the bound's own, with h raised to at least the least edge cost. Ties are broken as
///   [`Frontier`](crate::engine::Frontier) says, except that B3 takes the lower h for the higher g.
/// - **Stops** when its bound, or any numbered one that holds on the graph, reaches the incumbent.
///   An observer is told the numbered ones before each expansion and at the end.
/// - **Prunes** as [`Bae`](crate::Bae) does, so TB4 is BAE* with more ways to stop.
/// - **Needs** a consistent heuristic, and for B8 to B17 an undirected graph.
/// - **Guarantees** a shortest path.
///
/// ```
/// use halfway_algorithms::{Bound, Problem, Search, Side, Tb};
/// use halfway_graphs::pancake::Pancake;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_heuristics::Gap;
///
/// let puzzle: Pancake = Pancake::new(6)?;
/// let query = puzzle.query(puzzle.parse_state("4 3 5 0 1 2")?);
/// let gap = Gap::new(&puzzle, 2, query);
/// let problem = Problem::new(&puzzle, &gap, query);
/// let tb7 = Tb::new(Bound::numbered(7)?, Side::Alternate);
/// let mean = Tb::new(Bound::weighted([2, 2, 1])?, Side::Cardinality);
/// assert_eq!(tb7.solve(problem)?.cost(), mean.solve(problem)?.cost());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tb {
    bound: Bound,
    side: Side,
}

impl Tb {
    /// Targets `bound`, choosing each direction by `side`.
    pub const fn new(bound: Bound, side: Side) -> Self {
        Self { bound, side }
    }
}

impl Search for Tb {
    fn needs(&self) -> &'static [Needs] {
        self.bound.needs()
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let graph = problem.graph.facts();
        let keys = Direction::BOTH.map(|direction| self.bound.key(direction));
        let origin_keys = Direction::BOTH.map(|direction| {
            let h = problem
                .heuristic
                .estimate(problem.query.origin(direction), direction);
            keys[direction.index()].of(0, h.max(graph.least_cost).min(MAX_PATH_COST), 0)
        });
        meter.estimated(2);
        let guide = Targeting {
            search: *self,
            graph,
            keys,
            origin_keys,
            allowance: i64::MIN,
        };
        super::explore(guide, problem, meter)
    }
}

struct Targeting {
    search: Tb,
    graph: GraphFacts,
    keys: [Key; 2],
    /// Some keys are negative, but none is below its origin's, which is therefore taken off.
    origin_keys: [i64; 2],
    /// Two keys that add up to no more than this are known not to raise the lower bound.
    allowance: i64,
}

impl Guide for Targeting {
    const SHOWS_BOUNDS: bool = true;

    #[inline(always)]
    fn rules(&self) -> Rules {
        Rules {
            least_estimate: self.graph.least_cost,
            reads_opposite_estimate: true,
            ..Rules::default()
        }
    }

    fn keys(&self) -> Keys {
        Keys::rising(2 * self.keys[0].g as Cost)
    }

    fn side(&self) -> Side {
        self.search.side
    }

    fn watches(&self, graph: &GraphFacts, are_shown: bool) -> (Vec<Watch>, [Key; 2]) {
        // The open lists give the targeted bound, whose witnesses would be the first to empty.
        let bounds = Bound::holding_on(graph).iter().copied();
        let bounds = bounds.filter(|&bound| are_shown || bound != self.search.bound);
        (bounds.map(Watch::of).collect(), self.keys)
    }

    #[inline(always)]
    fn key(&self, direction: Direction, values: Values) -> Cost {
        let side = direction.index();
        (values.key(self.keys[side]) - self.origin_keys[side]).max(0) as Cost
    }

    #[inline(always)]
    fn depth(&self, values: Values) -> Cost {
        let Key { own, opposite, .. } = self.keys[0];
        if own | opposite == 0 {
            DEEPEST_LAYER.saturating_sub(values.own)
        } else {
            values.g
        }
    }

    #[inline(always)]
    fn raise(&mut self, known: Cost, least: [Cost; 2]) -> Cost {
        let [forward, backward] = [0, 1].map(|side| least[side] as i64 + self.origin_keys[side]);
        let sum = forward.saturating_add(backward);
        if sum <= self.allowance {
            return known;
        }
        let bound = self.search.bound;
        let known = known.max(bound.value(sum, &self.graph));
        self.allowance = bound.allowance(known, &self.graph);
        known
    }

    #[inline(always)]
    fn direction(&self, least: [Cost; 2], expanded: u64, census: &Census) -> Direction {
        self.search.side.choose(
            expanded,
            |side| census.open_nodes[side.index()],
            |side| census.span(side, least[side.index()]),
        )
    }
}
