//! Peak memory for each stored state, growth included.

use halfway_algorithms::{AStar, Event, Limits, Problem, Search};
use halfway_graphs::{Direction, Graph};
use halfway_heuristics::Heuristic;
use rustc_hash::FxHashSet;

use crate::figures::{Figures, Target};
use crate::workloads::{Visitor, Workload};

pub struct Memory<'a>(pub &'a mut Figures);

impl Visitor for Memory<'_> {
    fn visit<G: Graph, H: Heuristic<G::State>>(
        &mut self,
        workload: Workload,
        problems: &[Problem<'_, G, H>],
    ) {
        let name = format!("{}: A* peak bytes a stored state", workload.name());
        if self.0.wants(&name) {
            let runs = problems.iter().copied().map(astar_bytes_and_states);
            let (bytes, states) = runs.fold((0, 0), |sum, run| (sum.0 + run.0, sum.1 + run.1));
            let (each, detail) = (
                bytes as f64 / states as f64,
                format!("{bytes} bytes for {states} states"),
            );
            self.0.add(&name, each, Target::AtMost(20.0), &detail);
        }
    }
}

/// A* can hold a state several times over, so the distinct ones are counted here.
fn astar_bytes_and_states<G: Graph, H: Heuristic<G::State>>(
    problem: Problem<'_, G, H>,
) -> (u64, u64) {
    let mut states = FxHashSet::default();
    let mut collect = |event: Event<'_, G::State>| {
        if let Event::Expanded { state, .. } = event {
            problem.graph.neighbours(state, Direction::Forward, |edge| {
                states.insert(edge.to);
            });
        }
    };
    let outcome = AStar::new().solve_with(problem, &Limits::default(), Some(&mut collect));
    (outcome.unwrap().peak_bytes, states.len() as u64)
}
