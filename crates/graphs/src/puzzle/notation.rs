//! States as people write them.

use halfway_text::quoted;

use super::Puzzle;

/// Why a text is no state of a puzzle.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StateError {
    /// A word stands where a number should.
    #[error("expected a whole number, found {0}")]
    NotANumber(String),
    /// There are too few numbers, or too many.
    #[error("expected {expected} numbers, found {found}")]
    WrongCount {
        /// The puzzle's size.
        expected: usize,
        /// How many there are.
        found: usize,
    },
    /// A number names nothing in a puzzle of this size.
    #[error("there is no {noun} {found}: they are numbered from {first} to {last}")]
    OutOfRange {
        /// What the numbers stand for.
        noun: &'static str,
        /// The number.
        found: u64,
        /// The lowest that is allowed.
        first: u64,
        /// The highest that is allowed.
        last: u64,
    },
    /// A list has one number twice, and so lacks another.
    #[error("not a permutation: {twice} occurs twice and {missing} is missing")]
    NotAPermutation {
        /// The number that is repeated.
        twice: u64,
        /// One that is left out.
        missing: u64,
    },
    /// A disk or a peg of the Towers of Hanoi is listed again.
    #[error("{0} {1} occurs twice")]
    Twice(&'static str, u64),
    /// A disk is on no peg.
    #[error("disk {0} is missing")]
    MissingDisk(u64),
    /// A disk is listed before any peg.
    #[error("expected a peg, such as `(0)`, before disk {0}")]
    MissingPeg(u64),
    /// A peg's disks are not listed from the largest to the smallest.
    #[error("disk {upper} lies on the smaller disk {lower}: list each peg from the bottom up")]
    LargerOnSmaller {
        /// The disk that is listed later.
        upper: u64,
        /// The one before it.
        lower: u64,
    },
    /// The state is well formed, but cut off from the goal.
    #[error("unsolvable: no sequence of moves leads from this state to the goal")]
    Unsolvable,
    /// A word stands where the name of a goal could.
    #[error("there is no goal called {found}: give a state, or one of {known}")]
    UnknownGoal {
        /// The word.
        found: String,
        /// The names that there are.
        known: String,
    },
    /// The puzzle cannot be given another goal.
    #[error("this puzzle has only one goal")]
    FixedGoal,
}

/// The state that `text` names or is, in numbers.
pub(crate) fn spelled_out<P: Puzzle>(puzzle: &P, text: &str) -> Result<String, StateError> {
    let (text, goals) = (text.trim(), puzzle.named_goals());
    if !text.starts_with(char::is_alphabetic) {
        return Ok(text.to_owned());
    }
    let named = goals.iter().find(|(name, _)| *name == text);
    named.map(|&(_, goal)| puzzle.display(goal)).ok_or_else(|| {
        let names: Vec<_> = goals.iter().map(|(name, _)| quoted(name)).collect();
        StateError::UnknownGoal {
            found: quoted(text),
            known: names.join(" and "),
        }
    })
}

/// How the items of a list are numbered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Numbering {
    /// From 0, which is the blank of a board.
    FromBlank,
    FromZeroOrOne,
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;()[]{}\"".contains(character)
}

/// The words of a list, whatever sets them off.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator).filter(|word| !word.is_empty())
}

pub(crate) fn split_first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches(is_separator);
    text.split_at(text.find(is_separator).unwrap_or(text.len()))
}

/// Takes `7.0` and `7.000e+00` too, as array libraries write them, and `7.`, as lists are numbered.
pub(crate) fn number(word: &str) -> Result<u64, StateError> {
    let whole = word.strip_suffix(".0").or(word.strip_suffix('.'));
    let scientific = || {
        let value: f64 = word.parse().ok().filter(|_| word.contains(['e', 'E']))?;
        // A larger one may be an id that a spreadsheet has rounded.
        ((0.0..1e6).contains(&value) && value.fract() == 0.0).then_some(value as u64)
    };
    let parsed = whole.unwrap_or(word).parse().ok().or_else(scientific);
    parsed.ok_or_else(|| StateError::NotANumber(quoted(word)))
}

/// As [`number`], with `_` or `.` for the blank, which is 0.
pub(crate) fn tile(word: &str) -> Result<u64, StateError> {
    match word.trim_matches('\'') {
        "_" | "__" | "." => Ok(0),
        _ => number(word),
    }
}

/// Reads a permutation of `size` things called `noun`, and numbers them from 0.
pub(crate) fn permutation(
    text: &str,
    size: usize,
    noun: &'static str,
    numbering: Numbering,
) -> Result<Vec<u8>, StateError> {
    let number = match numbering {
        Numbering::FromBlank => tile,
        Numbering::FromZeroOrOne => number,
    };
    let found = words(text).try_fold(0, |count, word| number(word).map(|_| count + 1))?;
    if found != size {
        let expected = size;
        return Err(StateError::WrongCount { expected, found });
    }
    let numbers = words(text).map(number).collect::<Result<Vec<_>, _>>()?;
    let from_one = numbering == Numbering::FromZeroOrOne
        && !numbers.contains(&0)
        && numbers.contains(&(size as u64));
    let first = u64::from(from_one);
    let last = first + size as u64 - 1;
    if let Some(&found) = numbers.iter().find(|&&number| number > last) {
        return Err(StateError::OutOfRange {
            noun,
            found,
            first,
            last,
        });
    }
    let twice = (1..size).find(|&at| numbers[..at].contains(&numbers[at]));
    let missing = (first..=last).find(|number| !numbers.contains(number));
    if let (Some(at), Some(missing)) = (twice, missing) {
        let twice = numbers[at];
        return Err(StateError::NotAPermutation { twice, missing });
    }
    Ok(numbers.iter().map(|&item| (item - first) as u8).collect())
}

pub(crate) fn spaced(items: &[u8]) -> String {
    let words: Vec<_> = items.iter().map(u8::to_string).collect();
    words.join(" ")
}
