//! A query on a small graph, with all its true distances.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::marker::PhantomData;

use halfway_graphs::{
    Cost, Direction, Edge, Graph, GraphFacts, INFINITE, Query, StoredCost, greatest_common_divisor,
};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use crate::{Event, Limits, NotApplicable, Observer, Outcome, Problem, Search, Ties};

/// A query on a small graph, with a heuristic and all true distances.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// The nodes are the numbers below this.
    pub nodes: u32,
    /// Each arc's tail, head and cost.
    pub arcs: Vec<(u32, u32, Cost)>,
    /// The two ends.
    pub query: Query<u32>,
    /// The estimates.
    pub heuristic: TableHeuristic,
    /// Whether the graph numbers its states, so that the engine keeps them in an array.
    pub is_dense: bool,
    /// Whether the graph asks for one-byte labels, as a puzzle does.
    pub is_narrow: bool,
    /// How ties are to be broken.
    pub ties: Ties,
    distances: Vec<Vec<Cost>>,
}

/// A heuristic that looks its estimates up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TableHeuristic {
    /// What it promises.
    pub facts: HeuristicFacts,
    /// The estimate from each node to each other.
    pub table: Vec<Vec<Cost>>,
    query: Query<u32>,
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
        self.table[from as usize][to as usize]
    }
}

/// The distance from each node to each other, or [`INFINITE`], by a plain Dijkstra.
pub fn all_distances(nodes: u32, arcs: &[(u32, u32, Cost)]) -> Vec<Vec<Cost>> {
    let from_source = |source| distances_from(nodes, arcs, source);
    (0..nodes).map(from_source).collect()
}

/// The distance from `source` to each node, or [`INFINITE`], by a plain Dijkstra.
pub fn distances_from(nodes: u32, arcs: &[(u32, u32, Cost)], source: u32) -> Vec<Cost> {
    let mut leaving = vec![Vec::new(); nodes as usize];
    for &(from, to, cost) in arcs {
        leaving[from as usize].push((to, cost));
    }
    let mut distances = vec![INFINITE; nodes as usize];
    let mut queue = BinaryHeap::from([Reverse((0, source))]);
    while let Some(Reverse((distance, node))) = queue.pop() {
        if distances[node as usize] == INFINITE {
            distances[node as usize] = distance;
            let onward = leaving[node as usize].iter();
            queue.extend(onward.map(|&(to, cost)| Reverse((distance + cost, to))));
        }
    }
    distances
}

impl Case {
    /// A case whose estimates are all zero.
    pub fn new(nodes: u32, arcs: Vec<(u32, u32, Cost)>, start: u32, goal: u32) -> Self {
        let query = Query { start, goal };
        Self {
            nodes,
            query,
            heuristic: TableHeuristic {
                facts: HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES,
                table: vec![vec![0; nodes as usize]; nodes as usize],
                query,
            },
            is_dense: true,
            is_narrow: false,
            ties: Ties::Usual,
            distances: all_distances(nodes, &arcs),
            arcs,
        }
    }

    /// The true distance, or [`INFINITE`].
    pub fn distance(&self, from: u32, to: u32) -> Cost {
        self.distances[from as usize][to as usize]
    }

    /// The true cost of reaching `state` in `direction`, or [`INFINITE`].
    pub fn optimal_g(&self, state: u32, direction: Direction) -> Cost {
        match direction {
            Direction::Forward => self.distance(self.query.start, state),
            Direction::Backward => self.distance(state, self.query.goal),
        }
    }

    /// The cost of a shortest path, if there is one.
    pub fn optimum(&self) -> Option<Cost> {
        Some(self.distance(self.query.start, self.query.goal)).filter(|&cost| cost < INFINITE)
    }

    /// All that is true of the graph.
    pub fn facts(&self) -> GraphFacts {
        let costs = || self.arcs.iter().map(|arc| arc.2);
        let has_twin = |&(from, to, cost): &(u32, u32, Cost)| self.arcs.contains(&(to, from, cost));
        let mut facts = GraphFacts::default();
        facts.least_cost = costs().min().unwrap_or(0);
        facts.greatest_cost = costs().max().unwrap_or(0);
        facts.divisor = costs().fold(0, greatest_common_divisor).max(1);
        facts.undirected = self.arcs.iter().all(has_twin);
        facts
    }

    /// Runs `search` under an observer.
    ///
    /// # Panics
    /// If it does not apply to the case, or returns what is no path at the cost that it states.
    pub fn run(
        &self,
        search: &impl Search,
        limits: &Limits,
        mut observer: impl FnMut(Event<'_, u32>),
    ) -> Outcome<u32> {
        let outcome = self.try_run(search, limits, Some(&mut observer));
        outcome.expect("the search applies to the case")
    }

    /// As [`run`](Self::run), but with or without an observer.
    ///
    /// # Errors
    /// If the case does not meet the search's needs.
    pub fn try_run(
        &self,
        search: &impl Search,
        limits: &Limits,
        observer: Option<&mut dyn Observer<u32>>,
    ) -> Result<Outcome<u32>, NotApplicable> {
        if self.is_narrow {
            self.run_on::<u8>(search, limits, observer)
        } else {
            self.run_on::<u32>(search, limits, observer)
        }
    }

    fn run_on<C: StoredCost>(
        &self,
        search: &impl Search,
        limits: &Limits,
        observer: Option<&mut dyn Observer<u32>>,
    ) -> Result<Outcome<u32>, NotApplicable> {
        let graph = CaseGraph::<C>(self, self.facts(), PhantomData);
        let problem = Problem::new(&graph, &self.heuristic, self.query).with_ties(self.ties);
        let outcome = search.solve_with(problem, limits, observer)?;
        let reported = outcome.improvements.iter().map(|better| &better.path);
        for path in reported.chain(outcome.path()) {
            if let Err(fault) = path.replay(&graph, self.query) {
                panic!("{fault}: {path:?} in {self:?}");
            }
        }
        Ok(outcome)
    }
}

struct CaseGraph<'a, C>(&'a Case, GraphFacts, PhantomData<C>);

impl<C: StoredCost> Graph for CaseGraph<'_, C> {
    type State = u32;
    type StoredCost = C;

    fn facts(&self) -> GraphFacts {
        self.1
    }

    fn neighbours(&self, state: u32, direction: Direction, mut visit: impl FnMut(Edge<u32>)) {
        for &(from, to, cost) in &self.0.arcs {
            let (near, far) = match direction {
                Direction::Forward => (from, to),
                Direction::Backward => (to, from),
            };
            if near == state {
                visit(Edge::new(far, cost));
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
