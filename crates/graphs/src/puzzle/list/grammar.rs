//! What counts as a state in a list.

use crate::puzzle::{StateError, notation};

/// All that the reader of a list needs to know of its puzzle.
pub(super) struct Grammar<'a> {
    numbers: usize,
    is_permutation: bool,
    parse: &'a dyn Fn(&str) -> Result<(), StateError>,
}

impl<'a> Grammar<'a> {
    /// `example` is one state, as the puzzle writes it.
    pub(super) fn new(example: &str, parse: &'a dyn Fn(&str) -> Result<(), StateError>) -> Self {
        Self {
            numbers: notation::words(example).count(),
            is_permutation: is_permutation(notation::words(example)),
            parse,
        }
    }

    /// How many numbers a state has.
    pub(super) fn numbers(&self) -> usize {
        self.numbers
    }

    /// Whether every state has as many numbers, so that counting tells where one ends.
    pub(super) fn has_fixed_count(&self) -> bool {
        self.is_permutation
    }

    pub(super) fn parse(&self, text: &str) -> Result<(), StateError> {
        (self.parse)(text)
    }

    /// Whether `text` is a state, solvable or not.
    pub(super) fn is_state(&self, text: &str) -> bool {
        matches!(self.parse(text), Ok(()) | Err(StateError::Unsolvable))
    }

    /// Whether `text` is a state of the same puzzle in a larger size.
    pub(super) fn is_larger_state(&self, text: &str) -> bool {
        self.is_permutation
            && notation::words(text).count() > self.numbers
            && is_permutation(notation::words(text))
    }

    pub(super) fn is_title(&self, line: &str) -> bool {
        let is_number = |word: &&str| notation::tile(word).is_ok();
        let (words, numbers) = (
            notation::words(line),
            notation::words(line).filter(is_number),
        );
        let (words, numbers) = (words.count(), numbers.count());
        let is_word = |word: &str| word.chars().filter(|c| c.is_alphabetic()).count() > 2;
        let is_sentence = !line.contains(':') && notation::words(line).any(is_word);
        (2 * numbers <= words && numbers < self.numbers
            || 2 * numbers < self.numbers && is_sentence)
            && !self.is_state(split_id(line, self).1)
    }
}

/// Whether these are the numbers from 0 or from 1 up, in any order.
pub(super) fn is_permutation<'a>(words: impl Iterator<Item = &'a str>) -> bool {
    let numbers: Result<Vec<_>, _> = words.map(notation::tile).collect();
    numbers.is_ok_and(|mut numbers| {
        numbers.sort_unstable();
        let first = numbers.first().map_or(0, |&first| first.min(1));
        numbers
            .iter()
            .zip(first..)
            .all(|(&number, own)| number == own)
    })
}

pub(super) fn split_id<'a>(content: &'a str, grammar: &Grammar<'_>) -> (Option<&'a str>, &'a str) {
    if let Some((id, state)) = content.split_once(':') {
        return (Some(id.trim().trim_start_matches('"')), state);
    }
    match grammar.parse(content) {
        Err(StateError::WrongCount { expected, found }) if found == expected + 1 => {}
        Err(StateError::MissingPeg(_)) => {}
        _ => return (None, content),
    }
    let (id, state) = notation::split_first_word(content);
    // The first number of a larger puzzle's state is no id.
    match grammar.parse(state) {
        Err(StateError::NotAPermutation { .. } | StateError::OutOfRange { .. })
            if grammar.is_larger_state(content) =>
        {
            (None, content)
        }
        _ => (Some(id), state),
    }
}
