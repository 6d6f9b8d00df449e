//! The tables that a config can ask for.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Metric;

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

/// The kind of mean in a table's cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mean {
    /// The usual one, in which the hardest instances weigh most.
    #[default]
    Arithmetic,
    /// The geometric mean, in which a factor of two weighs the same on every instance.
    Geometric,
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
    /// The kind of mean.
    #[serde(default)]
    pub mean: Mean,
    /// Lists each benchmark's algorithms from best to worst in this metric.
    pub order_by: Option<Metric>,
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

/// A table that sets two algorithms against each other, instance by instance.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ComparisonSpec {
    /// The stem of its files' names.
    pub name: String,
    /// Its caption.
    pub title: Option<String>,
    /// The labels of the two algorithms. Ratios are the first over the second.
    pub algorithms: Vec<String>,
    /// The metrics; expansions by default.
    #[serde(default)]
    pub metrics: Vec<Metric>,
    /// The labels of its benchmarks; all by default.
    #[serde(default)]
    pub benchmarks: Vec<String>,
}

/// Why some cells differ from their printed figures. An empty list stands for all.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CauseSpec {
    /// The cause in words.
    pub text: String,
    /// The labels of the cells' benchmarks.
    #[serde(default)]
    pub benchmarks: Vec<String>,
    /// The labels of the cells' algorithms.
    #[serde(default)]
    pub algorithms: Vec<String>,
    /// The cells' metrics.
    #[serde(default)]
    pub metrics: Vec<Metric>,
}
