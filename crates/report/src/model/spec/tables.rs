//! The tables that a config can ask for.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Metric;

/// What a table's rows or columns run over.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Dimension {
    /// The benchmarks.
    Benchmark,
    /// The algorithms.
    Algorithm,
    /// The metrics.
    Metric,
    /// The groups of instances: Dijkstra ranks, or a scenario's buckets.
    Group,
    /// The levels of a factor, such as `algorithm.weight`.
    #[serde(untagged)]
    Factor(String),
}

impl Dimension {
    /// As a config writes it.
    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Benchmark => "benchmark",
            Self::Algorithm => "algorithm",
            Self::Metric => "metric",
            Self::Group => "group",
            Self::Factor(name) => name,
        }
    }
}

/// What a cell shows of its runs' values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Statistic {
    /// The mean.
    #[default]
    Mean,
    /// The median.
    Median,
    /// The 95th percentile.
    P95,
    /// The 99th percentile.
    P99,
    /// The greatest value.
    Max,
}

impl Statistic {
    /// Its name in configs, its noun, and its rank from 0 to 1 if it is a quantile.
    fn facts(self) -> (&'static str, &'static str, Option<f64>) {
        match self {
            Self::Mean => ("mean", "mean", None),
            Self::Median => ("median", "median", Some(0.5)),
            Self::P95 => ("p95", "95th percentile", Some(0.95)),
            Self::P99 => ("p99", "99th percentile", Some(0.99)),
            Self::Max => ("max", "largest", Some(1.0)),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        self.facts().0
    }

    pub(crate) fn noun(self) -> &'static str {
        self.facts().1
    }

    pub(crate) fn quantile(self) -> Option<f64> {
        self.facts().2
    }
}

/// The instances that a mean is taken over.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Instances {
    /// Those that the algorithm finished. The cell is marked unless that is all of them.
    Own,
    /// Those that all compared algorithms finished.
    #[default]
    Common,
}

/// The kind of mean in a table's cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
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
    /// The instances that means are taken over; the common ones by default.
    pub instances: Option<Instances>,
    /// What a cell shows of its runs' values.
    #[serde(default)]
    pub statistic: Statistic,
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
                .filter(|&other| !taken.contains(other))
                .cloned()
                .collect();
            // A lone metric is named once under the table, and not in every heading.
            if rest.len() > 1 && self.metrics.len() == 1 && self.headings.is_empty() {
                rest.retain(|other| *other != Metric);
            }
            rest
        };
        match (&self.rows, &self.columns) {
            (Some(rows), Some(columns)) => (rows.clone(), columns.clone()),
            (Some(rows), None) => (rows.clone(), rest(rows)),
            (None, Some(columns)) => (rest(columns), columns.clone()),
            (None, None) => (vec![first.clone()], rest(&[first])),
        }
    }

    pub(crate) fn heading(&self, metric: Metric) -> &str {
        self.headings
            .get(&metric)
            .map_or(metric.heading(), String::as_str)
    }

    /// The factors that it is laid out by.
    pub(crate) fn factors(&self) -> impl Iterator<Item = &str> {
        let dimensions = self.rows.iter().chain(&self.columns).flatten();
        dimensions.filter_map(|dimension| match dimension {
            Dimension::Factor(name) => Some(&**name),
            _ => None,
        })
    }
}

/// A table that sets two algorithms against each other, instance by instance.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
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
pub struct CauseSpec {
    /// The cause in words.
    pub text: String,
    /// Whether it is only likely, since nobody has measured that it gives the printed figures.
    #[serde(default)]
    pub inferred: bool,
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
