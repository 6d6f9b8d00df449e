//! IDA*, perimeter search and eSBS.

use std::time::Duration;

use halfway_algorithms::{
    AStar, Esbs, IdaStar, KkAdd, Limit, Limits, Needs, NotApplicable, Perimeter, Problem, Search,
    Status,
};
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::tiles::Tiles;
use halfway_graphs::{Cost, Direction, Edge, Graph, GraphFacts, Query, Seed};
use halfway_heuristics::{Heuristic, HeuristicFacts, TileManhattan, Zero};
use proptest::prelude::*;

use crate::kkadd::ratio;
use crate::support::{Case, consistent_cases, inconsistent_cases, seeded};

/// Cases whose heuristic estimates between any two states, consistently or not.
fn point_to_point_cases() -> impl Strategy<Value = Case> {
    prop_oneof![consistent_cases(), inconsistent_cases()].prop_map(|mut case| {
        case.heuristic.facts.between_any_states = true;
        case
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn idastar_is_optimal(case in point_to_point_cases()) {
        case.check(&IdaStar::new());
    }

    #[test]
    fn idastar_with_kkadd_is_optimal_within_its_ratio(
        case in consistent_cases(),
        percent in prop::sample::select(vec![1u32, 10, 50, 95]),
    ) {
        let counts = case.check(&IdaStar::with_kkadd(ratio(f64::from(percent) / 100.0))).counts;
        prop_assert!(100 * counts.expanded_backward <= u64::from(percent) * counts.expanded);
    }

    #[test]
    fn perimeter_search_is_optimal(case in point_to_point_cases(), size in 0..12usize) {
        let counts = case.check(&Perimeter::new(size)).counts;
        prop_assert!(counts.reopened == 0 || !case.heuristic.facts.consistent);
    }

    #[test]
    fn a_perimeter_can_be_sized_by_its_expansions(case in point_to_point_cases(), expansions in 0..6usize) {
        let made = case.check(&Perimeter::after(expansions)).counts.expanded_backward;
        let until_the_start = case.check(&Perimeter::new(usize::MAX)).counts.expanded_backward;
        prop_assert_eq!(made, until_the_start.min(expansions as u64));
    }

    #[test]
    fn a_perimeter_of_one_is_astar(case in point_to_point_cases()) {
        prop_assert_eq!(case.check(&Perimeter::new(1)).counts.expanded, case.check(&AStar::new()).counts.expanded);
    }

    #[test]
    fn esbs_is_optimal_and_expands_a_state_once_a_side(case in point_to_point_cases()) {
        let full = case.check(&Esbs::new()).counts;
        prop_assert!(full.expanded <= 2 * u64::from(case.nodes));
        if case.facts().least_cost > 0 {
            case.check(&Esbs::lite());
        }
    }
}

/// The numbers below `len` in a ring, of which the search is told nothing. A step on costs `on`, and
/// a step back 1.
struct Ring {
    len: u32,
    on: Cost,
}

impl Graph for Ring {
    type State = u32;
    type StoredCost = u32;

    fn facts(&self) -> GraphFacts {
        GraphFacts::default()
    }

    fn neighbours(&self, at: u32, direction: Direction, mut visit: impl FnMut(Edge<u32>)) {
        if at < self.len {
            let mut costs = [self.on, 1];
            costs.rotate_left(direction.index());
            visit(Edge::new((at + 1) % self.len, costs[0]));
            visit(Edge::new((at + self.len - 1) % self.len, costs[1]));
        }
    }
}

#[test]
fn idastar_follows_a_very_long_path_round_a_free_cycle() {
    let (ring, query) = (
        Ring {
            len: 300_000,
            on: 0,
        },
        Query { start: 1, goal: 0 },
    );
    let outcome = IdaStar::new()
        .solve(Problem::new(&ring, &Zero, query))
        .unwrap();
    let path = outcome.path().unwrap();
    assert_eq!((path.cost, path.states.len()), (0, 300_000));
    assert_eq!(path.replay(&ring, query), Ok(()));
}

#[test]
fn idastar_ends_when_cycles_hide_that_there_is_no_path() {
    let (ring, query) = (
        Ring { len: 700, on: 1 },
        Query {
            start: 0,
            goal: 700,
        },
    );
    let outcome = IdaStar::new().solve(Problem::new(&ring, &Zero, query));
    assert_eq!(outcome.unwrap().status, Status::Unreachable);

    // Two tiles are exchanged, which no sliding undoes.
    let puzzle: Tiles = Tiles::new(3, 2).unwrap();
    let query = puzzle.query(0x0054_3120);
    let manhattan = TileManhattan::new(&puzzle, query);
    for search in [IdaStar::new(), IdaStar::with_kkadd(ratio(0.001))] {
        let outcome = search.solve(Problem::new(&puzzle, &manhattan, query));
        assert_eq!(outcome.unwrap().status, Status::Unreachable);
    }
}

#[test]
fn idastar_takes_more_successors_than_its_stack_first_holds() {
    let spokes = (1..600).map(|node| (0, node, 1));
    let mut case = Case::new(601, spokes.chain([(1, 600, 1)]).collect(), 0, 600);
    for is_dense in [false, true] {
        case.is_dense = is_dense;
        assert_eq!(case.check(&IdaStar::new()).cost(), Some(2));
    }
}

/// IDA* as the textbooks have it: the expansions of all iterations before the last.
fn textbook_expansions(problem: Problem<'_, Tiles, TileManhattan>, optimum: Cost) -> u64 {
    fn count(
        problem: Problem<'_, Tiles, TileManhattan>,
        [parent, board]: [u64; 2],
        left: Cost,
    ) -> u64 {
        if problem.heuristic.estimate(board, Direction::Forward) > left {
            return 0;
        }
        let mut expanded = 1;
        problem.graph.neighbours(board, Direction::Forward, |edge| {
            if edge.to != parent {
                expanded += count(problem, [board, edge.to], left - 1);
            }
        });
        expanded
    }
    let thresholds = (optimum % 2..optimum).step_by(2);
    thresholds
        .map(|threshold| count(problem, [problem.query.start; 2], threshold))
        .sum()
}

#[test]
fn idastar_makes_the_textbooks_iterations_on_a_puzzle() {
    let puzzle: Tiles = Tiles::new(3, 3).unwrap();
    for number in 0..20 {
        let query = puzzle.random_query(Seed(1), number);
        let manhattan = TileManhattan::new(&puzzle, query);
        let problem = Problem::new(&puzzle, &manhattan, query);
        let outcome = IdaStar::new().solve(problem).unwrap();
        let expected = textbook_expansions(problem, outcome.cost().unwrap());
        assert_eq!(outcome.counts.necessary, Some(expected));
    }
}

fn assert_meets_limits(search: &impl Search, needs_memory: bool) {
    let puzzle: Tiles = Tiles::new(4, 4).unwrap();
    // One of the boards that need the most moves, 80.
    let start = puzzle
        .parse_state("15 14 13 12 10 11 8 9 2 6 5 1 3 7 4 0")
        .unwrap();
    let query = puzzle.query(start);
    let manhattan = TileManhattan::new(&puzzle, query);
    let problem = Problem::new(&puzzle, &manhattan, query);

    let mut limits = Limits::default();
    limits.time = Some(Duration::from_millis(5));
    let outcome = search.solve_with(problem, &limits, None).unwrap();
    assert_eq!(outcome.status, Status::Stopped(Limit::Time));

    let bytes = if needs_memory { 2 << 20 } else { 1000 };
    (limits.time, limits.memory) = (None, Some(bytes));
    let outcome = search.solve_with(problem, &limits, None).unwrap();
    assert_eq!(outcome.status, Status::Stopped(Limit::Memory));
    assert!(outcome.peak_bytes <= bytes + bytes / 10);
}

#[test]
fn all_meet_their_limits_on_time_and_memory() {
    assert_meets_limits(&IdaStar::new(), false);
    assert_meets_limits(&IdaStar::with_kkadd(ratio(0.1)), true);
    assert_meets_limits(&KkAdd::fixed(u64::MAX), true);
    assert_meets_limits(&KkAdd::adaptive(), true);
    assert_meets_limits(&Perimeter::new(10), true);
    assert_meets_limits(&Esbs::new(), true);
    assert_meets_limits(&Esbs::lite(), true);
}

#[test]
fn each_refuses_a_problem_on_which_it_could_go_wrong() {
    let (ring, mut case) = (Ring { len: 3, on: 0 }, Case::new(3, Vec::new(), 0, 2));
    let refusal = |needs| Some(NotApplicable(needs));
    let problem = Problem::new(&ring, &case.heuristic, case.query);
    assert_eq!(
        Esbs::lite().solve(problem).err(),
        refusal(Needs::PositiveCosts)
    );

    case.heuristic.facts = HeuristicFacts::ADMISSIBLE;
    let problem = Problem::new(&ring, &case.heuristic, case.query);
    let between = refusal(Needs::EstimatesBetweenAnyStates);
    assert_eq!(Esbs::new().solve(problem).err(), between);
    assert_eq!(Perimeter::new(2).solve(problem).err(), between);
    let consistency = refusal(Needs::Consistency);
    assert_eq!(KkAdd::adaptive().solve(problem).err(), consistency);
    assert_eq!(
        IdaStar::with_kkadd(ratio(0.1)).solve(problem).err(),
        consistency
    );
}
