//! Tile tables of every kind, against their definitions and on every state of the 8-puzzle.

use std::collections::{HashMap, VecDeque};

use halfway_graphs::puzzle::{Packing, Puzzle, Word};
use halfway_graphs::tiles::Tiles;
use halfway_graphs::{Cost, Direction, Graph, MemoryBudget, Query, Seed};
use halfway_heuristics::pdb::{Blank, PatternError, TilesOptions, TilesTables};
use halfway_heuristics::{BuildOptions, Cache, Heuristic, PathEstimates};

use crate::puzzles::distances;

const KINDS: [Blank; 3] = [Blank::Ignore, Blank::Least, Blank::Region];

fn options(blank: Blank, reflect: bool) -> TilesOptions {
    let mut options = TilesOptions::default();
    (options.blank, options.reflect) = (blank, reflect);
    options
}

fn tables<W: Word>(
    puzzle: &Tiles<W>,
    patterns: &[Vec<usize>],
    blank: Blank,
    reflect: bool,
) -> TilesTables<W> {
    TilesTables::build(
        puzzle,
        patterns,
        options(blank, reflect),
        &BuildOptions::default(),
    )
    .unwrap()
}

fn eight_puzzle() -> (Tiles, [Vec<usize>; 2]) {
    let patterns = [vec![1, 2, 4, 5, 8], vec![3, 6, 7]];
    (Tiles::new(3, 3).unwrap(), patterns)
}

/// The first random query whose start has its blank in `cell`.
fn with_blank_in(puzzle: &Tiles, cell: usize) -> Query<u64> {
    let mut queries = (0..1000).map(|number| puzzle.random_query(Seed(7), number));
    queries
        .find(|query| query.start.first_zero() == cell)
        .unwrap()
}

#[test]
fn every_kind_keeps_its_facts_on_every_state_of_the_8_puzzle() {
    let (puzzle, patterns) = eight_puzzle();
    let targets = [
        (Direction::Forward, 0),
        (Direction::Backward, 8),
        (Direction::Backward, 5),
        (Direction::Backward, 4),
    ];
    for (direction, blank_cell) in targets {
        let query = with_blank_in(&puzzle, blank_cell);
        let distances = distances(&puzzle, query.target(direction));
        assert_eq!(distances.len(), 181_440);
        for (blank, reflect) in KINDS
            .into_iter()
            .flat_map(|kind| [(kind, false), (kind, true)])
        {
            let heuristic = tables(&puzzle, &patterns, blank, reflect).heuristic(query);
            let mut is_consistent = true;
            for (&state, &distance) in &distances {
                let here = heuristic.estimate(state, direction);
                assert!(here <= distance);
                let around = heuristic.around(state, direction);
                puzzle.neighbours(state, direction, |edge| {
                    is_consistent &= here <= around(edge) + 1;
                });
            }
            assert_eq!(is_consistent, heuristic.facts().consistent, "{blank:?}");
        }
    }
}

/// The board with each tile outside the pattern called 15.
fn seen_by(pattern: &[usize], board: u64, cells: usize) -> u64 {
    let keep = |tile: u8| tile == 0 || pattern.contains(&tile.into());
    let tiles = board.unpack(cells).into_iter();
    u64::pack(
        &tiles
            .map(|tile| if keep(tile) { tile } else { 15 })
            .collect::<Vec<_>>(),
    )
}

/// The definition: a search with the blank's own cell, in which only the pattern's moves cost.
fn by_definition(puzzle: &Tiles, pattern: &[usize]) -> HashMap<u64, Cost> {
    let mut distances = HashMap::new();
    let mut queue = VecDeque::from([(seen_by(pattern, puzzle.goal(), puzzle.cells()), 0)]);
    while let Some((board, distance)) = queue.pop_front() {
        if distances.contains_key(&board) {
            continue;
        }
        distances.insert(board, distance);
        puzzle.neighbours(board, Direction::Forward, |edge| {
            match board.item(edge.to.first_zero()) {
                15 => queue.push_front((edge.to, distance)),
                _ => queue.push_back((edge.to, distance + 1)),
            }
        });
    }
    distances
}

