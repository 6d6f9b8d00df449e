//! Why an algorithm gave no answer.

use halfway_algorithms::NotApplicable;

use crate::error::Error;

/// Why an algorithm gave no answer.
#[derive(Debug)]
#[non_exhaustive]
pub enum Refusal {
    /// The problem lacks this, such as "a grid with eight moves". The runs are `not_applicable`.
    Needs(String),
    /// The input is bad, or a file could not be used. That ends the command.
    Failed(Error),
}

impl From<NotApplicable> for Refusal {
    fn from(NotApplicable(need): NotApplicable) -> Self {
        Self::Needs(need.to_string())
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
