//! The instances of Wilt and Ruml (2013).
//!
//! The first author's program draws them with Java's generator, one from each seed, so they need no
//! files. An instance's number is its seed.

mod cities;
mod java_random;

pub use cities::Cities;

use crate::Query;
use crate::hanoi::Hanoi;
use crate::puzzle::Puzzle;
use java_random::JavaRandom;

/// How many instances there are of each domain.
pub const INSTANCES: u32 = 100;

/// The tower that the author's generator makes of `seed`. With 14 disks, the first [`INSTANCES`]
/// come close to the printed figures, but are not known to be the paper's own.
pub fn hanoi_query(puzzle: Hanoi, seed: u32) -> Query<u64> {
    let mut random = JavaRandom::new(seed);
    // His goal is on peg 0 and ours on peg 3, so the pegs are numbered from the other end.
    let largest_first = (0..puzzle.disks()).map(|_| u64::from(3 - random.below(4)));
    puzzle.query(largest_first.fold(0, |state, peg| state << 2 | peg))
}
