//! The bucket searches: against Dijkstra, against their authors' counts, on threads and on disk.

use std::time::Duration;

use halfway_algorithms::{
    AStar, AStarNecessary, Limit, Limits, Needs, NotApplicable, Outcome, Pem, Problem, Scratch,
    Search, Status,
};
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::tiles::Tiles;
use halfway_graphs::{Cost, Direction, INFINITE};
use halfway_heuristics::TileManhattan;
use proptest::prelude::*;

use crate::support::{Case, all_distances, seeded};

pub const KORF_9: &str = "3 14 9 11 5 4 8 2 13 12 6 7 10 1 15 0";
pub const KORF_12: &str = "14 1 9 6 4 8 12 5 7 2 3 0 10 11 13 15";
pub const KORF_55: &str = "13 8 14 3 9 1 0 7 15 5 4 10 12 2 6 11";

pub fn on_board(
    search: &impl Search,
    board: &str,
    threads: usize,
    limits: &Limits,
) -> Outcome<u64> {
    let puzzle: Tiles = Tiles::new(4, 4).unwrap();
    let query = puzzle.query(puzzle.parse_state(board).unwrap());
    let manhattan = TileManhattan::new(&puzzle, query);
    let problem = Problem::new(&puzzle, &manhattan, query).with_threads(threads);
    let outcome = search.solve_with(problem, limits, None).unwrap();
    assert!(
        outcome
            .path()
            .is_none_or(|path| path.replay(&puzzle, query).is_ok())
    );
    outcome
}

fn within(bytes: u64) -> Limits {
    let mut limits = Limits::default();
    limits.memory = Some(bytes);
    limits
}

fn all() -> [Pem; 4] {
    let [forward, backward] = Direction::BOTH.map(Pem::astar);
    [Pem::bae(), Pem::mm(), forward, backward]
}

