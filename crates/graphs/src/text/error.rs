//! What is wrong with a file.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::OverBudget;

/// Why a file was refused. It is shown as `FILE, line N: CAUSE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Details>);

/// Boxed, so that the results of parsing a field stay in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    file: PathBuf,
    line: Option<u64>,
    cause: String,
    over_budget: Option<OverBudget>,
}

impl ReadError {
    /// A fault in `file`, on a line (numbered from 1) or in the file as a whole.
    #[cold]
    pub fn new(file: impl Into<PathBuf>, line: Option<u64>, cause: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            file: file.into(),
            line,
            cause: cause.to_string(),
            over_budget: None,
        }))
    }

    pub(super) fn with_over_budget(mut self, refusal: OverBudget) -> Self {
        self.0.over_budget = Some(refusal);
        self
    }

    /// The budget's refusal, if the file is only too large for the memory. The need that it states
    /// may be that of the part that was read.
    pub fn over_budget(&self) -> Option<OverBudget> {
        self.0.over_budget
    }

    /// The file.
    pub fn file(&self) -> &Path {
        &self.0.file
    }

    /// The line, from 1, unless the fault is in the file as a whole.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.file().display())?;
        if let Some(line) = self.line() {
            write!(out, ", line {line}")?;
        }
        write!(out, ": {}", self.cause())
    }
}

impl std::error::Error for ReadError {}
