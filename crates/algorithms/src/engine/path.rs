//! Rebuilding a path from the labels alone.
//!
//! A label is set to its parent's g plus an edge's cost, and g only falls. So every reached state
//! but the origin has a neighbour whose g, with the edge between them, is at most its own.

use std::collections::VecDeque;

use halfway_graphs::{Cost, Direction, Graph, Path, Query};
use rustc_hash::FxHashMap;

use super::store::NodeStore;

impl<G: Graph> NodeStore<'_, G> {
    /// A path from the start to the goal through `meeting`, costing at most the sum of its labels.
    /// Each direction must have reached `meeting`, or begin there.
    ///
    /// # Panics
    /// If the graph's backward edges are not its forward edges reversed, or a label was set that
    /// no labelled neighbour accounts for.
    #[inline(never)]
    pub fn path_through(&self, meeting: G::State, query: Query<G::State>) -> Path<G::State> {
        let mut path = Path {
            states: vec![meeting],
            cost: 0,
        };
        for direction in Direction::BOTH {
            let origin = query.origin(direction);
            let mut state = meeting;
            while state != origin {
                if let Some((parent, cost)) = self.cheaper_parent(state, direction) {
                    path.states.push(parent);
                    path.cost += cost;
                } else {
                    path.states
                        .extend(self.cross_zero_cost_edges(state, origin, direction));
                }
                state = path.states[path.states.len() - 1];
            }
            if direction == Direction::Forward {
                path.states.reverse();
            }
        }
        path
    }

    /// The best neighbour of lower g that accounts for the label of `state`, and the edge's cost.
    fn cheaper_parent(&self, state: G::State, direction: Direction) -> Option<(G::State, Cost)> {
        let g = self.label(state, direction).g();
        let (mut least_g, mut best) = (g + 1, (state, 0));
        self.graph.neighbours(state, direction.opposite(), |edge| {
            let parent_g = self.label(edge.to, direction).g();
            let is_better = (parent_g < g) & (parent_g + edge.cost < least_g);
            (least_g, best) = std::hint::select_unpredictable(
                is_better,
                (parent_g + edge.cost, (edge.to, edge.cost)),
                (least_g, best),
            );
        });
        (least_g <= g).then_some(best)
    }

    /// The states after `from` on a way over zero-cost edges, to the origin or to a state with a
    /// cheaper parent. Such edges can form cycles, so this is a breadth-first search.
    #[cold]
    fn cross_zero_cost_edges(
        &self,
        from: G::State,
        origin: G::State,
        direction: Direction,
    ) -> Vec<G::State> {
        let g = self.label(from, direction).g();
        let mut came_from = FxHashMap::from_iter([(from, from)]);
        let mut queue = VecDeque::from([from]);
        let exit = loop {
            let state = queue
                .pop_front()
                .expect("backward edges mirror forward edges");
            if state == origin || self.cheaper_parent(state, direction).is_some() {
                break state;
            }
            self.graph.neighbours(state, direction.opposite(), |edge| {
                let is_level = edge.cost == 0 && self.label(edge.to, direction).g() == g;
                if is_level && !came_from.contains_key(&edge.to) {
                    came_from.insert(edge.to, state);
                    queue.push_back(edge.to);
                }
            });
        };
        let back = std::iter::successors(Some(exit), |state| Some(came_from[state]));
        let mut states: Vec<_> = back.take_while(|&state| state != from).collect();
        states.reverse();
        states
    }
}
