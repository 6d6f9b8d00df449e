//! What is wrong with a file.

use std::any::Any;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Why a file was refused. It is shown as `FILE, line N: CAUSE`.
#[derive(Clone, Debug)]
pub struct ReadError(Box<Details>);

/// Boxed, so that the results of parsing a field stay in registers.
#[derive(Clone, Debug)]
struct Details {
    file: PathBuf,
    line: Option<u64>,
    cause: String,
    payload: Option<Arc<dyn Any + Send + Sync>>,
}

impl ReadError {
    /// A fault in `file`, on a line (numbered from 1) or in the file as a whole.
    #[cold]
    pub fn new(file: impl Into<PathBuf>, line: Option<u64>, cause: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            file: file.into(),
            line,
            cause: cause.to_string(),
            payload: None,
        }))
    }

    /// Keeps a typed value beside the text of the cause, such as the refusal of a memory budget.
    #[must_use]
    pub fn with_payload(mut self, payload: impl Any + Send + Sync) -> Self {
        self.0.payload = Some(Arc::new(payload));
        self
    }

    /// The value given to [`with_payload`](Self::with_payload), if it is a `T`.
    pub fn payload<T: Any>(&self) -> Option<&T> {
        self.0.payload.as_ref()?.downcast_ref()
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

impl PartialEq for ReadError {
    fn eq(&self, other: &Self) -> bool {
        (self.file(), self.line(), self.cause()) == (other.file(), other.line(), other.cause())
    }
}

impl Eq for ReadError {}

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
