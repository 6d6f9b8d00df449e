//! The puzzles' moves, generators and instance sets.

use std::collections::{HashMap, HashSet};

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::pancake::{Pancake, WidePancake};
use halfway_graphs::puzzle::{Bytes, Packing, Puzzle, StateError};
use halfway_graphs::tiles::{Slide, Tiles, WideTiles};
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Cost, Direction, Edge, Graph, Seed, siag2023};

fn edges<G: Graph>(graph: &G, state: G::State, direction: Direction) -> Vec<Edge<G::State>> {
    let mut edges = Vec::new();
    graph.neighbours(state, direction, |edge| edges.push(edge));
    edges
}

fn distances<P: Puzzle>(puzzle: &P) -> HashMap<P::State, Cost> {
    let mut distances = HashMap::from([(puzzle.goal(), 0)]);
    let mut queue = std::collections::VecDeque::from([(puzzle.goal(), 0)]);
    while let Some((state, distance)) = queue.pop_front() {
        for edge in edges(puzzle, state, Direction::Backward) {
            distances.entry(edge.to).or_insert_with(|| {
                queue.push_back((edge.to, distance + 1));
                distance + 1
            });
        }
    }
    distances
}

fn samples<P: Puzzle>(puzzle: &P, count: u32) -> Vec<P::State> {
    let start = |number| puzzle.random_query(Seed(1), number).start;
    (0..count).map(start).collect()
}

/// Every move can be made the other way round, and every state reads back as it was written.
fn check_states<P: Puzzle>(puzzle: &P, states: impl IntoIterator<Item = P::State>) {
    for state in states {
        assert_eq!(puzzle.parse_state(&puzzle.display(state)), Ok(state));
        for direction in Direction::BOTH {
            for edge in edges(puzzle, state, direction) {
                assert_eq!(edge.cost, 1);
                let back = edges(puzzle, edge.to, direction.opposite());
                assert!(back.iter().any(|back| back.to == state));
            }
        }
    }
}

fn check_space<P: Puzzle>(puzzle: &P, states: usize, radius: Cost) {
    let distances = distances(puzzle);
    assert_eq!(distances.len(), states);
    assert_eq!(distances.values().max(), Some(&radius));
    check_states(puzzle, distances.into_keys());
}

#[test]
fn small_puzzles_have_their_known_sizes_and_radii() {
    check_space(&Pancake::<u64>::new(2).unwrap(), 2, 1);
    check_space(&Pancake::<u64>::new(6).unwrap(), 720, 7);
    check_space(&Pancake::<u128>::new(6).unwrap(), 720, 7);
    check_space(&WidePancake::new(6).unwrap(), 720, 7);
    check_space(&Tiles::<u64>::new(2, 2).unwrap(), 12, 6);
    check_space(&Tiles::<u64>::new(3, 2).unwrap(), 360, 21);
    check_space(&WideTiles::new(2, 3).unwrap(), 360, 21);
    check_space(&Hanoi::new(1).unwrap(), 4, 1);
    check_space(&Hanoi::new(5).unwrap(), 1024, 13);
}

#[test]
fn the_largest_puzzles_keep_the_same_rules() {
    fn check<P: Puzzle>(puzzle: &P) {
        check_states(puzzle, samples(puzzle, 20));
        check_states(puzzle, [puzzle.goal()]);
    }
    check(&Pancake::<u64>::new(16).unwrap());
    check(&WidePancake::new(64).unwrap());
    check(&Tiles::<u64>::new(4, 4).unwrap());
    check(&WideTiles::new(5, 5).unwrap());
    check(&WideTiles::new(12, 2).unwrap());
    check(&Hanoi::new(32).unwrap());
    check(&TopSpin::new(14, 4).unwrap());
    check(&TopSpin::new(16, 15).unwrap());
}

#[test]
fn sizes_beyond_a_state_are_refused() {
    let error = Pancake::<u64>::new(17).unwrap_err().to_string();
    assert_eq!(error, "the number of pancakes must be from 2 to 16, not 17");
    assert!(WidePancake::new(65).is_err() && WidePancake::new(1).is_err());
    assert!(Tiles::<u64>::new(5, 4).is_err() && Tiles::<u64>::new(1, 8).is_err());
    assert!(WideTiles::new(usize::MAX, usize::MAX).is_err());
    assert!(Hanoi::new(0).is_err() && Hanoi::new(33).is_err());
    assert!(TopSpin::new(17, 4).is_err() && TopSpin::new(6, 6).is_err());
    assert!(TopSpin::new(0, 0).is_err());
}

#[test]
fn a_flip_reverses_as_many_pancakes_as_its_action_says() {
    fn check<P: Packing>() {
        let size = P::CAPACITY;
        let puzzle = Pancake::<P>::new(size).unwrap();
        for stack in samples(&puzzle, 5) {
            let flips = edges(&puzzle, stack, Direction::Forward);
            assert_eq!(flips.len(), size - 1);
            for edge in flips {
                let mut expected = stack.unpack(size);
                expected[..edge.action as usize].reverse();
                assert_eq!(edge.to.unpack(size), expected);
            }
        }
    }
    check::<u64>();
    check::<u128>();
    check::<Bytes>();
}