/// Undirected graphs with unit costs, loops and parallel edges, connected or not. The heuristic is
/// the distance in a copy in which some edges cost nothing.
pub fn unit_cases() -> impl Strategy<Value = Case> {
    (2..40_u32, 0.0..=1.0).prop_flat_map(|(nodes, accuracy)| {
        let edge = (0..nodes, 0..nodes, prop::bool::weighted(accuracy));
        let edges = prop::collection::vec(edge, nodes as usize / 2..2 * nodes as usize);
        (edges, 0..nodes, 0..nodes).prop_map(move |(edges, start, goal)| {
            let arcs = |cost: fn(bool) -> Cost| -> Vec<_> {
                let both = |&(a, b, counts)| [(a, b, cost(counts)), (b, a, cost(counts))];
                edges.iter().flat_map(both).collect()
            };
            let mut case = Case::new(nodes, arcs(|_| 1), start, goal);
            case.heuristic.table = all_distances(nodes, &arcs(Cost::from));
            case
        })
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn bucket_searches_find_shortest_paths(case in unit_cases()) {
        for search in all() {
            case.check(&search);
        }
    }

    #[test]
    fn the_count_is_that_of_the_states_with_f_below_the_optimum(case in unit_cases()) {
        for direction in Direction::BOTH {
            let f = |state: u32| {
                let target = case.query.target(direction) as usize;
                case.optimal_g(state, direction) + case.heuristic.table[target][state as usize]
            };
            let optimum = case.optimum().unwrap_or(INFINITE);
            let expected = (0..case.nodes).filter(|&state| f(state) < optimum).count() as u64;
            let counted = case.check(&AStarNecessary::new(direction));
            prop_assert_eq!(counted.counts.necessary, Some(expected));
        }
    }
}

#[test]
fn other_costs_and_one_way_edges_are_refused() {
    let refusal = |arcs| {
        let outcome = Case::new(2, arcs, 0, 1).try_run(&Pem::bae(), &Limits::default(), None);
        outcome.unwrap_err()
    };
    assert_eq!(
        refusal(vec![(0, 1, 2), (1, 0, 2)]),
        NotApplicable(Needs::UnitCosts)
    );
    assert_eq!(
        refusal(vec![(0, 1, 1)]),
        NotApplicable(Needs::UndirectedGraph)
    );
}

#[test]
fn counts_are_those_of_the_authors_program() {
    let [bae, mm, astar, reverse] = all();
    for (search, board, expected) in [
        (&bae, KORF_9, (46, 185_794, 565_482)),
        (&bae, KORF_12, (45, 46_421, 141_764)),
        (&bae, KORF_55, (41, 42_098, 128_851)),
        (&mm, KORF_12, (45, 53_888, 163_161)),
        (&astar, KORF_12, (45, 163_769, 493_992)),
        (&reverse, KORF_12, (45, 174_842, 535_828)),
    ] {
        let outcome = on_board(search, board, 1, &Limits::default());
        let (cost, counts) = (outcome.cost().unwrap(), outcome.counts);
        assert_eq!(
            (cost, counts.expanded, counts.generated),
            expected,
            "{search:?}"
        );
    }
}

/// Korf's number 5, on which buckets grow large enough to be split twice in little memory.
const LARGER: &str = "4 7 14 13 10 3 9 12 11 5 6 15 1 2 8 0";

#[test]
fn neither_threads_nor_the_disk_change_the_path_or_a_count() {
    let folder = tempfile::tempdir().unwrap();
    let scratch = Scratch::new(folder.path(), 1 << 30);
    let search = Pem::astar(Direction::Forward);
    let (alone, little) = (on_board(&search, LARGER, 1, &Limits::default()), 6 << 20);
    assert!(alone.peak_bytes > 10 * little);
    let stopped = on_board(&search, LARGER, 1, &within(little)).status;
    assert_eq!(stopped, Status::Stopped(Limit::Memory));

    let spilling = search.spilling_to(scratch.clone());
    let spilled = on_board(&spilling, LARGER, 2, &within(little));
    assert!(spilled.peak_bytes <= little);
    assert_eq!(
        (spilled.status, spilled.counts),
        (alone.status, alone.counts)
    );

    let alone = on_board(&Pem::bae(), LARGER, 1, &Limits::default());
    let spilling = Pem::bae().spilling_to(scratch);
    for (threads, bytes) in [(3, u64::MAX), (1, little), (2, little)] {
        let other = on_board(&spilling, LARGER, threads, &within(bytes));
        assert_eq!((&other.status, other.counts), (&alone.status, alone.counts));
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn each_limit_ends_a_search_under_its_own_name() {
    let folder = tempfile::tempdir().unwrap();
    let ending = |folder: &std::path::Path, limits: &Limits| {
        let search = Pem::bae().spilling_to(Scratch::new(folder, 1 << 20));
        on_board(&search, LARGER, 2, limits).status
    };
    let little = within(6 << 20);
    assert_eq!(ending(folder.path(), &little), Status::Stopped(Limit::Disk));
    let missing = folder.path().join("missing");
    let Status::Failed(fault) = ending(&missing, &little) else {
        panic!("a missing folder is no limit");
    };
    assert_eq!(
        (fault.folder, fault.kind),
        (missing, std::io::ErrorKind::NotFound)
    );
    assert_eq!(
        ending(folder.path(), &within(1000)),
        Status::Stopped(Limit::Memory)
    );
    let mut hurried = Limits::default();
    hurried.time = Some(Duration::ZERO);
    assert_eq!(
        ending(folder.path(), &hurried),
        Status::Stopped(Limit::Time)
    );
}

#[test]
fn the_count_on_a_puzzle_is_that_of_astar() {
    for (direction, astar) in Direction::BOTH
        .into_iter()
        .zip([AStar::new(), AStar::reverse()])
    {
        let counted = on_board(
            &AStarNecessary::new(direction),
            KORF_9,
            2,
            &Limits::default(),
        );
        let searched = on_board(&astar, KORF_9, 1, &Limits::default());
        assert_eq!(counted.counts.necessary, searched.counts.necessary);
    }
}