#[test]
fn tables_that_follow_the_blank_equal_their_definition() {
    let boards = [(3, 3), (4, 3), (2, 5), (5, 2)];
    for ((width, height), pattern) in boards.into_iter().zip([
        vec![8, 1, 3, 4, 6],
        vec![1, 4, 6, 11],
        vec![2, 3, 9],
        vec![1, 2, 3, 5, 7],
    ]) {
        let puzzle: Tiles = Tiles::new(width, height).unwrap();
        let (cells, exact) = (puzzle.cells(), by_definition(&puzzle, &pattern));
        let [least, region] = [Blank::Least, Blank::Region].map(|blank| {
            let tables = tables(&puzzle, std::slice::from_ref(&pattern), blank, false);
            tables.heuristic(puzzle.query(puzzle.goal()))
        });
        for number in 0..2000 {
            let board = puzzle.random_query(Seed(1), number).start;
            let seen = seen_by(&pattern, board, cells);
            assert_eq!(region.estimate(board, Direction::Forward), exact[&seen]);
            let others = (0..cells).filter(|&cell| seen.item(cell) == 15);
            let moved = others.map(|cell| seen.slide(cell, seen.first_zero()));
            let lowest = moved
                .chain([seen])
                .filter_map(|seen| exact.get(&seen))
                .min();
            assert_eq!(Some(&least.estimate(board, Direction::Forward)), lowest);
        }
    }
}

#[test]
fn each_kind_is_stronger_than_the_last_and_reflection_is_the_mirror_image() {
    let (puzzle, patterns) = eight_puzzle();
    let query = puzzle.query(puzzle.goal());
    let heuristics = KINDS.map(|blank| {
        [false, true].map(|reflect| tables(&puzzle, &patterns, blank, reflect).heuristic(query))
    });
    let mirror = |cell: usize| cell % 3 * 3 + cell / 3;
    let mut totals = [0; 3];
    for board in (0..2000).map(|number| puzzle.random_query(Seed(2), number).start) {
        let image: Vec<_> = (0..9)
            .map(|at| mirror(board.item(mirror(at))) as u8)
            .collect();
        let mut weaker = 0;
        for ([plain, reflected], total) in heuristics.iter().zip(&mut totals) {
            let [own, mirrored] =
                [board, u64::pack(&image)].map(|board| plain.estimate(board, Direction::Forward));
            assert_eq!(
                reflected.estimate(board, Direction::Forward),
                own.max(mirrored)
            );
            assert!(own >= weaker);
            (weaker, *total) = (own, *total + own);
        }
    }
    assert!(totals[0] < totals[1] && totals[1] < totals[2]);
}

#[test]
fn estimates_move_by_move_equal_those_from_scratch() {
    fn check<W: Word>(width: usize, height: usize, patterns: &[Vec<usize>]) {
        let puzzle = Tiles::<W>::new(width, height).unwrap();
        for (blank, number) in KINDS.into_iter().cycle().zip(0..9) {
            let query = puzzle.random_query(Seed(3), number);
            let heuristic = tables(&puzzle, patterns, blank, width == height).heuristic(query);
            for direction in Direction::BOTH {
                assert_eq!(heuristic.estimate(query.target(direction), direction), 0);
                let (mut notes, mut path) = (heuristic.along_path(direction), vec![query.start]);
                for step in 0..300 {
                    let (depth, board) = (path.len() - 1, path[path.len() - 1]);
                    let along = notes.around(depth, board, heuristic.estimate(board, direction));
                    let (around, mut next) = (heuristic.around(board, direction), Vec::new());
                    puzzle.neighbours(board, direction, |edge| {
                        let expected = heuristic.estimate(edge.to, direction);
                        assert_eq!((along(edge), around(edge)), (expected, expected));
                        next.push(edge.to);
                    });
                    if step % 7 == 6 {
                        path.truncate(path.len() - 2);
                    } else {
                        path.push(next[step * step / 5 % next.len()]);
                    }
                }
            }
        }
    }
    check::<u64>(
        4,
        4,
        &[vec![1, 2, 5, 6], vec![3, 4, 15], vec![8, 9, 12, 13]],
    );
    check::<u64>(3, 3, &[vec![1, 2, 3, 4, 5, 6, 7], vec![8]]);
    check::<u128>(5, 5, &[vec![1, 2, 5], vec![6, 10, 24], vec![7, 11]]);
    check::<u128>(12, 2, &(1..24).map(|tile| vec![tile]).collect::<Vec<_>>());
}

