//! What a reader has to say about a file that it accepts.

use std::fmt::Display;
use std::path::Path;

use crate::Line;

/// What was read from a file, and what its user should know about how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Noted<T> {
    /// What the file holds.
    pub value: T,
    /// Sentences about whatever was rounded or left out. Each begins with the file's name.
    pub notes: Vec<String>,
}

impl<T> Noted<T> {
    /// Puts the name of `file` before each of the `notes`.
    pub fn new(value: T, file: &Path, notes: impl IntoIterator<Item = String>) -> Self {
        let name = Path::new(file.file_name().unwrap_or(file.as_os_str())).display();
        let notes = notes.into_iter().map(|note| format!("{name}: {note}"));
        Self {
            value,
            notes: notes.collect(),
        }
    }
}

/// How often something was met in a file, and where first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Occurrences {
    count: u64,
    first_line: u64,
}

impl Occurrences {
    /// Counts one more, on `line`.
    #[inline]
    pub fn add(&mut self, line: &Line<'_>) {
        if self.count == 0 {
            self.first_line = line.number();
        }
        self.count += 1;
    }

    /// `what` with the count and the line, unless there was none.
    pub fn note(self, what: impl Display) -> Option<String> {
        let line = self.first_line;
        match self.count {
            0 => None,
            1 => Some(format!("{what} (once, on line {line})")),
            count => Some(format!("{what} ({count} times, first on line {line})")),
        }
    }
}

/// Some names for a message: `a`, `b` and `c`.
pub fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    const MOST: usize = 8;
    let names = names.into_iter().take(MOST + 1);
    let mut shown: Vec<_> = names.map(|name| crate::quoted(name.as_ref())).collect();
    if let Some(beyond) = shown.get_mut(MOST) {
        *beyond = "more".into();
    }
    match shown.pop() {
        None => "none".into(),
        Some(only) if shown.is_empty() => only,
        Some(last) => format!("{} and {last}", shown.join(", ")),
    }
}
