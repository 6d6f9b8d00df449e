//! Random graphs and heuristics, and a plain Dijkstra to judge the searches by.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::marker::PhantomData;

use halfway_algorithms::{Event, Limits, Outcome, Problem, Search, Status};
use halfway_graphs::{Cost, Direction, Edge, Graph, GraphFacts, INFINITE, Query, StoredCost};
use halfway_heuristics::{Heuristic, HeuristicFacts};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub type Arc = (u32, u32, Cost);

/// The same `count` cases on every run.
pub fn seeded(count: u32) -> ProptestConfig {
    ProptestConfig {
        cases: count,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A query on a small graph, with a heuristic and all true distances.
#[derive(Clone, Debug)]
pub struct Case {
    pub nodes: u32,
    pub arcs: Vec<Arc>,
    pub query: Query<u32>,
    pub heuristic: TableHeuristic,
    /// Which of the engine's representations the search gets.
    pub is_dense: bool,
    pub is_narrow: bool,
    distances: Distances,
}

/// Distances by source, then by target.
#[derive(Clone)]
pub struct Distances(pub Vec<Vec<Cost>>);

impl std::fmt::Debug for Distances {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:?}", self.0)
    }
}

#[derive(Clone, Debug)]
pub struct TableHeuristic {
    pub facts: HeuristicFacts,
    pub query: Query<u32>,
    pub table: Distances,
}

impl Heuristic<u32> for TableHeuristic {
    fn facts(&self) -> HeuristicFacts {
        self.facts
    }

    fn estimate(&self, state: u32, direction: Direction) -> Cost {
        match direction {
            Direction::Forward => self.between(state, self.query.goal),
            Direction::Backward => self.between(self.query.start, state),
        }
    }

    fn between(&self, from: u32, to: u32) -> Cost {
        self.table.0[from as usize][to as usize]
    }
}

/// Plain Dijkstra from every node.
pub fn all_distances(nodes: u32, arcs: &[Arc]) -> Distances {
    let from_source = |source| {
        let mut distances = vec![INFINITE; nodes as usize];
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((distance, node))) = queue.pop() {
            if distances[node as usize] == INFINITE {
                distances[node as usize] = distance;
                let leaving = arcs.iter().filter(|arc| arc.0 == node);
                queue.extend(leaving.map(|&(_, to, cost)| Reverse((distance + cost, to))));
            }
        }
        distances
    };
    Distances((0..nodes).map(from_source).collect())
}

impl Case {
    /// A case with the zero heuristic.
    pub fn new(nodes: u32, arcs: Vec<Arc>, start: u32, goal: u32) -> Self {
        let query = Query { start, goal };
        Self {
            nodes,
            query,
            heuristic: TableHeuristic {
                facts: HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES,
                query,
                table: Distances(vec![vec![0; nodes as usize]; nodes as usize]),
            },
            is_dense: true,
            is_narrow: false,
            distances: all_distances(nodes, &arcs),
            arcs,
        }
    }

    /// The true distance, or `INFINITE`.
    pub fn distance(&self, from: u32, to: u32) -> Cost {
        self.distances.0[from as usize][to as usize]
    }

    /// The true cost of reaching `state` in `direction`, or `INFINITE`.
    pub fn optimal_g(&self, state: u32, direction: Direction) -> Cost {
        match direction {
            Direction::Forward => self.distance(self.query.start, state),
            Direction::Backward => self.distance(state, self.query.goal),
        }
    }

    pub fn optimum(&self) -> Option<Cost> {
        Some(self.distance(self.query.start, self.query.goal)).filter(|&cost| cost < INFINITE)
    }

    pub fn facts(&self) -> GraphFacts {
        let gcd = |mut a: Cost, mut b: Cost| {
            while b != 0 {
                (a, b) = (b, a % b);
            }
            a
        };
        let costs = || self.arcs.iter().map(|arc| arc.2);
        let mut facts = GraphFacts::default();
        facts.least_cost = costs().min().unwrap_or(0);
        facts.greatest_cost = costs().max().unwrap_or(0);
        facts.divisor = costs().fold(0, gcd).max(1);
        facts.undirected = self
            .arcs
            .iter()
            .all(|&(a, b, cost)| self.arcs.contains(&(b, a, cost)));
        facts
    }

