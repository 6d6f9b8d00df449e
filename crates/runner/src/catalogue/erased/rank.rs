//! Queries by Dijkstra rank, as papers on road networks draw them.
//!
//! A node has rank r if Dijkstra's algorithm settles it as the r-th after the start. Among nodes at
//! one distance, the one with the lower index comes first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use halfway_graphs::{Cost, Direction, Graph};

/// What [`goals_by_rank`] takes for each node of the graph.
pub(super) const BYTES_PER_NODE: u64 = 48;

/// The nodes of rank 1, 2, 4, 8, … from `start`, as far as it reaches. The graph has `nodes` indices.
pub(super) fn goals_by_rank<G: Graph>(graph: &G, nodes: usize, start: G::State) -> Vec<G::State> {
    let mut reached = vec![(Cost::MAX, start); nodes];
    reached[graph.index(start)].0 = 0;
    let mut open = BinaryHeap::from([Reverse((0, graph.index(start)))]);
    let (mut rank, mut goals) = (0_usize, Vec::new());
    while let Some(Reverse((distance, index))) = open.pop() {
        let (least, state) = reached[index];
        if distance > least {
            continue;
        }
        if rank.is_power_of_two() {
            goals.push(state);
            if 2 * rank >= nodes {
                break;
            }
        }
        rank += 1;
        graph.neighbours(state, Direction::Forward, |edge| {
            let (next, distance) = (graph.index(edge.to), distance + edge.cost);
            if distance < reached[next].0 {
                reached[next] = (distance, edge.to);
                open.push(Reverse((distance, next)));
            }
        });
    }
    goals
}
