//! A paper's figures, as it printed them.

use serde::{Deserialize, Serialize};

use crate::Metric;

/// One figure of a paper, and the cell of ours that it stands beside.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PrintedFigure {
    /// The metric.
    pub metric: Metric,
}

/// A fault in a file of printed figures.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct PrintedError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong.
    pub cause: String,
}

/// Reads the text of a CSV file of printed figures.
///
/// # Errors
/// The first row that cannot be read.
pub fn parse_printed(_text: &str) -> Result<Vec<PrintedFigure>, PrintedError> {
    Ok(Vec::new())
}