#[test]
fn a_slide_moves_the_tile_that_its_action_names() {
    let puzzle = WideTiles::new(5, 5).unwrap();
    for board in samples(&puzzle, 100) {
        for edge in edges(&puzzle, board, Direction::Forward) {
            let Slide { tile, from, to } = Slide::of(&edge);
            assert_eq!((board.item(from), board.item(to)), (tile, 0));
            assert_eq!((edge.to.item(from), edge.to.item(to)), (0, tile));
            assert_eq!(puzzle.distance(from, to), 1);
        }
    }
}

#[test]
fn hanoi_moves_are_those_of_the_rules() {
    let puzzle = Hanoi::new(4).unwrap();
    for state in 0..256_u64 {
        let peg = |disk: u64| state >> (2 * disk) & 3;
        let mut expected = Vec::new();
        for (disk, to) in (0..4).flat_map(|disk| (0..4).map(move |to| (disk, to))) {
            let blocked = (0..disk).any(|smaller| [peg(disk), to].contains(&peg(smaller)));
            if to != peg(disk) && !blocked {
                expected.push(state ^ (peg(disk) ^ to) << (2 * disk));
            }
        }
        let moves = edges(&puzzle, state, Direction::Forward);
        let mut found: Vec<_> = moves.iter().map(|edge| edge.to).collect();
        expected.sort_unstable();
        found.sort_unstable();
        assert_eq!(found, expected);
    }
    assert_eq!(Hanoi::new(12).unwrap().index_bound(), Some(1 << 24));
    assert_eq!(Hanoi::new(13).unwrap().index_bound(), None);
}

fn permutations(size: u8) -> Vec<Vec<u8>> {
    (0..size).fold(vec![vec![]], |shorter, item| {
        let inserted = |list: &Vec<u8>, at| [&list[..at], &[item], &list[at..]].concat();
        let places = 0..=usize::from(item);
        places
            .flat_map(|at| shorter.iter().map(move |list| inserted(list, at)))
            .collect()
    })
}

/// The reader takes just the states that reach the goal, and the generator gives only those.
fn check_solvability<P: Puzzle<State = u64>>(puzzle: &P, size: u8) {
    let reachable: HashSet<_> = distances(puzzle).into_keys().collect();
    let mut accepted = HashSet::new();
    for list in permutations(size) {
        match puzzle.parse_state(&format!("{list:?}")) {
            Ok(state) => _ = accepted.insert(state),
            Err(error) => assert_eq!(error, StateError::Unsolvable),
        }
    }
    assert_eq!(accepted, reachable);
    let drawn: HashSet<_> = samples(puzzle, 600).into_iter().collect();
    assert!(drawn.is_subset(&reachable));
    assert!(reachable.len() > 30 || drawn == reachable);
}

#[test]
fn solvable_states_are_told_from_the_rest() {
    for (width, height) in [(2, 2), (3, 2), (2, 3)] {
        let puzzle = Tiles::<u64>::new(width, height).unwrap();
        check_solvability(&puzzle, puzzle.cells() as u8);
    }
    for size in 3..=7 {
        for turnstile in 2..size {
            let puzzle = TopSpin::new(size, turnstile).unwrap();
            check_solvability(&puzzle, size as u8);
            check_states(&puzzle, distances(&puzzle).into_keys());
        }
    }
}

#[test]
fn a_turnstile_of_four_can_exchange_two_disks_on_even_rings_only() {
    for size in 8..=16 {
        let mut ring: Vec<_> = (0..size).collect();
        ring.swap(1, 2);
        let state = TopSpin::new(size, 4)
            .unwrap()
            .parse_state(&format!("{ring:?}"));
        assert_eq!(state.is_ok(), size % 2 == 0, "{size} disks");
    }
}

#[test]
fn the_sets_of_siag_et_al_begin_as_in_their_program() {
    let pancake = Pancake::<u64>::new(14).unwrap();
    let first = siag2023::pancake_queries(pancake).next().unwrap();
    let stack = "2 9 13 6 3 4 10 8 5 11 7 1 12 0";
    assert_eq!(pancake.display(first.start), stack);

    let hanoi = Hanoi::new(12).unwrap();
    let first = siag2023::hanoi_queries(hanoi).next().unwrap();
    let tower = "(0) 4 1 (1) 11 10 7 (2) 8 3 2 (3) 12 9 6 5";
    assert_eq!(hanoi.display(first.start), tower);

    let colorado = siag2023::road_query(435_666, 0);
    assert_eq!((colorado.start, colorado.goal), (341_170, 347_853));
}

#[test]
fn the_rules_of_siag_et_al_cope_with_tiny_inputs() {
    for number in 0..100 {
        let query = siag2023::road_query(2, number);
        assert!((1..=2).contains(&query.start) && (1..=2).contains(&query.goal));
    }
    let rows = |count| siag2023::scenario_rows(count).collect::<Vec<_>>();
    assert_eq!(rows(3), [0, 1, 2]);
    assert_eq!(rows(130)[..3], [0, 5, 11]);
    assert_eq!(rows(130).len(), 22);
}
