//! What the puzzles' heuristics state of themselves, on every state of small puzzles.

use std::collections::{HashMap, VecDeque};

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::pancake::{Pancake, WidePancake};
use halfway_graphs::puzzle::{Packing, Puzzle};
use halfway_graphs::tiles::{Tiles, WideTiles};
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Cost, Direction, Graph, Query, Seed};
use halfway_heuristics::pdb::{
    HanoiTables, PatternError, TilesOptions, TilesTables, TopSpinTables,
};
use halfway_heuristics::{BuildOptions, Cache, Gap, Heuristic, TileManhattan};

pub fn distances<G: Graph>(graph: &G, origin: G::State) -> HashMap<G::State, Cost> {
    let mut distances = HashMap::from([(origin, 0)]);
    let mut queue = VecDeque::from([(origin, 0)]);
    while let Some((state, distance)) = queue.pop_front() {
        graph.neighbours(state, Direction::Forward, |edge| {
            distances.entry(edge.to).or_insert_with(|| {
                queue.push_back((edge.to, distance + 1));
                distance + 1
            });
        });
    }
    distances
}

/// One query to the puzzle's goal, and one between two random states.
fn queries<P: Puzzle>(puzzle: &P) -> [Query<P::State>; 2] {
    let [a, start, goal] = [0, 1, 2].map(|number| puzzle.random_query(Seed(5), number).start);
    [puzzle.query(a), Query { start, goal }]
}

fn check_moves<G: Graph>(graph: &G, heuristic: &impl Heuristic<G::State>, state: G::State) {
    for direction in Direction::BOTH {
        let here = heuristic.estimate(state, direction);
        let around = heuristic.around(state, direction);
        let around_known = heuristic.around_known(state, here, direction);
        graph.neighbours(state, direction, |edge| {
            let there = heuristic.estimate(edge.to, direction);
            assert_eq!(around_known(edge), there);
            assert_eq!(around(edge), there);
            assert!(here <= there + edge.cost);
        });
    }
}

fn check_facts<P: Puzzle, H: Heuristic<P::State>>(puzzle: &P, make: impl Fn(Query<P::State>) -> H) {
    for query in queries(puzzle) {
        let heuristic = make(query);
        assert!(heuristic.facts().consistent);
        for direction in Direction::BOTH {
            let target = query.target(direction);
            for (state, distance) in distances(puzzle, target) {
                assert!(heuristic.estimate(state, direction) <= distance);
                check_moves(puzzle, &heuristic, state);
                if !heuristic.facts().between_any_states {
                    continue;
                }
                let between = heuristic.between(state, target);
                assert!(between <= distance && heuristic.between(target, state) <= distance);
                if direction == Direction::Forward {
                    assert_eq!(between, heuristic.estimate(state, direction));
                }
                puzzle.neighbours(state, direction, |edge| {
                    assert!(between <= heuristic.between(edge.to, target) + 1);
                });
            }
        }
    }
}

/// A pattern that leaves nothing out gives the distance itself.
fn check_exact<P: Puzzle, H: Heuristic<P::State>>(puzzle: &P, make: impl Fn(Query<P::State>) -> H) {
    for query in queries(puzzle) {
        let heuristic = make(query);
        for direction in Direction::BOTH {
            for (state, distance) in distances(puzzle, query.target(direction)) {
                assert_eq!(heuristic.estimate(state, direction), distance);
            }
        }
    }
}

#[test]
fn gap_keeps_its_facts() {
    let (narrow, wide) = (Pancake::<u64>::new(6), WidePancake::new(5));
    let (narrow, wide) = (narrow.unwrap(), wide.unwrap());
    for ignore in [0, 1, 2, 4, 6, usize::MAX] {
        check_facts(&narrow, |query| Gap::new(&narrow, ignore, query));
        check_facts(&wide, |query| Gap::new(&wide, ignore, query));
    }
}

