//! KKAdd and its rivals on small instances of the seven domains of Wilt and Ruml.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use halfway_algorithms::{
    AStar, Esbs, Event, IdaStar, KkAdd, Limit, Limits, Perimeter, Problem, Search, Status,
};
use halfway_graphs::citynav::CityNav;
use halfway_graphs::grid::{Grid, Mainland, Moves, generate_obstacles};
use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::robot::Robot;
use halfway_graphs::tiles::Tiles;
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Cost, Direction, Graph, Query, Seed};
use halfway_heuristics::pdb::{HanoiTables, TopSpinTables};
use halfway_heuristics::{
    EuclideanTable, Gap, GridDistance, Heuristic, RobotTables, TileManhattan,
};
use proptest::prelude::*;

use crate::kkadd::ratio;
use crate::support::seeded;

const SEED: Seed = Seed(1);
const INSTANCES: std::ops::Range<u32> = 0..5;

fn plain_dijkstra<G: Graph<State: Ord>>(graph: &G, query: Query<G::State>) -> Cost {
    let (mut closed, mut queue) = (
        HashSet::new(),
        BinaryHeap::from([Reverse((0, query.start))]),
    );
    loop {
        let Reverse((g, state)) = queue.pop().expect("generated instances can be solved");
        if state == query.goal {
            return g;
        }
        if closed.insert(state) {
            graph.neighbours(state, Direction::Forward, |edge| {
                queue.push(Reverse((g + edge.cost, edge.to)));
            });
        }
    }
}

/// Checks the path of `search` against `optimum`, and returns the states that it expanded forward.
fn solve<G: Graph, H: Heuristic<G::State>>(
    search: &impl Search,
    problem: Problem<'_, G, H>,
    optimum: Cost,
) -> Vec<G::State> {
    let mut forward = Vec::new();
    let mut observer = |event: Event<'_, G::State>| match event {
        Event::Expanded {
            state,
            direction: Direction::Forward,
            ..
        } => forward.push(state),
        Event::LowerBound(bound) => assert!(bound <= optimum),
        _ => {}
    };
    let outcome = search
        .solve_with(problem, &Limits::default(), Some(&mut observer))
        .unwrap();
    assert_eq!(outcome.cost(), Some(optimum));
    assert_eq!(
        outcome.path().unwrap().replay(problem.graph, problem.query),
        Ok(())
    );
    forward
}

fn check_all<G: Graph<State: Ord>, H: Heuristic<G::State>>(
    graph: &G,
    heuristic: &H,
    query: Query<G::State>,
) {
    let (problem, optimum) = (
        Problem::new(graph, heuristic, query),
        plain_dijkstra(graph, query),
    );
    let of_astar = solve(&AStar::new(), problem, optimum);
    let incremental = [0.5, 0.01].map(|share| KkAdd::incremental(ratio(share)));
    for search in incremental
        .iter()
        .chain(&[KkAdd::fixed(100), KkAdd::adaptive()])
    {
        assert!(
            of_astar.starts_with(&solve(search, problem, optimum)),
            "Theorem 2"
        );
    }
    for search in [IdaStar::new(), IdaStar::with_kkadd(ratio(0.1))] {
        solve(&search, problem, optimum);
    }
    if heuristic.facts().between_any_states {
        solve(&Perimeter::new(8), problem, optimum);
        solve(&Esbs::new(), problem, optimum);
        solve(&Esbs::lite(), problem, optimum);
    }
}

#[test]
fn all_are_optimal_for_the_robot() {
    let robot = Robot::generate(3, 2, 35, &mut SEED.world()).unwrap();
    let tables = RobotTables::build(&robot, &halfway_heuristics::BuildOptions::default()).unwrap();
    for query in INSTANCES.map(|number| robot.random_query(&mut SEED.instance(number))) {
        check_all(&robot, &tables.heuristic(query), query);
    }
}

