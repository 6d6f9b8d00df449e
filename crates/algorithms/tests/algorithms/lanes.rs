//! Making all of a node's successors at once, or early, or late, changes no count and no path.

use halfway_algorithms::engine::{KeyOrder, Meter, OneWay, Policy, Values};
use halfway_algorithms::testing::check_facts;
use halfway_algorithms::{
    AStar, Bae, Bound, Dbbs, DirectionRule, Dvcbs, Explored, KkAdd, Mm, Nba, Nbs, Problem, Search,
    Tb, Ties,
};
use halfway_graphs::pancake::{Pancake, WidePancake};
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Cost, Direction, Edge, Graph, GraphFacts, LANES, Query, Seed};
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

/// The whole numbers, each joined to the four on either side. Its paths can be of any length.
struct NumberLine;

impl Graph for NumberLine {
    type State = i32;
    type StoredCost = u8;

    const MOST_EDGES: usize = 8;

    fn facts(&self) -> GraphFacts {
        GraphFacts::unit_cost_undirected()
    }

    fn neighbours(&self, number: i32, _: Direction, mut visit: impl FnMut(Edge<i32>)) {
        for step in [1, -4, 3, -2, -1, 4, -3, 2] {
            visit(Edge::new(number + step, 1));
        }
    }
}

/// A* with keys that rise by more than it says, which may change nothing but its speed.
struct Tripled;

impl Policy for Tripled {
    fn key(&self, _: Direction, node: Values) -> Cost {
        3 * node.f()
    }
}

impl Search for Tripled {
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let mut search = OneWay::new(
            problem,
            Self,
            KeyOrder::rising(2),
            Direction::Forward,
            meter,
        )?;
        while let Some(node) = search.pop() {
            if let Some(path) = search.path_if_target(node) {
                return Ok(Some(path));
            }
            search.expand(node)?;
        }
        Ok(None)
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
    each!(AStar::reverse(), Tripled, KkAdd::adaptive());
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
fn on_wide_states_in_less_memory() {
    let stack = WidePancake::new(18).unwrap();
    let query = stack.random_query(Seed(1), 0);
    let gap = Gap::new(&stack, 1, query);
    let late = AStar::new()
        .solve(Problem::new(&stack, &gap, query))
        .unwrap();
    let one_by_one = AStar::new()
        .solve(Problem::new(&OneByOne(&stack), &gap, query))
        .unwrap();
    assert!(2 * late.peak_bytes < one_by_one.peak_bytes);
    assert_eq!(
        (late.status, late.counts),
        (one_by_one.status, one_by_one.counts)
    );
}

#[test]
fn on_a_path_too_long_for_layers() {
    assert!(
        assert_alike(
            &NumberLine,
            &Zero,
            Query {
                start: 0,
                goal: 1500
            }
        ) > 1500
    );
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
