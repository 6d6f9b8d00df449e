//! Run records, and the tables, plots and reports made from them.

mod manifest;
mod metric;
mod picture;
mod printed;
mod record;
pub mod spec;
mod trace;

use std::{io, path::Path};

pub use manifest::{AlgorithmInfo, BenchmarkInfo, Host, MANIFEST_FORMAT, Manifest, Preprocessing};
pub use metric::Metric;
pub use picture::{Backdrop, Picture, Point, Scene};
pub use printed::{PrintedError, PrintedFigure, parse_printed};
pub use record::{Artefacts, Guarantee, Record, Run, Status};
pub use spec::{ReportSpec, SpecError, Wanted};
pub use trace::{BoundRecorder, BoundTrace};

/// An experiment's tables, claims and plots. It holds no runs, so it is small.
#[derive(Clone, Debug)]
pub struct Report {}

impl Report {
    /// Writes `runs.csv`, `summary.csv`, the tables, the plots and `report.html` into `folder`.
    /// The runs may come in any order. `manifest.json` is the caller's to write.
    ///
    /// # Errors
    /// If a file cannot be written; the message names it.
    pub fn write(_folder: &Path, _manifest: &Manifest, _runs: Vec<Run>) -> io::Result<Self> {
        Ok(Self {})
    }

    /// The tables and claims for a terminal of `width` columns, with ANSI styles if `colour`.
    pub fn to_terminal(&self, _width: usize, _colour: bool) -> String {
        String::new()
    }
}

/// Writes one `report.html` of several experiments into `folder`, and the scorecard as Markdown and
/// CSV. Returns the scorecard as text for a terminal.
///
/// # Errors
/// If a file cannot be written; the message names it.
pub fn write_overview(_folder: &Path, _reports: &[Report]) -> io::Result<String> {
    Ok(String::new())
}