#[test]
fn all_are_optimal_between_cities() {
    let network = CityNav::new(10, 15, 3, 100)
        .unwrap()
        .generate(&mut SEED.world());
    let table = EuclideanTable::new(&network).unwrap();
    for query in INSTANCES.map(|number| network.random_query(&mut SEED.instance(number))) {
        check_all(&network, &table.heuristic(query), query);
    }
}

#[test]
fn all_are_optimal_on_grids() {
    let map = generate_obstacles(16, 12, 0.35, &mut SEED.world()).unwrap();
    let (mainland, grid) = (Mainland::of(&map).unwrap(), Grid::new(map, Moves::Four));
    for query in INSTANCES.map(|number| mainland.random_query(&mut SEED.instance(number))) {
        check_all(
            &grid,
            &GridDistance::manhattan(&grid, query).unwrap(),
            query,
        );
    }
}

#[test]
fn all_are_optimal_on_hanoi() {
    let puzzle = Hanoi::new(6).unwrap();
    let tables = HanoiTables::new(&puzzle, &[4, 2]).unwrap();
    for query in INSTANCES.map(|number| puzzle.random_query(SEED, number)) {
        check_all(&puzzle, &tables.heuristic(query), query);
    }
}

#[test]
fn all_are_optimal_on_topspin() {
    let puzzle = TopSpin::new(8, 4).unwrap();
    let tables = TopSpinTables::new(&puzzle, 4).unwrap();
    for query in INSTANCES.map(|number| puzzle.random_query(SEED, number)) {
        check_all(&puzzle, &tables.heuristic(query), query);
    }
}

#[test]
fn all_are_optimal_on_tiles() {
    let puzzle: Tiles = Tiles::new(4, 2).unwrap();
    for query in INSTANCES.map(|number| puzzle.random_query(SEED, number)) {
        check_all(&puzzle, &TileManhattan::new(&puzzle, query), query);
    }
}

#[test]
fn all_are_optimal_on_pancakes() {
    let puzzle: Pancake = Pancake::new(7).unwrap();
    for (number, query) in INSTANCES
        .map(|number| puzzle.random_query(SEED, number))
        .enumerate()
    {
        check_all(&puzzle, &Gap::new(&puzzle, number % 3, query), query);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// These searches run through many batches, and are large enough for the frontier to fetch
    /// ahead, which reorders ties. The bound holds at every moment, not only at the end.
    #[test]
    fn large_searches_keep_theorem_2_and_the_bound_on_their_overhead(
        number in any::<u32>(),
        thousandths in prop::sample::select(vec![1u32, 10, 100, 300]),
    ) {
        let puzzle: Tiles = Tiles::new(4, 4).unwrap();
        let query = puzzle.random_query(SEED, number);
        let manhattan = TileManhattan::new(&puzzle, query);
        let problem = Problem::new(&puzzle, &manhattan, query);
        let mut limits = Limits::default();
        limits.expansions = Some(12_000);

        let (mut expanded, mut of_astar) = ([Vec::new(), Vec::new()], Vec::new());
        let mut observer = |event: Event<'_, u64>| {
            if let Event::Expanded { state, direction, .. } = event {
                expanded[direction.index()].push(state);
                let [forward, backward] = expanded.each_ref().map(Vec::len);
                assert!(backward <= 10 || 1000 * backward <= 3 * thousandths as usize * (forward + backward));
            }
        };
        let search = KkAdd::incremental(ratio(f64::from(thousandths) / 1000.0));
        let outcome = search.solve_with(problem, &limits, Some(&mut observer)).unwrap();
        prop_assert!(outcome.status != Status::Stopped(Limit::Expansions) || expanded[1].len() >= 30);

        let mut observer = |event: Event<'_, u64>| {
            if let Event::Expanded { state, .. } = event {
                of_astar.push(state);
            }
        };
        AStar::new().solve_with(problem, &limits, Some(&mut observer)).unwrap();
        prop_assert!(of_astar.starts_with(&expanded[0]));
    }
}