#[test]
fn tables_serve_any_goal_and_reflection_is_refused_where_it_has_no_mirror() {
    let patterns = [vec![1, 2, 3, 4], vec![5, 6, 7, 8]];
    for goal in [
        "1 2 3 4 5 6 7 8 0",
        "1 2 3 8 0 4 7 6 5",
        "2 1 0 3 4 5 6 7 8",
    ] {
        let puzzle = eight_puzzle().0.with_goal(goal).unwrap();
        let query = puzzle.random_query(Seed(4), 0);
        let heuristic = tables(&puzzle, &patterns, Blank::Region, true).heuristic(query);
        for (board, distance) in distances(&puzzle, query.goal) {
            let estimate = heuristic.estimate(board, Direction::Forward);
            assert!(estimate <= distance && (estimate > 0 || distance == 0));
        }
    }
    let on_an_edge = "1 0 2 3 4 5 6 7 8 9 10 11 12 13 14 15";
    let square: Tiles = Tiles::new(4, 4).unwrap();
    for puzzle in [
        square.with_goal(on_an_edge).unwrap(),
        Tiles::new(4, 3).unwrap(),
    ] {
        let checked = TilesTables::check(&puzzle, &patterns, options(Blank::Least, true));
        assert_eq!(checked, Err(PatternError::NoMirror));
    }
}

#[test]
fn the_standard_patterns_are_accepted_and_larger_ones_are_not() {
    let check = |width, height, patterns: &[Vec<usize>], blank| {
        let puzzle = Tiles::<u128>::new(width, height).unwrap();
        TilesTables::check(&puzzle, patterns, options(blank, false))
    };
    let seven_eight = [(1..8).collect(), (8..16).collect()];
    assert_eq!(check(4, 4, &seven_eight, Blank::Region), Ok(()));
    let nine = [(1..10).collect()];
    assert_eq!(check(4, 4, &nine, Blank::Least), Ok(()));
    assert_eq!(
        check(4, 4, &nine, Blank::Region),
        Err(PatternError::TooLarge)
    );
    let too_many = Err(PatternError::TooManyTiles { most: 9 });
    assert_eq!(check(4, 3, &[(1..11).collect()], Blank::Least), too_many);
    assert_eq!(
        check(5, 5, &[(1..25).collect()], Blank::Least),
        Err(PatternError::TooLarge)
    );
}

#[test]
fn a_few_cached_tables_serve_every_start_and_a_damaged_one_is_built_again() {
    let (puzzle, patterns) = eight_puzzle();
    let folder = tempfile::tempdir().unwrap();
    let mut build = BuildOptions::default();
    build.cache = Cache::in_folder(folder.path());
    let files = || {
        folder
            .path()
            .read_dir()
            .unwrap()
            .map(|file| file.unwrap().path())
    };
    let estimates = |blank| {
        let tables = TilesTables::build(&puzzle, &patterns, options(blank, false), &build);
        let tables = tables.unwrap();
        let queries = (0..100).map(|number| puzzle.random_query(Seed(5), number));
        let backward = |query| {
            tables
                .heuristic(query)
                .estimate(puzzle.goal(), Direction::Backward)
        };
        (
            queries.map(backward).collect::<Vec<_>>(),
            tables.preprocessing().cached,
        )
    };
    let (built, was_cached) = estimates(Blank::Region);
    assert!(!was_cached && files().count() <= 3 * patterns.len());
    assert_eq!(estimates(Blank::Region), (built.clone(), true));
    for file in files() {
        let mut bytes = std::fs::read(&file).unwrap();
        bytes[100] ^= 1;
        std::fs::write(file, bytes).unwrap();
    }
    assert_eq!(estimates(Blank::Region), (built, false));
    assert!(!estimates(Blank::Least).1);
}

#[test]
fn tables_both_ways_are_built_at_once_or_refused_by_the_budget() {
    let (puzzle, patterns) = eight_puzzle();
    let (mut options, mut build) = (options(Blank::Region, false), BuildOptions::default());
    options.both_ways = true;
    let both = TilesTables::build(&puzzle, &patterns, options, &build).unwrap();
    let bytes = both.preprocessing().bytes;
    for cell in 0..9 {
        both.heuristic(with_blank_in(&puzzle, cell))
            .prepare(Direction::Backward);
    }
    assert_eq!(
        (both.preprocessing().bytes, both.bytes_per_query()),
        (bytes, 0)
    );

    build.budget = MemoryBudget::new(bytes);
    let refused = TilesTables::build(&puzzle, &patterns, options, &build);
    assert!(matches!(
        refused,
        Err(halfway_heuristics::BuildError::OverBudget(_))
    ));
}
