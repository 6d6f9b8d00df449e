//! Run records, and the tables, plots and reports made from them.
//!
//! A report rests on a [`Manifest`], which says what was planned and what to show, and on a
//! [`Run`] for each search. It depends on no search code. Cells are aggregated from the runs,
//! judged against a paper's [`PrintedFigure`]s, and laid out as sheets of text, which one renderer
//! for each format writes as Markdown, LaTeX, HTML or for a terminal.
//!
//! The modules are layers, and each imports only those before it: `model`, `analysis`, `layout`,
//! `output`. The crate is internal to halfway, and its interface may change in any release.
//!
//! ```
//! use halfway_report::{AlgorithmInfo, BenchmarkInfo, Manifest, Record, Report, Run};
//!
//! let manifest = Manifest {
//!     name: "demo".into(),
//!     algorithms: vec![AlgorithmInfo { label: "A*".into(), ..Default::default() }],
//!     benchmarks: vec![BenchmarkInfo { label: "Maze".into(), instances: 2, ..Default::default() }],
//!     ..Default::default()
//! };
//! let run = |instance, expanded| {
//!     let mut record = Record::default();
//!     record.counts.expanded = Some(expanded);
//!     Run { benchmark: 0, instance, algorithm: 0, record }
//! };
//! let folder = tempfile::tempdir()?;
//! let report = Report::write(folder.path(), &manifest, vec![run(0, 1000), run(1, 2000)])?;
//! assert!(report.to_terminal(100, false).contains("1,500"));
//! assert!(folder.path().join("report.html").exists());
//! # Ok::<(), std::io::Error>(())
//! ```

#![warn(unreachable_pub)]

mod analysis;
mod layout;
mod model;
mod output;

pub use layout::escape::{csv as csv_text, markdown as markdown_text};
pub use layout::picture::{Backdrop, Layer, Playback, Point, Scene, Side};
pub use layout::plot::LinePlot;
pub use layout::report::Report;
pub use model::counts::{Count, Counts};
pub use model::factors::{Component, Factors, Level};
pub use model::manifest::{
    AlgorithmInfo, BenchmarkInfo, Call, Host, Identity, MANIFEST_FORMAT, Manifest, Preprocessing,
    Reference,
};
pub use model::metric::Metric;
pub use model::picture::Picture;
pub use model::printed::{PrintedError, PrintedFigure, parse_printed};
pub use model::record::{Artefacts, Guarantee, Improvement, Record, Run, Status};
pub use model::spec::{self, ReportSpec, SpecError, Wanted};
pub use model::trace::{BoundRecorder, BoundTrace};
pub use output::compare::{ComparisonTable, compare};
pub use output::folder::{OutputFolder, remove_abandoned_files, set_aside, sync, write_atomically};
pub use output::overview::{check_overview_folder, write_overview};
