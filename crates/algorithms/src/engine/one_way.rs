//! The driver of a best-first search from one end.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Path, Query};
use halfway_heuristics::Heuristic;

use super::frontier::Frontier;
use super::incumbent::Incumbent;
use super::key_order::KeyOrder;
use super::meter::Meter;
use super::policy::{Policy, Successor};
use super::relax::{Node, values_of};
use super::store::Label;
use super::values::Values;
use crate::{Limit, Problem};

/// The open and closed nodes of a search in one direction.
///
/// ```
/// use halfway_algorithms::engine::{KeyOrder, Meter, OneWay, Policy};
/// use halfway_algorithms::{Explored, Problem, Search};
/// use halfway_graphs::{Direction, Graph};
/// use halfway_heuristics::Heuristic;
///
/// /// A*, whose key is the default one.
/// struct Plain;
///
/// impl Policy for Plain {}
///
/// impl Search for Plain {
///     fn explore<G: Graph, H: Heuristic<G::State>>(
///         &self,
///         problem: Problem<'_, G, H>,
///         meter: &mut Meter<'_, G::State>,
///     ) -> Explored<G> {
///         let order = KeyOrder::unordered(2);
///         let mut search = OneWay::new(problem, Plain, order, Direction::Forward, meter)?;
///         while let Some(node) = search.pop() {
///             search.lower_bound(node.key);
///             if let Some(path) = search.path_if_target(node) {
///                 return Ok(Some(path));
///             }
///             search.expand(node)?;
///         }
///         Ok(None)
///     }
/// }
///
/// halfway_algorithms::testing::check_search(&Plain);
/// ```
pub struct OneWay<'a, 'm, G: Graph, H, P> {
    problem: Problem<'a, G, H>,
    policy: P,
    direction: Direction,
    frontier: Frontier<'a, G>,
    meter: &'a mut Meter<'m, G::State>,
}

impl<'a, 'm, G: Graph, H: Heuristic<G::State>, P: Policy> OneWay<'a, 'm, G, H, P> {
    /// Opens the origin of `direction`, if `policy` keeps it.
    ///
    /// # Errors
    /// If the graph's array of labels exceeds the memory limit.
    #[inline(always)]
    pub fn new(
        problem: Problem<'a, G, H>,
        policy: P,
        order: KeyOrder,
        direction: Direction,
        meter: &'a mut Meter<'m, G::State>,
    ) -> Result<Self, Limit> {
        let mut frontier =
            Frontier::for_problem(problem, order, meter)?.deferring(direction, meter.account());
        let origin = problem.query.origin(direction);
        let values = values_of(problem, &policy, (origin, 0, direction), meter);
        if values.h < INFINITE && policy.keeps(&mut Origin(values)) {
            frontier.open(direction, origin, 0, policy.key(direction, values));
        }
        Ok(Self {
            problem,
            policy,
            direction,
            frontier,
            meter,
        })
    }

    /// Closes and returns the open node of least key.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Node<G::State>> {
        self.frontier.pop(self.direction)
    }

    /// Takes `bound` as a lower bound on the optimal cost. The count of necessary expansions follows
    /// from these calls.
    #[inline(always)]
    pub fn lower_bound(&mut self, bound: Cost) {
        self.meter.lower_bound(bound);
    }

    /// The path to a popped node, if it is the target.
    #[inline(always)]
    pub fn path_if_target(&mut self, node: Node<G::State>) -> Option<Path<G::State>> {
        self.problem.is_target(node.state, self.direction).then(|| {
            self.meter.incumbent(node.g);
            self.path_to(node)
        })
    }

    /// The path between the origin and a popped node, in the direction of the edges. It costs at
    /// most the node's g.
    pub fn path_to(&self, node: Node<G::State>) -> Path<G::State> {
        let Query { start, goal } = self.problem.query;
        let query = match self.direction {
            Direction::Forward => Query {
                start,
                goal: node.state,
            },
            Direction::Backward => Query {
                start: node.state,
                goal,
            },
        };
        self.frontier.nodes().path_through(node.state, query)
    }

    /// The cost and estimates of a popped node. The estimates are asked for again, and counted.
    pub fn values(&mut self, node: Node<G::State>) -> Values {
        values_of(
            self.problem,
            &self.policy,
            (node.state, node.g, self.direction),
            self.meter,
        )
    }

    /// The meter, to [report](Meter::report) paths and to [count](Meter::count).
    #[inline(always)]
    pub fn meter(&mut self) -> &mut Meter<'m, G::State> {
        self.meter
    }

    /// Expands a popped node.
    ///
    /// # Errors
    /// If a limit forbids it.
    #[inline(always)]
    pub fn expand(&mut self, node: Node<G::State>) -> Result<(), Limit> {
        // Nothing comes the other way, so there is never an incumbent.
        let incumbent = &mut Incumbent::none(self.problem.query);
        let turn = (node, self.direction);
        self.frontier
            .expand(self.problem, &self.policy, turn, incumbent, self.meter)
    }
}

impl<G: Graph, H, P> Drop for OneWay<'_, '_, G, H, P> {
    fn drop(&mut self) {
        self.meter.held(self.frontier.stored());
    }
}

/// The origin, as a policy sees it.
struct Origin(Values);

impl Successor for Origin {
    fn g(&self) -> Cost {
        0
    }

    fn h(&mut self) -> Cost {
        self.0.h
    }

    fn h_opposite(&mut self) -> Cost {
        0
    }

    fn values(&mut self) -> Values {
        self.0
    }

    fn opposite(&self) -> Label {
        Label::UNSEEN
    }

    fn offer_meeting(&mut self) {}

    fn close_older_node(&mut self) {}
}
