//! The `[report]` part of a config: which tables, claims and plots to make.

mod claims;
mod plots;
mod tables;
mod validate;

use serde::{Deserialize, Serialize};

pub use claims::{CellSpec, ClaimSpec, Source};
pub use plots::{AxisScale, PlotKind, PlotSpec};
pub use tables::{
    Best, CauseSpec, ComparisonSpec, Dimension, Instances, Judge, Mean, Statistic, TableSpec,
};
pub(crate) use validate::unknown;
pub use validate::{SpecError, Vocabulary};

/// What a report shows. Without tables, or without plots, it gets default ones.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ReportSpec {
    /// The heading; the experiment's name by default.
    pub title: Option<String>,
    /// A paragraph under the heading.
    pub description: Option<String>,
    /// The paper reproduced. Experiments that name the same one share a row of the scorecard.
    pub paper: Option<String>,
    /// The CSV file of the paper's figures, relative to the config.
    pub printed: Option<String>,
    /// Why no cell can be compared with its printed figure, such as unpublished instances.
    pub not_comparable: Option<String>,
    /// The percentage within which a cell is close to its printed figure; 10 by default.
    pub tolerance: Option<f64>,
    /// Whether the paper cut its figures off, so that 175.9 is printed as 175.
    pub cut_off: bool,
    /// The labels of the benchmarks whose instances are the paper's own. Counts on all of them are
    /// exact. The instances of any other benchmark are a sample.
    pub own_instances: Vec<String>,
    /// The labels of algorithms that count their steps in their own way, as jump point search does.
    /// Their counts are shown, and never ranked.
    pub other_counts: Vec<String>,
    /// The known causes of cells that differ from their printed figures.
    pub causes: Vec<CauseSpec>,
    /// The tables.
    pub tables: Vec<TableSpec>,
    /// The paired comparisons.
    pub comparisons: Vec<ComparisonSpec>,
    /// The claims to judge.
    pub claims: Vec<ClaimSpec>,
    /// The plots.
    pub plots: Vec<PlotSpec>,
}

/// What must be observed of a run, for the plots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Wanted {
    /// A [`BoundTrace`](crate::BoundTrace).
    pub bounds: bool,
    /// A [`Picture`](crate::Picture).
    pub picture: bool,
}

impl Wanted {
    /// Whether the counts are all that is wanted.
    pub fn is_nothing(&self) -> bool {
        *self == Self::default()
    }

    /// Whether this has all that `other` has.
    pub fn includes(self, other: Self) -> bool {
        self.bounds >= other.bounds && self.picture >= other.picture
    }
}

impl ReportSpec {
    /// In percent.
    pub(crate) fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(10.0)
    }

    /// What the plots need of the run with these labels, on the instance at this position.
    pub fn wants(&self, benchmark: &str, algorithm: &str, instance: u32) -> Wanted {
        let names =
            |labels: &[String], label| labels.is_empty() || labels.iter().any(|l| l == label);
        let mut wanted = Wanted::default();
        for plot in &self.plots {
            if names(&plot.benchmarks, benchmark) && names(&plot.algorithms, algorithm) {
                wanted.bounds |= plot.kind == PlotKind::Bounds;
                wanted.picture |=
                    plot.kind == PlotKind::Picture && plot.instance.unwrap_or(0) == instance;
            }
        }
        wanted
    }
}
