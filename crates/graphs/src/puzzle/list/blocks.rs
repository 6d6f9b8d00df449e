//! States that run over several lines, perhaps under labels such as `start:` and `goal:`.

use halfway_text::{Line, ReadError, Text};

use super::entry::{Add, Entry};
use crate::puzzle::notation;

/// A line's label, if it has one, and its numbers.
pub(super) fn split_label(content: &str) -> (Option<&str>, &str) {
    let numbers = || {
        notation::words(content)
            .filter(|word| notation::tile(word).is_ok())
            .count()
    };
    match content.split_once(':') {
        Some((label, numbers)) => (Some(label), numbers),
        None if content.trim_start().starts_with(char::is_alphabetic) && numbers() < 3 => {
            (Some(content), "")
        }
        None => (None, content),
    }
}

pub(super) fn is_goal_label(label: &str) -> bool {
    let label = label.to_ascii_lowercase();
    ["goal", "target", "final"]
        .iter()
        .any(|word| label.contains(word))
}

/// Gathers numbers until they make a state.
#[derive(Default)]
pub(super) struct Blocks {
    size: usize,
    numbers: String,
    count: usize,
    first_line: u64,
    is_goal: bool,
    /// The last start and its line. It waits for a goal that may follow.
    start: Option<(String, u64)>,
}

impl Blocks {
    pub(super) fn new(size: usize) -> Self {
        Self {
            size,
            ..Self::default()
        }
    }

    pub(super) fn take(
        &mut self,
        line: &Line<'_>,
        content: &str,
        add: &mut Add<'_>,
    ) -> Result<(), ReadError> {
        let (label, numbers) = split_label(content);
        if let Some(label) = label {
            if self.count > 0 {
                return Err(line.error(self.wrong_count()));
            }
            self.is_goal = is_goal_label(label);
        }
        if self.count == 0 {
            self.first_line = line.number();
        }
        self.count += notation::words(numbers).count();
        self.numbers.extend([numbers, " "]);
        if self.count > self.size {
            return Err(line.error(self.wrong_count()));
        } else if self.count < self.size {
            return Ok(());
        }
        let state = std::mem::take(&mut self.numbers);
        self.count = 0;
        if !std::mem::take(&mut self.is_goal) {
            self.release(None, add)?;
            self.start = Some((state, self.first_line));
            Ok(())
        } else if self.start.is_some() {
            self.release(Some(state), add)
        } else {
            Err(line.error("a goal must follow its start"))
        }
    }

    pub(super) fn finish(mut self, text: &Text<'_>, add: &mut Add<'_>) -> Result<(), ReadError> {
        self.release(None, add)?;
        match self.count {
            0 => Ok(()),
            _ => Err(text.error(self.wrong_count())),
        }
    }

    fn wrong_count(&self) -> String {
        let (size, count, line) = (self.size, self.count, self.first_line);
        format!("expected {size} numbers in the state that begins on line {line}, found {count}")
    }

    fn release(&mut self, goal: Option<String>, add: &mut Add<'_>) -> Result<(), ReadError> {
        self.start.take().map_or(Ok(()), |(start, line)| {
            add(Entry {
                line,
                start: start.into(),
                goal: goal.map(Into::into),
                ..Entry::default()
            })
        })
    }
}