#[test]
fn gap_follows_its_definition_on_full_stacks() {
    fn check<P: Packing>(puzzle: Pancake<P>, ignore: usize, query: Query<P>) {
        let (size, gap) = (puzzle.size(), Gap::new(&puzzle, ignore, query));
        for direction in Direction::BOTH {
            let (stack, target) = (query.origin(direction), query.target(direction));
            let rank = |at| (0..size).position(|place| target.item(place) == stack.item(at));
            let renamed: Vec<_> = (0..size).filter_map(rank).collect();
            let counted = |pair: &&[usize]| pair.iter().all(|&pancake| pancake >= ignore);
            let pairs = renamed.windows(2).filter(counted);
            let gaps = pairs.filter(|pair| pair[0].abs_diff(pair[1]) > 1).count();
            let expected = gaps + usize::from(renamed[size - 1] != size - 1);
            assert_eq!(gap.estimate(stack, direction), expected as Cost);
            check_moves(&puzzle, &gap, stack);
        }
    }
    let (narrow, wide) = (Pancake::<u64>::new(16), WidePancake::new(64));
    let (narrow, wide) = (narrow.unwrap(), wide.unwrap());
    for number in 0..40 {
        let ignore = number as usize % 5;
        check(narrow, ignore, narrow.random_query(Seed(2), number));
        check(wide, ignore, wide.random_query(Seed(2), number));
    }
}

#[test]
fn manhattan_distance_keeps_its_facts() {
    let narrow = Tiles::<u64>::new(3, 2).unwrap();
    check_facts(&narrow, |query| TileManhattan::new(&narrow, query));
    let wide = WideTiles::new(2, 3).unwrap();
    check_facts(&wide, |query| TileManhattan::new(&wide, query));

    let largest = WideTiles::new(5, 5).unwrap();
    for query in (0..50).map(|number| largest.random_query(Seed(3), number)) {
        let manhattan = TileManhattan::new(&largest, query);
        let forward = manhattan.estimate(query.start, Direction::Forward);
        assert_eq!(forward, manhattan.estimate(query.goal, Direction::Backward));
        assert_eq!(forward, manhattan.between(query.start, query.goal));
        check_moves(&largest, &manhattan, query.start);
    }
}

#[test]
fn hanoi_tables_keep_their_facts() {
    let puzzle = Hanoi::new(5).unwrap();
    for split in [&[3, 2][..], &[1, 4], &[2, 2, 1]] {
        let tables = HanoiTables::new(&puzzle, split).unwrap();
        check_facts(&puzzle, |query| tables.heuristic(query));
    }
    let whole = HanoiTables::new(&puzzle, &[5]).unwrap();
    check_exact(&puzzle, |query| whole.heuristic(query));
    assert_eq!(whole.preprocessing().bytes, 1024);
}

#[test]
fn a_split_begins_with_the_largest_disks() {
    let puzzle = Hanoi::new(5).unwrap();
    let query = puzzle.query(puzzle.parse_state("(0) 5 4 3 (3) 2 1").unwrap());
    let estimate = |split: &[usize]| {
        let heuristic = HanoiTables::new(&puzzle, split).unwrap().heuristic(query);
        heuristic.estimate(query.start, Direction::Forward)
    };
    assert_eq!((estimate(&[3, 2]), estimate(&[2, 3])), (5, 3 + 5));
}

#[test]
fn tile_tables_keep_their_facts() {
    let puzzle = Tiles::<u64>::new(3, 2).unwrap();
    for patterns in [vec![vec![1, 2, 5], vec![4, 3]], vec![vec![2, 4]]] {
        let tables = TilesTables::new(&puzzle, &patterns).unwrap();
        check_facts(&puzzle, |query| tables.heuristic(query));
    }
    let whole = TilesTables::new(&puzzle, &[vec![1, 2, 3, 4, 5]]).unwrap();
    check_exact(&puzzle, |query| whole.heuristic(query));
}