    /// Runs a search that must apply to the case.
    pub fn run(
        &self,
        search: &impl Search,
        limits: &Limits,
        mut observer: impl FnMut(Event<'_, u32>),
    ) -> Outcome<u32> {
        if self.is_narrow {
            self.run_on::<u8>(search, limits, &mut observer)
        } else {
            self.run_on::<u32>(search, limits, &mut observer)
        }
    }

    fn run_on<C: StoredCost>(
        &self,
        search: &impl Search,
        limits: &Limits,
        observer: &mut dyn halfway_algorithms::Observer<u32>,
    ) -> Outcome<u32> {
        let graph = CaseGraph::<C>(self, PhantomData);
        let problem = Problem::new(&graph, &self.heuristic, self.query);
        let outcome = search
            .solve_with(problem, limits, Some(observer))
            .expect("it applies");
        if let Some(path) = outcome.path() {
            assert_eq!(path.replay(&graph, self.query), Ok(()));
        }
        outcome
    }

    /// Runs a search, and checks all that holds for every one: the path is real and keeps the
    /// guarantee, no lower bound exceeds the optimum, the counts agree with the events, and an
    /// expansion limit stops it exactly there.
    pub fn check(&self, search: &impl Search) -> Outcome<u32> {
        let (mut expansions, mut highest_bound) = (0, 0);
        let outcome = self.run(search, &Limits::default(), |event| match event {
            Event::Expanded { .. } => expansions += 1,
            Event::LowerBound(bound) => highest_bound = bound,
            _ => {}
        });
        match (&outcome.status, self.optimum()) {
            (Status::Solved(path), Some(optimum)) => {
                assert!(
                    outcome.guarantee.admits(path.cost, optimum),
                    "{outcome:?} for {optimum}"
                );
                assert!(
                    highest_bound <= optimum,
                    "the bound {highest_bound} exceeds {optimum}"
                );
            }
            (Status::Unreachable, None) => {}
            (status, optimum) => panic!("{status:?}, but the optimum is {optimum:?}"),
        }
        assert_eq!(outcome.counts.expanded, expansions);
        if expansions > 0 {
            let mut limits = Limits::default();
            limits.expansions = Some(expansions / 2);
            let stopped = self.run(search, &limits, |_| {});
            assert_eq!(
                stopped.status,
                Status::Stopped(halfway_algorithms::Limit::Expansions)
            );
            assert_eq!(stopped.counts.expanded, expansions / 2);
        }
        outcome
    }
}

struct CaseGraph<'a, C>(&'a Case, PhantomData<C>);

impl<C: StoredCost> Graph for CaseGraph<'_, C> {
    type State = u32;
    type StoredCost = C;

    fn facts(&self) -> GraphFacts {
        self.0.facts()
    }

    fn neighbours(&self, state: u32, direction: Direction, mut visit: impl FnMut(Edge<u32>)) {
        for &(from, to, cost) in &self.0.arcs {
            let ends = [from, to];
            if ends[direction.index()] == state {
                visit(Edge::new(ends[direction.opposite().index()], cost));
            }
        }
    }

    fn index_bound(&self) -> Option<usize> {
        self.0.is_dense.then_some(self.0.nodes as usize)
    }

    fn index(&self, state: u32) -> usize {
        state as usize
    }
}

/// Graphs, directed or not and connected or not, with loops, parallel arcs, and costs that are
/// units, small, sometimes zero, with a common divisor, or past 32 bits. The heuristic is
/// consistent between any two states: the distance in a copy of the graph with cheaper arcs.
pub fn consistent_cases() -> impl Strategy<Value = Case> {
    // The least cost, the greatest, and a factor on both.
    let costs = prop::sample::select(vec![
        (1, 1, 1),
        (0, 3, 1),
        (1, 9, 1),
        (2, 3, 1),
        (1, 4, 3),
        (10, 30, 1),
        (1, 1000, 1),
        (1, 5, 3_000_000_000),
    ]);
    (2..28u32, costs, 0..=8u64).prop_flat_map(|(nodes, (least, greatest, factor), weakest)| {
        let arc = (0..nodes, 0..nodes, least..=greatest, weakest..=8u64);
        let arcs = prop::collection::vec(arc, nodes as usize..4 * nodes as usize);
        (arcs, 0..nodes, 0..nodes, any::<[bool; 4]>()).prop_map(
            move |(drawn, start, goal, flags)| {
                let [is_undirected, is_dense, is_narrow, proves_dead_ends] = flags;
                let (mut arcs, mut cheaper) = (Vec::new(), Vec::new());
                for (from, to, cost, eighths) in drawn {
                    let twin = is_undirected.then_some((to, from));
                    for (from, to) in std::iter::once((from, to)).chain(twin) {
                        arcs.push((from, to, cost * factor));
                        cheaper.push((from, to, (cost * factor * eighths + 4) / 8));
                    }
                }
                let mut case = Case {
                    is_dense,
                    is_narrow,
                    ..Case::new(nodes, arcs, start, goal)
                };
                case.heuristic.table = all_distances(nodes, &cheaper);
                if !proves_dead_ends {
                    for estimate in case.heuristic.table.0.iter_mut().flatten() {
                        *estimate = (*estimate).min(6 * greatest * factor);
                    }
                }
                case
            },
        )
    })
}

/// The same graphs, with a heuristic that is inconsistent and states a bound on its error.
pub fn inconsistent_cases() -> impl Strategy<Value = Case> {
    let errors = prop::collection::vec(0..=4u64, 61);
    (consistent_cases(), 1..4u64, errors).prop_map(|(mut case, edges, quarters)| {
        let bound = edges * case.facts().greatest_cost;
        case.heuristic.facts = HeuristicFacts::ADMISSIBLE.with_error_bound(bound);
        case.heuristic.table = case.distances.clone();
        let estimates = case.heuristic.table.0.iter_mut().flatten();
        for (estimate, quarters) in estimates.zip(quarters.iter().cycle()) {
            if *estimate < INFINITE {
                *estimate = estimate.saturating_sub(bound * quarters / 4);
            }
        }
        case
    })
}
