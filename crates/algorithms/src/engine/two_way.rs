//! The driver of a best-first search from both ends.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, MAX_PATH_COST, Path};
use halfway_heuristics::Heuristic;

use super::both_ways::BothWays;
use super::direction_rule::DirectionRule;
use super::frontier::Frontier;
use super::incumbent::Incumbent;
use super::key_order::KeyOrder;
use super::meter::{Meter, Rejection};
use super::open_counts::OpenCounts;
use super::policy::{Estimates, Policy, Pruning};
use super::relax::{Node, least_h, values_of};
use super::store::Label;
use super::values::Values;
use super::weight::Weight;
use crate::{Limit, Problem};

/// Something that follows the values of the open nodes as they come and go.
pub trait OpenNodeTracker {
    const IS_KEPT: bool = true;

    fn add(&mut self, direction: Direction, node: Values);

    fn remove(&mut self, direction: Direction, node: Values);
}

impl OpenNodeTracker for () {
    const IS_KEPT: bool = false;

    fn add(&mut self, _direction: Direction, _node: Values) {}

    fn remove(&mut self, _direction: Direction, _node: Values) {}
}

/// The open and closed nodes of a search in both directions, and the best path so far.
///
/// Each side always has a [best node](Self::best_nodes). In each turn the algorithm expands or
/// rejects one of the two, and the next of that side takes its place.
///
/// ```
/// use halfway_algorithms::engine::{BothWays, KeyOrder, Meter, Policy, TwoWay, Values};
/// use halfway_algorithms::{DirectionRule, Explored, Needs, Problem, Search};
/// use halfway_graphs::{Cost, Direction, Graph};
/// use halfway_heuristics::Heuristic;
///
/// /// A path through u and v costs at least f(u), f(v) and g(u) + g(v), and so their mean.
/// struct MeanOfThree;
///
/// impl Policy for MeanOfThree {
///     fn key(&self, _: Direction, node: Values) -> Cost {
///         node.f() + node.g
///     }
/// }
///
/// impl Search for MeanOfThree {
///     fn needs(&self) -> &'static [Needs] {
///         &[Needs::Consistency]
///     }
///
///     fn explore<G: Graph, H: Heuristic<G::State>>(
///         &self,
///         problem: Problem<'_, G, H>,
///         meter: &mut Meter<'_, G::State>,
///     ) -> Explored<G> {
///         let (order, rule) = (KeyOrder::rising(3), DirectionRule::Alternate);
///         let mut search = TwoWay::new(problem, MeanOfThree, order, rule, meter)?;
///         while let Some(BothWays([forward, backward])) = search.best_nodes()
///             && !search.is_proved_by((forward.key + backward.key).div_ceil(3))
///         {
///             search.expand(search.choose_direction())?;
///         }
///         Ok(search.best_path())
///     }
/// }
///
/// halfway_algorithms::testing::check_search(&MeanOfThree);
/// ```
pub struct TwoWay<'a, 'm, G: Graph, H, P, T = ()> {
    problem: Problem<'a, G, H>,
    policy: P,
    rule: DirectionRule,
    frontier: Frontier<'a, G>,
    /// Popped as soon as their side has had its turn, so that both least keys are known without
    /// looking at a node twice. They are labelled as closed, but still counted as open.
    best: BothWays<Node<G::State>>,
    is_exhausted: bool,
    counts: OpenCounts,
    tracker: T,
    incumbent: Incumbent<G::State>,
    meter: &'a mut Meter<'m, G::State>,
}

impl<'a, 'm, G: Graph, H: Heuristic<G::State>, P: Policy> TwoWay<'a, 'm, G, H, P> {
    /// A search whose best nodes are the start and the goal, unless the heuristic shows that no path
    /// joins them. `rule` is for [`choose_direction`](Self::choose_direction).
    ///
    /// # Errors
    /// If the graph's array of labels exceeds the memory limit.
    #[inline(always)]
    pub fn new(
        problem: Problem<'a, G, H>,
        policy: P,
        order: KeyOrder,
        rule: DirectionRule,
        meter: &'a mut Meter<'m, G::State>,
    ) -> Result<Self, Limit> {
        Self::with_tracker(problem, policy, order, rule, (), meter)
    }
}

