//! The `pathfinding` crate, on this project's own successors and heuristics and with no allocation
//! for a node.

use std::cell::Cell;

use arrayvec::ArrayVec;
use halfway_algorithms::Problem;
use halfway_graphs::{Cost, Direction, Graph};
use halfway_heuristics::Heuristic;

/// No state of the workloads has more successors.
const MOST_SUCCESSORS: usize = 16;

/// The optimal cost by the peer's A*, and the expansions that it made.
pub fn astar<G: Graph, H: Heuristic<G::State>>(problem: Problem<'_, G, H>) -> (Cost, u64) {
    let peer = Adapter::new(problem);
    peer.finish(pathfinding::prelude::astar(
        &problem.query.start,
        |&state| peer.successors(state),
        |&state| problem.heuristic.estimate(state, Direction::Forward),
        |&state| state == problem.query.goal,
    ))
}

/// Hands out successors as the peer wants them, and counts how often.
pub struct Adapter<'a, G> {
    graph: &'a G,
    expanded: Cell<u64>,
}

impl<'a, G: Graph> Adapter<'a, G> {
    pub fn new<H>(problem: Problem<'a, G, H>) -> Self {
        Self {
            graph: problem.graph,
            expanded: Cell::new(0),
        }
    }

    #[inline(always)]
    pub fn successors(&self, state: G::State) -> ArrayVec<(G::State, Cost), MOST_SUCCESSORS> {
        self.expanded.set(self.expanded.get() + 1);
        let mut successors = ArrayVec::new();
        self.graph.neighbours(state, Direction::Forward, |edge| {
            successors.push((edge.to, edge.cost));
        });
        successors
    }

    pub fn finish(&self, found: Option<(Vec<G::State>, Cost)>) -> (Cost, u64) {
        (
            found.expect("the workloads are solvable").1,
            self.expanded.get(),
        )
    }
}
