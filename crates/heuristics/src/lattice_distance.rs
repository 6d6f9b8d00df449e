//! Manhattan distance on a lattice.

use halfway_graphs::lattice::manhattan;
use halfway_graphs::{Cost, Direction, Graph, LatticePoint, Query};

use crate::{Heuristic, HeuristicFacts};

/// The distance along the axes between two vertices of a lattice. Consistent, between any two.
#[derive(Debug)]
pub struct LatticeDistance<'g, G> {
    graph: &'g G,
    targets: [LatticePoint; 2],
}

impl<'g, G: Graph> LatticeDistance<'g, G> {
    /// The heuristic for `query`, or `None` if the graph is no lattice.
    pub fn new(graph: &'g G, query: Query<G::State>) -> Option<Self> {
        graph.facts().lattice_dimensions.map(|_| Self {
            graph,
            targets: Direction::BOTH.map(|direction| graph.lattice_point(query.target(direction))),
        })
    }
}

impl<G: Graph> Heuristic<G::State> for LatticeDistance<'_, G> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, state: G::State, direction: Direction) -> Cost {
        let target = &self.targets[direction.index()];
        manhattan(&self.graph.lattice_point(state), target)
    }

    #[inline(always)]
    fn between(&self, from: G::State, to: G::State) -> Cost {
        let [from, to] = [from, to].map(|state| self.graph.lattice_point(state));
        manhattan(&from, &to)
    }
}
