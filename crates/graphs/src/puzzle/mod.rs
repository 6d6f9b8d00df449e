//! What the puzzles share: one goal, a notation for states, and lists of instances.

mod list;
pub(crate) mod notation;
mod packing;

pub use list::{Instance, MAX_INSTANCES, read_instances};
pub use notation::StateError;
pub use packing::{Bytes, Packing, Word};

use std::ops::RangeInclusive;

use crate::{Graph, Query, Seed, Stream};

/// A graph whose instances differ only in their start.
pub trait Puzzle: Graph {
    /// The solved state.
    fn goal(&self) -> Self::State;

    /// One of the states from which the goal can be reached, each as likely as any other.
    fn random_state(&self, stream: &mut Stream) -> Self::State;

    /// Reads a state as [`display`](Self::display) writes it. Commas and brackets may set off a
    /// list of numbers.
    ///
    /// # Errors
    /// If `text` is no state of this puzzle, or one from which the goal cannot be reached.
    fn parse_state(&self, text: &str) -> Result<Self::State, StateError>;

    /// Writes a state as instance files have it.
    fn display(&self, state: Self::State) -> String;

    /// The query from `start` to the goal.
    fn query(&self, start: Self::State) -> Query<Self::State> {
        Query {
            start,
            goal: self.goal(),
        }
    }

    /// The random instance that has this `number` under `seed`.
    fn random_query(&self, seed: Seed, number: u32) -> Query<Self::State> {
        self.query(self.random_state(&mut seed.instance(number)))
    }
}

/// A puzzle was asked for in a size that it does not come in.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{what} must be from {} to {}, not {found}", allowed.start(), allowed.end())]
pub struct SizeError {
    what: &'static str,
    allowed: RangeInclusive<usize>,
    found: usize,
}

pub(crate) fn check_size(
    what: &'static str,
    found: usize,
    allowed: RangeInclusive<usize>,
) -> Result<(), SizeError> {
    if allowed.contains(&found) {
        return Ok(());
    }
    Err(SizeError {
        what,
        allowed,
        found,
    })
}

/// 0, 1, 2 and so on, below `size`.
pub(crate) fn identity(size: usize) -> Vec<u8> {
    (0..size as u8).collect()
}
