//! A*, and Dijkstra's algorithm as the case without a heuristic.

use halfway_graphs::{Cost, Direction, Graph, INFINITE};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use crate::engine::{Closed, Estimates, KeyOrder, Meter, OneWay, Policy, Successor, Values};
use crate::{Explored, Guarantee, Needs, Problem, Reads, Search, Weight};

/// A* (Hart, Nilsson and Raphael 1968), forward or in reverse, and weighted A* (Pohl 1970).
///
/// - **Key:** f = g + weight · h. Ties are broken as [`Ties`](crate::Ties) says.
/// - **Stops** when the target is selected, which is not counted as an expansion.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
///   [`without_reopening`](Self::without_reopening) it needs a consistent heuristic.
/// - **Guarantees** a path of at most weight times the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AStar {
    direction: Direction,
    order: Order,
    ceiling: Cost,
    closed: Closed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Order {
    G,
    F,
    Weighted(Weight),
}

impl Default for AStar {
    fn default() -> Self {
        Self::new()
    }
}

impl AStar {
    /// From the start to the goal.
    pub const fn new() -> Self {
        Self {
            direction: Direction::Forward,
            order: Order::F,
            ceiling: INFINITE - 1,
            closed: Closed::Reopen,
        }
    }

    /// From the goal to the start, against the edges.
    pub const fn reverse() -> Self {
        Self {
            direction: Direction::Backward,
            ..Self::new()
        }
    }

    /// Dijkstra's algorithm (1959): the key is g, and the heuristic is ignored.
    pub const fn dijkstra() -> Self {
        Self {
            order: Order::G,
            ..Self::new()
        }
    }

    /// Trusts the heuristic `weight` times as much, for a quicker path that may be longer.
    #[must_use]
    pub const fn with_weight(mut self, weight: Weight) -> Self {
        self.order = if weight.is_one() {
            Order::F
        } else {
            Order::Weighted(weight)
        };
        self
    }

    /// Leaves a closed node closed. With a consistent heuristic a weighted search keeps its
    /// guarantee (Likhachev, Gordon and Thrun 2003).
    #[must_use]
    pub const fn without_reopening(mut self) -> Self {
        self.closed = Closed::Stay;
        self
    }

    /// Stores no node whose g + h exceeds `cost`. Given the optimal cost, plain A* then expands
    /// exactly the same nodes in far less memory. Given less, it finds no path.
    #[must_use]
    pub fn with_ceiling(mut self, cost: Cost) -> Self {
        self.ceiling = cost.min(INFINITE - 1);
        self
    }
}

impl Policy for AStar {
    #[inline(always)]
    fn key(&self, _: Direction, node: Values) -> Cost {
        match self.order {
            Order::G | Order::F => node.f(),
            Order::Weighted(weight) => weight.key(node.g, node.h),
        }
    }

    fn estimates(&self) -> Estimates {
        if self.order == Order::G {
            Estimates::Neither
        } else {
            Estimates::Own
        }
    }

    fn closed_nodes(&self) -> Closed {
        self.closed
    }

    #[inline(always)]
    fn keeps(&self, next: &mut impl Successor) -> bool {
        next.g() + next.h() <= self.ceiling
    }
}

impl Search for AStar {
    fn needs(&self) -> &'static [Needs] {
        match self.closed {
            Closed::Reopen => &[],
            Closed::Stay => &[Needs::Consistency],
        }
    }

    fn reads(&self) -> Reads {
        if self.order == Order::G {
            Reads::Nothing
        } else {
            Reads::only(self.direction)
        }
    }

    fn runs_forward_only(&self) -> bool {
        self.direction == Direction::Forward
    }

    fn guarantee(&self, _heuristic: &HeuristicFacts) -> Guarantee {
        match self.order {
            Order::G | Order::F => Guarantee::OPTIMAL,
            Order::Weighted(weight) => weight.guarantee(),
        }
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let keys = match self.order {
            Order::G => KeyOrder::rising(2),
            Order::F => KeyOrder::rising_if(problem.heuristic.facts().consistent, 2),
            Order::Weighted(weight) => KeyOrder::unordered(weight.terms()),
        };
        let states_bounds = !matches!(self.order, Order::Weighted(_));
        if states_bounds {
            meter.lower_bound(0);
        }
        let mut search = OneWay::new(problem, *self, keys, self.direction, meter)?;
        while let Some(node) = search.pop() {
            if states_bounds {
                search.lower_bound(node.key);
            }
            if let Some(path) = search.path_if_target(node) {
                return Ok(Some(path));
            }
            search.expand(node)?;
        }
        Ok(None)
    }
}
