//! The inner loops under criterion: move generation with its estimates, and A*
//! beside the `pathfinding` crate on one instance of each domain.

#[path = "speed/peer.rs"]
mod peer;
#[path = "speed/workloads.rs"]
mod workloads;

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};
use halfway_algorithms::{AStar, Event, Limits, Problem, Search};
use halfway_graphs::{Direction, Graph};
use halfway_heuristics::Heuristic;
use workloads::{Visitor, Workload};

/// How many of the states that A* expands first are fed to a kernel.
const SAMPLE_STATES: u64 = 4096;
/// The most expansions of an instance that criterion repeats many times.
const SMALL_SEARCH: u64 = 3_000_000;

struct Kernels(Criterion);

impl Visitor for Kernels {
    fn visit<G: Graph, H: Heuristic<G::State>>(
        &mut self,
        workload: Workload,
        problems: &[Problem<'_, G, H>],
    ) {
        let expansions = |problem| AStar::new().solve(problem).unwrap().counts.expanded;
        let sized = problems
            .iter()
            .map(|&problem| (expansions(problem), problem));
        let (expanded, problem) = sized
            .filter(|(expanded, _)| (SAMPLE_STATES..SMALL_SEARCH).contains(expanded))
            .min_by_key(|&(expanded, _)| expanded)
            .expect("a workload has an instance of middling size");
        let states = first_expanded(problem);

        let mut group = self.0.benchmark_group(workload.name());
        group.throughput(Throughput::Elements(SAMPLE_STATES));
        group.bench_function("estimate", |bencher| {
            let estimate = |&state| problem.heuristic.estimate(state, Direction::Forward);
            bencher.iter(|| black_box(&states).iter().map(estimate).sum::<u64>());
        });
        group.bench_function("successors with estimates", |bencher| {
            bencher.iter(|| {
                for &state in black_box(&states) {
                    let estimate = problem.heuristic.around(state, Direction::Forward);
                    problem.graph.neighbours(state, Direction::Forward, |edge| {
                        black_box((edge.to, estimate(edge)));
                    });
                }
            });
        });

        group
            .throughput(Throughput::Elements(expanded))
            .sampling_mode(SamplingMode::Flat);
        group.bench_function("A*", |bencher| bencher.iter(|| AStar::new().solve(problem)));
        group.bench_function("A* of pathfinding", |bencher| {
            bencher.iter(|| peer::astar(problem));
        });
    }
}

fn first_expanded<G: Graph, H: Heuristic<G::State>>(problem: Problem<'_, G, H>) -> Vec<G::State> {
    let mut states = Vec::new();
    let mut collect = |event: Event<'_, G::State>| {
        if let Event::Expanded { state, .. } = event {
            states.push(state);
        }
    };
    let mut limits = Limits::default();
    limits.expansions = Some(SAMPLE_STATES);
    AStar::new()
        .solve_with(problem, &limits, Some(&mut collect))
        .unwrap();
    states
}

fn main() {
    let criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    let mut kernels = Kernels(criterion.configure_from_args());
    workloads::visit(&mut kernels, |_| true);
    kernels.0.final_summary();
}
