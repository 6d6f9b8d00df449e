//! The `[report]` part of a config: which tables, claims and plots to make.

pub(crate) mod defaults;
mod validate;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Metric;
pub use validate::SpecError;
pub(crate) use validate::unknown;

/// What a report shows. Without tables, or without plots, it gets default ones.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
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
    /// The tables.
    pub tables: Vec<TableSpec>,
    /// The claims to judge.
    pub claims: Vec<ClaimSpec>,
    /// The plots.
    pub plots: Vec<PlotSpec>,
}

/// What a table's rows or columns run over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Dimension {
    /// The benchmarks.
    Benchmark,
    /// The algorithms.
    Algorithm,
    /// The metrics.
    Metric,
}

impl Dimension {
    pub(crate) fn heading(self) -> &'static str {
        match self {
            Self::Benchmark => "Benchmark",
            Self::Algorithm => "Algorithm",
            Self::Metric => "",
        }
    }
}

/// The instances that a mean is taken over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Instances {
    /// Those that the algorithm finished. The cell is marked unless that is all of them.
    #[default]
    Own,
    /// Those that all compared algorithms finished.
    Common,
}

/// The cells among which the best is set in bold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Best {
    /// Those of one metric on one benchmark.
    #[default]
    Benchmark,
    /// Those of one metric in the whole table, whose benchmarks then share their instances.
    Table,
    /// Nothing is bold.
    None,
}

/// What a verdict compares with the paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Judge {
    /// The cell's value.
    #[default]
    Value,
    /// The cell's ratio to the baseline, which carries over to other instances of a domain.
    Ratio,
    /// Nothing: the table leaves the printed figures out.
    None,
}

/// One table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TableSpec {
    /// The stem of its files' names.
    pub name: String,
    /// Its caption; the name by default.
    pub title: Option<String>,
    /// A note under it.
    pub note: Option<String>,
    /// What the rows run over, outermost first; algorithms by default.
    pub rows: Option<Vec<Dimension>>,
    /// What the columns run over; by default benchmarks, algorithms and metrics, less the rows'.
    pub columns: Option<Vec<Dimension>>,
    /// The metrics.
    pub metrics: Vec<Metric>,
    /// The labels of its benchmarks; all by default.
    #[serde(default)]
    pub benchmarks: Vec<String>,
    /// The labels of its algorithms; all by default.
    #[serde(default)]
    pub algorithms: Vec<String>,
    /// Headings for metrics, in place of the usual ones.
    #[serde(default)]
    pub headings: BTreeMap<Metric, String>,
    /// The instances that means are taken over.
    #[serde(default)]
    pub instances: Instances,
    /// With common instances, an algorithm that finished less than this share of a benchmark is
    /// shown as DNF and left out of the comparison; 0.5 by default.
    pub dnf_below: Option<f64>,
    /// The algorithm that each cell's ratio is taken to.
    pub baseline: Option<String>,
    /// The benchmark of the baseline; by default each cell's own.
    pub baseline_benchmark: Option<String>,
    /// What verdicts compare.
    #[serde(default)]
    pub judge: Judge,
    /// Percentages by metric, in place of the report's tolerance.
    #[serde(default)]
    pub tolerance: BTreeMap<Metric, f64>,
    /// The cells among which the best is bold.
    #[serde(default)]
    pub best: Best,
    /// Whether the text formats show median and interval too. The HTML always has them.
    #[serde(default)]
    pub spread: bool,
}

impl TableSpec {
    pub(crate) fn is_of_preprocessing(&self) -> bool {
        self.metrics.iter().all(|metric| metric.is_preprocessing())
    }

