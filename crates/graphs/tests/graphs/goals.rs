//! Puzzles with other goals than their usual one.

use std::collections::HashSet;

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::{Packing, Puzzle, StateError};
use halfway_graphs::tiles::Tiles;
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Direction, Seed};

/// Just the states that moves join to the goal are read, and all of them are drawn.
fn check_goal<P: Puzzle>(usual: &P, goal: &str, every_state: &[String]) {
    let puzzle = usual.with_goal(goal).unwrap();
    assert_eq!(puzzle.display(puzzle.goal()), goal);
    let (mut joined, mut stack) = (HashSet::new(), vec![puzzle.goal()]);
    while let Some(state) = stack.pop() {
        if joined.insert(state) {
            puzzle.neighbours(state, Direction::Backward, |edge| stack.push(edge.to));
        }
    }
    let read = (every_state.iter()).filter_map(|text| puzzle.parse_state(text).ok());
    assert_eq!(read.collect::<HashSet<_>>(), joined);
    let drawn = (0..20 * joined.len() as u32).map(|n| puzzle.random_query(Seed(1), n).start);
    assert_eq!(drawn.collect::<HashSet<_>>(), joined);
}

fn permutations(size: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    for _ in 0..size {
        let longer = |start: &String| -> Vec<String> {
            let unused = (0..size).filter(|item| !start.contains(&item.to_string()));
            unused.map(|item| format!("{start} {item}")).collect()
        };
        all = all.iter().flat_map(longer).collect();
    }
    all
}

#[test]
fn what_can_be_solved_follows_the_goal() {
    let tiles = Tiles::<u64>::new(3, 2).unwrap();
    for goal in ["1 2 3 4 5 0", "0 2 1 3 4 5", "5 0 4 3 2 1"] {
        check_goal(&tiles, goal, &permutations(6));
    }
    for (size, turnstile, goal) in [(6, 3, "0 3 1 2 5 4"), (5, 4, "0 2 1 3 4")] {
        let ring = TopSpin::new(size, turnstile).unwrap();
        check_goal(&ring, goal, &permutations(size));
    }
    let stack = Pancake::<u64>::new(4).unwrap();
    check_goal(&stack, "3 1 2 0", &permutations(4));
    let tower = Hanoi::new(3).unwrap();
    let towers: Vec<_> = (0..64).map(|state| tower.display(state)).collect();
    check_goal(&tower, "(0) 3 1 (1) 2 (2) (3)", &towers);
}

#[test]
fn the_usual_goals_of_tiles_have_names() {
    let tiles = Tiles::<u64>::new(2, 2).unwrap();
    let goal = |text| tiles.with_goal(text).map(|other| other.goal().unpack(4));
    assert_eq!(goal("blank-last"), Ok(vec![1, 2, 3, 0]));
    assert_eq!(goal("blank-first"), Ok(vec![0, 1, 2, 3]));
    let unknown = goal("last").unwrap_err().to_string();
    assert!(unknown.contains("`blank-first` and `blank-last`"));
    assert!(matches!(goal("1 2 0"), Err(StateError::WrongCount { .. })));
}
