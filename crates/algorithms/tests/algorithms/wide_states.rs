//! States of more than two words are stored apart from their labels.

use halfway_algorithms::{Bae, Counts, Problem, Search};
use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::{Bytes, Packing, Puzzle};
use halfway_graphs::{Cost, Seed};
use halfway_heuristics::Gap;

fn solve<P: Packing>(instance: u32) -> (Option<Cost>, Counts) {
    let puzzle = Pancake::<P>::new(12).unwrap();
    let query = puzzle.query(puzzle.random_state(&mut Seed(1).instance(instance)));
    let gap = Gap::new(&puzzle, 4, query);
    let outcome = Bae::default()
        .solve(Problem::new(&puzzle, &gap, query))
        .unwrap();
    (outcome.cost(), outcome.counts)
}

#[test]
fn they_give_the_counts_of_narrow_ones() {
    let wide = [0, 1, 2].map(solve::<Bytes>);
    assert_eq!(wide, [0, 1, 2].map(solve::<u64>));
    assert!(wide.iter().any(|(_, counts)| counts.stored > 10_000));
}
