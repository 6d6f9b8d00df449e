//! The puzzles' heuristics lead to whichever goal the puzzle is given.

use std::collections::{HashMap, VecDeque};

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::tiles::Tiles;
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Cost, Direction, Query, Seed};
use halfway_heuristics::pdb::{HanoiTables, TilesTables, TopSpinTables};
use halfway_heuristics::{Gap, Heuristic, TileManhattan};

/// Checks that no estimate is too high, and gives the most by which one falls short.
fn shortfall<P: Puzzle, H: Heuristic<P::State>>(
    puzzle: &P,
    make: impl Fn(Query<P::State>) -> H,
) -> Cost {
    let heuristic = make(puzzle.random_query(Seed(1), 0));
    let (mut distances, mut queue) = (HashMap::new(), VecDeque::from([(puzzle.goal(), 0)]));
    while let Some((state, distance)) = queue.pop_front() {
        distances.entry(state).or_insert_with(|| {
            puzzle.neighbours(state, Direction::Backward, |edge| {
                queue.push_back((edge.to, distance + 1));
            });
            distance
        });
    }
    let short = |(state, distance): (_, Cost)| {
        let estimate = heuristic.estimate(state, Direction::Forward);
        distance.checked_sub(estimate).expect("it overestimates")
    };
    distances.into_iter().map(short).max().unwrap()
}

#[test]
fn heuristics_honour_any_goal() {
    let stack = Pancake::<u64>::new(5).unwrap();
    let stack = stack.with_goal("3 0 4 1 2").unwrap();
    assert!(shortfall(&stack, |query| Gap::new(&stack, 0, query)) <= 2);

    // A pattern of all the pieces gives the distance itself.
    for goal in ["blank-last", "2 0 1 3 5 4"] {
        let tiles = Tiles::<u64>::new(3, 2).unwrap().with_goal(goal).unwrap();
        shortfall(&tiles, |query| TileManhattan::new(&tiles, query));
        let tables = TilesTables::new(&tiles, &[vec![1, 2, 3, 4, 5]]).unwrap();
        assert_eq!(shortfall(&tiles, |query| tables.heuristic(query)), 0);
    }
    let tower = Hanoi::new(4).unwrap().with_goal("(0) 4 1 (2) 3 2").unwrap();
    let tables = HanoiTables::new(&tower, &[4]).unwrap();
    assert_eq!(shortfall(&tower, |query| tables.heuristic(query)), 0);
    let ring = TopSpin::new(6, 3)
        .unwrap()
        .with_goal("0 3 1 2 5 4")
        .unwrap();
    let tables = TopSpinTables::new(&ring, 6).unwrap();
    assert_eq!(shortfall(&ring, |query| tables.heuristic(query)), 0);
}
