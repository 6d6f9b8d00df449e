//! Generating a node's successors, and filtering out those that cannot matter.

use halfway_graphs::{Cost, Direction, Edge, Graph, State};

use super::lookahead::{Lookahead, Upcoming};
use super::store::NodeStore;

/// What a search keeps for generating successors.
pub(crate) struct Successors<S> {
    pub(super) filtered: Filtered<S>,
    pub(super) upcoming: Upcoming<S>,
    pub(super) lookahead: Lookahead<S>,
}

impl<S: State> Successors<S> {
    pub(super) fn new() -> Self {
        Self {
            filtered: Filtered { edges: Vec::new() },
            upcoming: Upcoming::new(),
            lookahead: Lookahead::new(),
        }
    }
}

/// A buffer for the successors of one node at a time.
///
/// On a map, most successors are known already at no higher cost. Filtering them out in a small loop
/// of its own keeps that loop in registers, and compiles it once for a graph and not once for each
/// search.
pub(super) struct Filtered<S> {
    /// It grows to the graph's greatest degree.
    edges: Vec<Edge<S>>,
}

impl<S: State> Filtered<S> {
    /// Generates the successors of `state`, which `direction` reached at cost `g`, and returns how
    /// many there are. It visits them in the graph's order, without some or all of those that do not
    /// lower their far end's g.
    #[inline(always)]
    pub(super) fn visit<'g, G: Graph<State = S>>(
        &mut self,
        nodes: &mut NodeStore<'g, G>,
        (state, g, direction): (S, Cost, Direction),
        mut visit: impl FnMut(&mut NodeStore<'g, G>, Edge<S>),
    ) -> usize {
        if nodes.lookups_miss_the_cache() {
            let (graph, mut generated) = (nodes.graph, 0);
            graph.neighbours(
                state,
                direction,
                #[inline(always)]
                |edge| {
                    generated += 1;
                    visit(nodes, edge);
                },
            );
            return generated;
        }
        let (generated, kept) = loop {
            let counts = filter_successors(nodes, state, g, direction, &mut self.edges);
            if counts.0 <= self.edges.len() {
                break counts;
            }
            self.make_room(counts.0);
        };
        for &edge in &self.edges[..kept] {
            nodes.prefetch_beyond(state, edge, direction);
            visit(nodes, edge);
        }
        generated
    }

    #[cold]
    fn make_room(&mut self, edges: usize) {
        self.edges
            .resize(edges.next_multiple_of(16), Edge::new(S::default(), 0));
    }
}

/// Writes the edges that may lower their far end's g into `room`. Returns how many edges there are,
/// and how many were kept. If the first number exceeds `room`, the caller enlarges it and tries again.
#[inline(never)]
fn filter_successors<G: Graph>(
    nodes: &NodeStore<'_, G>,
    state: G::State,
    g: Cost,
    direction: Direction,
    room: &mut [Edge<G::State>],
) -> (usize, usize) {
    let may_improve = nodes.may_improve(state, g, direction);
    let (mut generated, mut kept) = (0, 0);
    nodes.graph.neighbours(
        state,
        direction,
        #[inline(always)]
        |edge| {
            generated += 1;
            // Every edge is written, since a branch on which are kept would often be mispredicted.
            if let Some(place) = room.get_mut(kept) {
                *place = edge;
            }
            kept += usize::from(may_improve(edge));
        },
    );
    (generated, kept)
}
