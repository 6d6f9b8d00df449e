//! A*, and Dijkstra's algorithm as the case without a heuristic.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Path};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use crate::engine::{Frontier, Keys, Label, Meter, Successors};
use crate::{Guarantee, Limit, Problem, Search, Weight};

/// A* (Hart, Nilsson and Raphael 1968), forward or in reverse, and weighted A* (Pohl 1970).
///
/// - **Key:** f = g + weight · h. Ties are broken as [`Frontier`] says.
/// - **Stops** when the target is selected, which is not counted as an expansion.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a path of at most weight times the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AStar {
    direction: Direction,
    /// `None` ignores the heuristic.
    weight: Option<Weight>,
    ceiling: Cost,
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
            weight: Some(Weight::ONE),
            ceiling: INFINITE - 1,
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
            weight: None,
            ..Self::new()
        }
    }

    /// Trusts the heuristic `weight` times as much, for a quicker path that may be longer.
    #[must_use]
    pub const fn with_weight(mut self, weight: Weight) -> Self {
        self.weight = Some(weight);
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

impl Search for AStar {
    fn guarantee(&self, _heuristic: &HeuristicFacts) -> Guarantee {
        self.weight.map_or(Guarantee::OPTIMAL, Weight::guarantee)
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let Problem {
            graph,
            heuristic,
            query,
        } = problem;
        let Self {
            direction, ceiling, ..
        } = *self;
        let is_informed = self.weight.is_some();
        let weight = self.weight.filter(|&weight| weight != Weight::ONE);
        let keys = match weight {
            None if !is_informed || heuristic.facts().consistent => Keys::rising(2),
            None => Keys::unordered(2),
            Some(weight) => Keys::unordered(weight.terms()),
        };
        let mut frontier = Frontier::new(graph, keys, meter.ledger())?.deferring();
        let mut successors = Successors::new();
        let key = |g, h| weight.map_or(g + h, |weight| weight.key(g, h));

        let (origin, target) = (query.origin(direction), query.target(direction));
        let h = if is_informed {
            heuristic.estimate(origin, direction)
        } else {
            0
        };
        meter.estimated(is_informed.into());
        if h <= ceiling {
            frontier.open(direction, origin, 0, key(0, h));
        }
        meter.lower_bound(0);

        let is_found = loop {
            let Some(node) = frontier.pop(direction) else {
                break Ok(false);
            };
            if weight.is_none() {
                meter.lower_bound(node.key);
            }
            if node.state == target {
                meter.incumbent(node.g);
                break Ok(true);
            }
            if let Err(limit) = meter.expand(node.state, direction, node.g) {
                break Err(limit);
            }
            let estimate = heuristic.around(node.state, direction);
            let mut estimated = 0;
            for &edge in successors.of(frontier.nodes(), node.state, node.g, direction, meter) {
                let g = node.g + edge.cost;
                let mut entry = if frontier.defers(g) {
                    None
                } else {
                    Some(frontier.entry(edge.to))
                };
                let known = entry
                    .as_ref()
                    .map_or(Label::UNSEEN, |entry| entry.label(direction));
                if g >= known.g() {
                    continue;
                }
                let h = if is_informed { estimate(edge) } else { 0 };
                estimated += 1;
                if g + h > ceiling {
                    continue;
                }
                if let Some(entry) = &mut entry {
                    entry.set(direction, Label::open(g));
                }
                if known.is_closed() {
                    meter.reopen(edge.to, direction);
                }
                frontier.push(direction, edge.to, g, key(g, h));
            }
            meter.estimated(if is_informed { estimated } else { 0 });
        };
        meter.stored(frontier.stored());
        Ok(is_found?.then(|| frontier.nodes().path_through(target, query)))
    }
}
