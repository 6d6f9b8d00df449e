//! Run records, and the tables, plots and reports made from them.
//!
//! A report rests on a [`Manifest`], which says what was planned and what to show, and on a
//! [`Run`] for each search. It depends on no search code. Cells are aggregated from the runs,
//! judged against a paper's [`PrintedFigure`]s, and laid out as sheets of text, which one renderer
//! for each format writes as Markdown, LaTeX, HTML or for a terminal.
//!
//! End the literals of records and manifests with `..Default::default()`. What they have no field for,
//! such as processor time, goes in a [`Supplement`].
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
//!     let record = Record { expanded, ..Record::default() };
//!     Run { benchmark: 0, instance, algorithm: 0, record }
//! };
//! let folder = tempfile::tempdir()?;
//! let report = Report::write(folder.path(), &manifest, vec![run(0, 1000), run(1, 2000)])?;
//! assert!(report.to_terminal(100, false).contains("1,500"));
//! assert!(folder.path().join("report.html").exists());
//! # Ok::<(), std::io::Error>(())
//! ```

mod appendix;
mod claims;
mod comparison;
mod defaults;
mod drawing;
mod escape;
mod estimate;
mod figure;
mod files;
mod frame;
mod manifest;
mod metric;
mod number;
mod picture;
mod plot;
mod printed;
mod record;
mod render;
mod report;
mod results;
mod scorecard;
mod sheet;
pub mod spec;
mod statistics;
mod summary;
mod supplement;
mod table;
mod trace;
mod trial;
mod verdict;
mod warnings;
mod wrap;
mod write;

pub use manifest::{AlgorithmInfo, BenchmarkInfo, Host, MANIFEST_FORMAT, Manifest, Preprocessing};
pub use metric::Metric;
pub use picture::{Backdrop, Picture, Playback, Point, Scene, Side};
pub use plot::LinePlot;
pub use printed::{PrintedError, PrintedFigure, parse_printed};
pub use record::{Artefacts, Guarantee, Record, Run, Status};
pub use report::Report;
pub use spec::{ReportSpec, SpecError, Wanted};
pub use supplement::Supplement;
pub use trace::{BoundRecorder, BoundTrace};
pub use write::write_overview;
