//! TB: a search that targets one bound, and is ended by all.

use halfway_graphs::{Cost, Direction, Graph, MAX_PATH_COST};
use halfway_heuristics::Heuristic;

use super::shared::bound_watch::{BoundWatch, Watch};
use crate::engine::{
    BothWays, Closed, KeyOrder, KeyWeights, Label, Meter, Policy, Preference, Pruning, TwoWay,
    Values,
};
use crate::{Bound, DirectionRule, Event, Explored, Needs, Problem, Search};

/// The targeted-bound search TB_i of Siag et al. (2023), for any [`Bound`].
///
/// - **Key:** the bound's own, with h raised to at least the least edge cost. Ties are broken as
///   [`Ties`](crate::Ties) says, whose usual rule under B3 takes the lower h for the higher g.
/// - **Stops** when its bound, or any numbered one that holds on the graph, reaches the incumbent.
///   An observer is told the numbered ones before each expansion and at the end.
/// - **Prunes** as [`Bae`](crate::Bae) does, so TB4 is BAE* with more ways to stop, and never
///   expands more.
/// - **Needs** a consistent heuristic, and for B8 to B17 an undirected graph.
/// - **Guarantees** a shortest path.
///
/// ```
/// use halfway_algorithms::{Bound, Problem, DirectionRule, Search, Tb};
/// use halfway_graphs::pancake::Pancake;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_heuristics::Gap;
///
/// let puzzle: Pancake = Pancake::new(6)?;
/// let query = puzzle.query(puzzle.parse_state("4 3 5 0 1 2")?);
/// let gap = Gap::new(&puzzle, 2, query);
/// let problem = Problem::new(&puzzle, &gap, query);
/// let tb7 = Tb::new(Bound::numbered(7)?, DirectionRule::Alternate);
/// let mean = Tb::new(Bound::weighted([2, 2, 1])?, DirectionRule::Cardinality);
/// assert_eq!(tb7.solve(problem)?.cost(), mean.solve(problem)?.cost());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tb {
    bound: Bound,
    side: DirectionRule,
}

impl Tb {
    /// Targets `bound`, choosing each direction by `side`.
    pub const fn new(bound: Bound, side: DirectionRule) -> Self {
        Self { bound, side }
    }
}

struct Targeting {
    weights: BothWays<KeyWeights>,
    /// Some keys are negative, but none is below its origin's. The lower of those is taken off.
    offset: i64,
}

impl Policy for Targeting {
    #[inline(always)]
    fn key(&self, direction: Direction, node: Values) -> Cost {
        (self.weights[direction].of(node) - self.offset).max(0) as Cost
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

impl Search for Tb {
    fn needs(&self) -> &'static [Needs] {
        self.bound.needs()
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        meter.lower_bound(0);
        let (graph, is_observed) = (problem.graph.facts(), meter.is_observed());
        let weights = BothWays::from_fn(|direction| self.bound.weights(direction));
        let [forward, backward] = Direction::BOTH.map(|direction| {
            let h = problem
                .heuristic
                .estimate(problem.query.origin(direction), direction);
            let h = h.clamp(graph.least_cost, MAX_PATH_COST);
            weights[direction].of(Values {
                h,
                ..Values::default()
            })
        });
        meter.estimated(2);
        let offset = forward.min(backward);
        let preference = if self.bound == Bound::B3 {
            Preference::LowH
        } else {
            Preference::HighG
        };
        let keys =
            KeyOrder::rising(2 * weights[Direction::Forward].g as Cost).preferring(preference);

        // The open lists give the targeted bound, so only an observer needs it watched.
        let mut targeted = self.bound.rising_on(problem.graph);
        let watched = Bound::holding_on(&graph)
            .iter()
            .filter(|&&bound| is_observed || bound != self.bound);
        let watches = watched.copied().map(Watch::of).collect();
        let others =
            BoundWatch::new(watches, self.bound, graph, meter.account()).exact_if(is_observed);

        let policy = Targeting { weights, offset };
        let mut search = TwoWay::with_tracker(problem, policy, keys, self.side, others, meter)?;
        let (mut bound, mut shown) = (0, Vec::new());
        while let Some(best) = search.best_nodes() {
            let [forward, backward] = Direction::BOTH.map(|side| best[side].key as i64 + offset);
            bound = search
                .tracker()
                .raise(bound.max(targeted.of_sum(forward.saturating_add(backward))));
            let is_proved = search.is_proved_by(bound);
            if is_observed {
                search.tracker().unrounded(&mut shown);
                search.meter().tell(|| Event::Bounds(&shown));
            }
            if is_proved {
                break;
            }
            search.expand(search.choose_direction())?;
        }
        Ok(search.best_path())
    }
}