#[test]
fn tile_tables_dominate_manhattan_distance() {
    let puzzle = WideTiles::new(5, 5).unwrap();
    let pairs: Vec<_> = (0..12).map(|n| vec![2 * n + 1, 2 * n + 2]).collect();
    let tables = TilesTables::new(&puzzle, &pairs).unwrap();
    let mut gained = 0;
    for query in (0..20).map(|number| puzzle.random_query(Seed(4), number)) {
        let (pdb, manhattan) = (tables.heuristic(query), TileManhattan::new(&puzzle, query));
        let ours = pdb.estimate(query.start, Direction::Forward);
        let theirs = manhattan.estimate(query.start, Direction::Forward);
        gained += ours.checked_sub(theirs).unwrap();
        check_moves(&puzzle, &pdb, query.start);
    }
    assert!(gained > 0);
}

#[test]
fn topspin_tables_keep_their_facts() {
    for (size, turnstile) in [(6, 4), (7, 4), (7, 3), (6, 3)] {
        let puzzle = TopSpin::new(size, turnstile).unwrap();
        for disks in [2, 4] {
            let tables = TopSpinTables::new(&puzzle, disks).unwrap();
            check_facts(&puzzle, |query| tables.heuristic(query));
        }
        let whole = TopSpinTables::new(&puzzle, size).unwrap();
        check_exact(&puzzle, |query| whole.heuristic(query));
    }
}

#[test]
fn bad_patterns_are_refused_before_anything_is_built() {
    use PatternError::{DiskCount, Empty, NoSuchTile, TileTwice, TooLarge, WrongSum};

    let hanoi = |split: &[usize]| HanoiTables::check(&Hanoi::new(32).unwrap(), split).unwrap_err();
    assert_eq!((hanoi(&[]), hanoi(&[32, 0])), (Empty, Empty));
    assert_eq!((hanoi(&[32]), hanoi(&[16, 16])), (TooLarge, TooLarge));
    assert!(matches!(hanoi(&[10, 2]), WrongSum { found: 12, .. }));
    assert!(matches!(hanoi(&[usize::MAX, 33]), WrongSum { .. }));

    let puzzle = Tiles::<u64>::new(4, 4).unwrap();
    let kind = TilesOptions::default();
    let tiles = |patterns: &[Vec<usize>]| TilesTables::check(&puzzle, patterns, kind).unwrap_err();
    assert_eq!(tiles(&[vec![1, 2], vec![2]]), TileTwice(2));
    assert_eq!(tiles(&[vec![0]]), NoSuchTile { tile: 0, last: 15 });
    assert_eq!(tiles(&[(1..16).collect()]), TooLarge);

    let topspin = |disks| TopSpinTables::check(&TopSpin::new(16, 4).unwrap(), disks).unwrap_err();
    assert_eq!(topspin(1), DiskCount { found: 1, size: 16 });
    assert_eq!(topspin(16), TooLarge);
}

#[test]
fn the_cache_tells_similar_puzzles_apart() {
    let folder = tempfile::tempdir().unwrap();
    let (kind, mut options) = (TilesOptions::default(), BuildOptions::default());
    options.cache = Cache::in_folder(folder.path());
    for is_second_time in [false, true] {
        for (width, height) in [(3, 2), (2, 3)] {
            let puzzle = Tiles::<u64>::new(width, height).unwrap();
            let tables =
                TilesTables::build(&puzzle, &[vec![1, 2, 3, 4, 5]], kind, &options).unwrap();
            assert_eq!(tables.preprocessing().cached, is_second_time);
            check_exact(&puzzle, |query| tables.heuristic(query));
        }
        for turnstile in [2, 4] {
            let puzzle = TopSpin::new(6, turnstile).unwrap();
            let tables = TopSpinTables::build(&puzzle, 6, &options).unwrap();
            assert_eq!(tables.preprocessing().cached, is_second_time);
            check_exact(&puzzle, |query| tables.heuristic(query));
        }
        let puzzle = Hanoi::new(5).unwrap();
        let tables = HanoiTables::build(&puzzle, &[3, 2], &options).unwrap();
        let took = tables.preprocessing();
        assert_eq!((took.cached, took.bytes), (is_second_time, 64 + 16));
        check_facts(&puzzle, |query| tables.heuristic(query));
    }
}