    /// The dimensions of its rows, and of its columns.
    pub(crate) fn layout(&self) -> (Vec<Dimension>, Vec<Dimension>) {
        use Dimension::{Algorithm, Benchmark, Metric};
        let (all, first): (&[_], _) = if self.is_of_preprocessing() {
            (&[Benchmark, Metric], Benchmark)
        } else {
            (&[Benchmark, Algorithm, Metric], Algorithm)
        };
        let rest = |taken: &[Dimension]| {
            let mut rest: Vec<_> = all
                .iter()
                .copied()
                .filter(|other| !taken.contains(other))
                .collect();
            // A lone metric is named once under the table, and not in every heading.
            if rest.len() > 1 && self.metrics.len() == 1 && self.headings.is_empty() {
                rest.retain(|&other| other != Metric);
            }
            rest
        };
        match (&self.rows, &self.columns) {
            (Some(rows), Some(columns)) => (rows.clone(), columns.clone()),
            (Some(rows), None) => (rows.clone(), rest(rows)),
            (None, Some(columns)) => (rest(columns), columns.clone()),
            (None, None) => (vec![first], rest(&[first])),
        }
    }

    pub(crate) fn shows(&self, dimension: Dimension) -> bool {
        let (rows, columns) = self.layout();
        rows.contains(&dimension) || columns.contains(&dimension)
    }
}

/// A statement about a cell, or about the ratio of two.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ClaimSpec {
    /// The claim in words.
    pub text: String,
    /// The benchmarks on each of which it must hold, if `of` names none; all by default.
    #[serde(default)]
    pub benchmarks: Vec<String>,
    /// The cell.
    pub of: CellSpec,
    /// The cell to divide by. What it leaves out is as in `of`.
    pub over: Option<CellSpec>,
    /// The value must be this or more.
    pub at_least: Option<f64>,
    /// The value must be this or less.
    pub at_most: Option<f64>,
    /// The value must be more than this.
    pub above: Option<f64>,
    /// The value must be less than this.
    pub below: Option<f64>,
    /// The paper's value, as text. By default it is worked out from the printed figures.
    pub paper: Option<String>,
    /// With `own`, a run that did not finish leaves the claim unjudged.
    #[serde(default)]
    pub instances: Instances,
    /// A remark, such as why it fails.
    pub note: Option<String>,
}

/// A cell that a claim speaks of.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CellSpec {
    /// The benchmark's label.
    pub benchmark: Option<String>,
    /// The algorithm's label.
    pub algorithm: Option<String>,
    /// In place of `algorithm`: whichever of these is best.
    pub best_of: Vec<String>,
    /// The metric.
    pub metric: Option<Metric>,
}

impl CellSpec {
    pub(crate) fn algorithms(&self) -> &[String] {
        self.algorithm
            .as_ref()
            .map_or(&self.best_of, std::slice::from_ref)
    }
}

/// The kinds of plot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PlotKind {
    /// A point for each instance: the first algorithm's metric against the second's.
    Scatter,
    /// Instances solved against effort.
    #[default]
    Solved,
    /// Each algorithm's metric over the baseline's, such as necessary expansions over a cover.
    Ratio,
    /// The lower bounds as fractions of the optimal cost, against the search's progress.
    Bounds,
    /// A metric against a parameter, or against another metric.
    Curve,
    /// Where each algorithm searched on one instance.
    Picture,
}

/// One plot, or one for each benchmark or run where its kind needs that.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PlotSpec {
    /// The stem of its files' names.
    pub name: String,
    /// Its kind.
    pub kind: PlotKind,
    /// Its caption.
    pub title: Option<String>,
    /// The labels of its benchmarks; all by default.
    #[serde(default)]
    pub benchmarks: Vec<String>,
    /// The labels of its algorithms; all by default.
    #[serde(default)]
    pub algorithms: Vec<String>,
    /// What it measures; expansions by default, or necessary ones against a cover.
    pub metric: Option<Metric>,
    /// For `ratio`, the divisor. For `curve`, the algorithm over which the gain is shown.
    pub baseline: Option<String>,
    /// For `curve`: a metric, or a numeric parameter of the algorithms or the benchmarks.
    pub x: Option<String>,
    /// For `curve`: what each line stands for; by default what `x` does not belong to.
    pub lines: Option<Dimension>,
    /// For `curve` over a metric: a point for each run, in place of lines through means.
    #[serde(default)]
    pub per_instance: bool,
    /// For `bounds`: how many of B1, B2, … to draw; 7 by default.
    pub bounds: Option<usize>,
    /// For `picture`: the instance's position in its benchmark; 0 by default.
    pub instance: Option<u32>,
}

/// What must be observed of a run, for the plots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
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
