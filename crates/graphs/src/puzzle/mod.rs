//! What the puzzles share: one goal, a notation for states, and lists of instances.

mod list;
pub(crate) mod notation;
mod packing;

pub use list::{Instance, read_list};
pub use notation::StateError;
pub use packing::{Bytes, Packing, Word};

use std::ops::RangeInclusive;

use crate::{Graph, Query, Seed, Stream};

/// A graph whose instances differ only in their start.
pub trait Puzzle: Graph {
    /// The solved state.
    fn goal(&self) -> Self::State;

    /// The same puzzle with another goal: a state as [`display`](Self::display) writes it, or one
    /// of the [`named_goals`](Self::named_goals).
    ///
    /// # Errors
    /// If `text` is neither, or the puzzle has only one goal.
    fn with_goal(&self, _text: &str) -> Result<Self, StateError>
    where
        Self: Sized,
    {
        Err(StateError::FixedGoal)
    }

    /// The goals that are in common use, where there are several, with their names.
    fn named_goals(&self) -> Vec<(&'static str, Self::State)> {
        Vec::new()
    }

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

/// As [`Puzzle::parse_state`], for a state that a user gave.
///
/// # Errors
/// What is wrong with it. If it cannot be solved, the text names the goal, and any other usual
/// goal that it does lead to.
pub fn read_start<P: Puzzle>(puzzle: &P, text: &str) -> Result<P::State, String> {
    puzzle.parse_state(text).map_err(|fault| {
        if fault != StateError::Unsolvable {
            return fault.to_string();
        }
        let leads_to = |name| (puzzle.with_goal(name)).is_ok_and(|to| to.parse_state(text).is_ok());
        let mut usual = puzzle.named_goals().into_iter();
        let hint = usual.find(|&(name, _)| leads_to(name)).map(|(name, goal)| {
            let goal = puzzle.display(goal);
            format!("; it is solvable towards `{goal}`, for which set goal = \"{name}\"")
        });
        let goal = puzzle.display(puzzle.goal());
        format!("{fault} `{goal}`{}", hint.unwrap_or_default())
    })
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
