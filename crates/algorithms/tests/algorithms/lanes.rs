//! Making all of a node's successors at once, and early, changes no count and no path.

use halfway_algorithms::testing::check_facts;
use halfway_algorithms::{
    AStar, Bae, Bound, Dbbs, DirectionRule, Dvcbs, Mm, Nba, Nbs, Problem, Search, Tb, Ties,
};
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Direction, Edge, Graph, GraphFacts, LANES, Query, Seed};
use halfway_heuristics::pdb::TopSpinTables;
use halfway_heuristics::{Gap, Heuristic, Zero};

/// A graph that does not say how many edges it has, so that they are made one by one.
struct OneByOne<'a, G>(&'a G);

impl<G: Graph> Graph for OneByOne<'_, G> {
    type State = G::State;
    type StoredCost = G::StoredCost;

    fn facts(&self) -> GraphFacts {
        self.0.facts()
    }

    fn neighbours(&self, state: G::State, direction: Direction, visit: impl FnMut(Edge<G::State>)) {
        self.0.neighbours(state, direction, visit);
    }
}

/// Pancakes with each flip twice, first at a higher cost. Most labels do not fit a byte.
struct Parallel(Pancake);

impl Graph for Parallel {
    type State = u64;
    type StoredCost = u8;

    const MOST_EDGES: usize = LANES;

    fn facts(&self) -> GraphFacts {
        let mut facts = self.0.facts();
        (facts.least_cost, facts.greatest_cost) = (40, 50);
        facts
    }

    fn neighbours(&self, stack: u64, direction: Direction, mut visit: impl FnMut(Edge<u64>)) {
        self.0.neighbours(stack, direction, |edge| {
            visit(Edge::new(edge.to, 50));
            visit(Edge::new(edge.to, 40));
        });
    }
}

/// Returns the most states that a search stored.
fn assert_alike<G: Graph>(
    graph: &G,
    heuristic: &impl Heuristic<G::State>,
    query: Query<G::State>,
) -> u64 {
    let mut most = 0;
    macro_rules! each {
        ($($search:expr),*) => {$(
            for ties in [Ties::Usual, Ties::Oldest] {
                let at_once = $search.solve(Problem::new(graph, heuristic, query).with_ties(ties)).unwrap();
                let one_by_one = $search.solve(Problem::new(&OneByOne(graph), heuristic, query).with_ties(ties)).unwrap();
                most = most.max(at_once.counts.stored);
                assert_eq!((at_once.status, at_once.counts), (one_by_one.status, one_by_one.counts), stringify!($search));
            }
        )*};
    }
    let tb = Tb::new(Bound::B3, DirectionRule::Cardinality);
    each!(AStar::new(), Bae::default(), tb, Mm::default(), Nba);
    each!(Nbs::default(), Dvcbs::new(), Dbbs::default());
    most
}

/// A search announces its next nodes only beyond so many states.
const LARGE: u64 = 10_000;

#[test]
fn on_pancakes() {
    let stack: Pancake = Pancake::new(10).unwrap();
    let query = stack.random_query(Seed(1), 0);
    assert!(assert_alike(&stack, &Gap::new(&stack, 3, query), query) > LARGE);
}

#[test]
fn with_parallel_edges_and_large_labels() {
    let stack: Pancake = Pancake::new(8).unwrap();
    let query = stack.random_query(Seed(1), 0);
    assert!(assert_alike(&Parallel(stack), &Zero, query) > LARGE);
}

#[test]
fn the_lanes_of_every_size_hold_the_edges_and_their_estimates() {
    for size in [2, 3, 7, 15, 16] {
        let stack: Pancake = Pancake::new(size).unwrap();
        let query = stack.random_query(Seed(1), 0);
        check_facts(Problem::new(
            &stack,
            &Gap::new(&stack, size / 3, query),
            query,
        ));
    }
    for (size, turnstile) in [(5, 2), (16, 4)] {
        let ring = TopSpin::new(size, turnstile).unwrap();
        let query = ring.random_query(Seed(1), 0);
        check_facts(Problem::new(
            &ring,
            &TopSpinTables::new(&ring, 3).unwrap().heuristic(query),
            query,
        ));
    }
}