impl<'a, 'm, G: Graph, H: Heuristic<G::State>, P: Policy, T: OpenNodeTracker>
    TwoWay<'a, 'm, G, H, P, T>
{
    #[inline(always)]
    pub(crate) fn with_tracker(
        problem: Problem<'a, G, H>,
        policy: P,
        order: KeyOrder,
        rule: DirectionRule,
        tracker: T,
        meter: &'a mut Meter<'m, G::State>,
    ) -> Result<Self, Limit> {
        let mut search = Self {
            counts: OpenCounts::new(rule, policy.pruning()),
            problem,
            policy,
            rule,
            frontier: Frontier::for_problem(problem, order, meter)?,
            best: BothWays::from_fn(|direction| Node {
                state: problem.query.origin(direction),
                g: 0,
                key: 0,
                opposite: Label::UNSEEN,
            }),
            is_exhausted: false,
            tracker,
            incumbent: Incumbent::new(problem.query),
            meter,
        };
        search.begin();
        Ok(search)
    }

    #[inline(always)]
    fn begin(&mut self) {
        let origins = BothWays::from_fn(|direction| {
            self.meter.check_reads(self.policy.estimates(), direction);
            let mut origin = Values::default();
            if self.policy.estimates().has_own() {
                let h = self.estimate(self.best[direction].state, direction);
                origin.h = h.max(least_h(&self.policy, self.problem.graph));
            }
            origin
        });
        self.is_exhausted = origins.0.iter().any(|origin| origin.h > MAX_PATH_COST);
        if self.is_exhausted {
            return;
        }
        for direction in Direction::BOTH {
            let best = &mut self.best[direction];
            best.key = self.policy.key(direction, origins[direction]);
            self.frontier
                .entry(best.state)
                .set(direction, Label::closed(0));
            self.counts.add(direction, best.key);
            self.tracker.add(direction, origins[direction]);
        }
    }

    /// Each side's open node of least key, or `None` once a side has no open node.
    #[inline(always)]
    pub fn best_nodes(&self) -> Option<BothWays<Node<G::State>>> {
        (!self.is_exhausted).then_some(self.best)
    }

    /// The side whose turn it is by the search's [`DirectionRule`].
    #[inline(always)]
    pub fn choose_direction(&self) -> Direction {
        let expanded = self.meter.counts().expanded;
        // Nothing is counted if the sides take turns, and this test is cheaper than one of the rule.
        if !self.counts.is_kept {
            return Direction::BOTH[(expanded % 2) as usize];
        }
        self.rule.choose(
            expanded,
            |side| self.counts.nodes[side],
            |side| self.counts.at_key(side, self.best[side].key),
            |side| self.best[side].key,
        )
    }

    /// Expands the best node of `direction`.
    ///
    /// # Errors
    /// If a limit forbids it.
    #[inline(always)]
    pub fn expand(&mut self, direction: Direction) -> Result<(), Limit> {
        let node = self.best_node(direction);
        let values = self.tracked_values(node, direction);
        let Self {
            policy,
            counts,
            tracker,
            ..
        } = self;
        self.frontier.expand_facing(
            self.problem,
            policy,
            (node, direction, Some(self.best[direction.opposite()].state)),
            &mut self.incumbent,
            self.meter,
            #[inline(always)]
            |opened, key| {
                tracker.add(direction, opened.values);
                if counts.is_kept {
                    counts.add(direction, key);
                }
                if let Some(replaced) = opened.replaced() {
                    tracker.remove(direction, replaced);
                    if counts.is_kept {
                        counts.remove(direction, policy.key(direction, replaced));
                    }
                }
            },
        )?;
        self.uncount(direction, node.key, values);
        if self.policy.pruning() == Pruning::AtIncumbentAndTrimming {
            self.counts.trim(self.incumbent.cost());
        }
        self.select_next(direction);
        Ok(())
    }

    /// Drops the best node of `direction` unexpanded, and counts that.
    ///
    /// # Errors
    /// If time has run out.
    #[inline(always)]
    pub fn reject(&mut self, direction: Direction, why: Rejection) -> Result<(), Limit> {
        if why == Rejection::OwnBound {
            self.frontier.expect_no_expansions();
        }
        self.meter
            .reject(self.best[direction].state, direction, why);
        self.meter.step()?;
        self.skip(direction);
        Ok(())
    }

    /// Drops the best node of `direction` without counting it anywhere.
    #[inline(always)]
    pub fn skip(&mut self, direction: Direction) {
        let node = self.best_node(direction);
        let values = self.tracked_values(node, direction);
        self.uncount(direction, node.key, values);
        self.select_next(direction);
    }

    /// Whether the other side is done with the state of the best node of `direction`. If so, the
    /// path through it is offered as the incumbent.
    #[inline(always)]
    pub fn meets_at_best_node(&mut self, direction: Direction) -> bool {
        let (node, rival) = (self.best_node(direction), self.best[direction.opposite()]);
        let opposite = self
            .frontier
            .nodes()
            .label(node.state, direction.opposite());
        let has_met = opposite.is_closed() && node.state != rival.state;
        if has_met {
            self.incumbent
                .offer(node.state, node.g + opposite.g(), self.meter);
        }
        has_met
    }

    /// The heuristic's estimate of `state` towards the target of `direction`, counted as a call.
    #[inline(always)]
    pub fn estimate(&mut self, state: G::State, direction: Direction) -> Cost {
        self.meter.check_reads(Estimates::Own, direction);
        self.meter.estimated(1);
        self.problem.heuristic.estimate(state, direction)
    }

    /// The cost of the best path so far, or [`INFINITE`].
    #[inline(always)]
    pub fn incumbent(&self) -> Cost {
        self.incumbent.cost()
    }

    /// Takes `bound` as a lower bound on every path that is still to be found, and says whether it
    /// has reached the incumbent. The count of necessary expansions follows from these calls.
    #[inline(always)]
    pub fn is_proved_by(&mut self, bound: Cost) -> bool {
        self.incumbent.is_proved_by(bound, self.meter)
    }

    /// As [`is_proved_by`](Self::is_proved_by), for a search that may be `weight` times above the
    /// optimum. `key` is scaled as by [`Weight::key`], and is at most `weight` times the cost of every
    /// path that is still to be found.
    #[inline(always)]
    pub fn is_proved_within(&mut self, weight: Weight, key: Cost) -> bool {
        if weight.is_one() {
            return self.is_proved_by(key);
        }
        self.incumbent() < INFINITE && weight.key(self.incumbent(), 0) <= key
    }

    /// The best path so far.
    pub fn best_path(&self) -> Option<Path<G::State>> {
        self.incumbent.path(self.frontier.nodes())
    }

    /// The meter, for the counts so far and for events.
    #[inline(always)]
    pub fn meter(&mut self) -> &mut Meter<'m, G::State> {
        self.meter
    }

    #[inline(always)]
    pub(crate) fn tracker(&mut self) -> &mut T {
        &mut self.tracker
    }

    #[inline(always)]
    fn best_node(&self, direction: Direction) -> Node<G::State> {
        debug_assert!(!self.is_exhausted, "`best_nodes` has returned `None`");
        self.best[direction]
    }

    /// An open list keeps no estimates, so a tracker needs them worked out again.
    #[inline(always)]
    fn tracked_values(&mut self, node: Node<G::State>, direction: Direction) -> Values {
        if T::IS_KEPT {
            values_of(
                self.problem,
                &self.policy,
                (node.state, node.g, direction),
                self.meter,
            )
        } else {
            Values::default()
        }
    }

    #[inline(always)]
    fn uncount(&mut self, direction: Direction, key: Cost, values: Values) {
        self.tracker.remove(direction, values);
        if self.counts.is_kept {
            self.counts.remove(direction, key);
        }
    }

    #[inline(always)]
    fn select_next(&mut self, direction: Direction) {
        while let Some(node) = self.frontier.pop(direction) {
            if self.policy.selects(node.opposite) {
                self.best[direction] = node;
                return;
            }
            self.meter
                .reject(node.state, direction, Rejection::OppositeBound);
            let values = self.tracked_values(node, direction);
            self.uncount(direction, node.key, values);
        }
        self.is_exhausted = true;
    }
}

impl<G: Graph, H, P, T> Drop for TwoWay<'_, '_, G, H, P, T> {
    fn drop(&mut self) {
        self.meter.held(self.frontier.stored());
        self.incumbent
            .keep_at_limit(self.frontier.nodes(), self.meter);
    }
}
