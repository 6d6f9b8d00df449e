//! A table of two algorithms against each other that is written to no folder.

use super::markdown;
use super::terminal::Terminal;
use crate::analysis::results::{Results, sort};
use crate::layout::comparison::Comparison;
use crate::layout::sheet::Sheet;
use crate::spec::ComparisonSpec;
use crate::{Manifest, Run};

/// The table that `[[report.comparisons]]` makes.
#[derive(Clone, Debug)]
pub struct ComparisonTable(Sheet);

/// Sets two of the manifest's algorithms against each other. `None` if they share no benchmark.
///
/// # Panics
/// If a run's benchmark or algorithm is not in the manifest.
pub fn compare(
    manifest: &Manifest,
    mut runs: Vec<Run>,
    spec: &ComparisonSpec,
) -> Option<ComparisonTable> {
    sort(&mut runs);
    Some(ComparisonTable(
        Comparison::new(&Results::new(manifest, &runs), spec)?.sheet,
    ))
}

impl ComparisonTable {
    /// For a terminal of `width` columns, with ANSI styles if `colour`.
    pub fn to_terminal(&self, width: usize, colour: bool) -> String {
        Terminal { width, colour }.sheet(&self.0)
    }

    /// As GitHub's Markdown.
    pub fn to_markdown(&self) -> String {
        markdown::sheet(&self.0)
    }
}
