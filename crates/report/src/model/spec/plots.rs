//! The plots that a config can ask for.

use serde::{Deserialize, Serialize};

use super::tables::{Dimension, Instances, Statistic};
use crate::Metric;

/// How an axis spaces its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum AxisScale {
    /// Equal differences are equally long.
    Linear,
    /// Equal factors are equally long.
    Log,
}

/// The kinds of plot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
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
    /// The spread of a metric in each group of instances.
    Box,
    /// A metric over two parameters.
    Heatmap,
    /// The quality of the best path so far, against expansions or time.
    Anytime,
}

/// One plot, or one for each benchmark or run where its kind needs that.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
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
    /// For `curve`, a metric or a parameter. For `heatmap`, the parameter across.
    pub x: Option<String>,
    /// For `heatmap`: the parameter up.
    pub y: Option<String>,
    /// For `ratio`, `curve`, `box` and `heatmap`: the instances; the common ones by default.
    pub instances: Option<Instances>,
    /// For `ratio`, `curve` and `heatmap`: what a point shows of its runs' values; the mean by default.
    pub statistic: Option<Statistic>,
    /// For `curve`: what each line stands for; by default what `x` does not belong to.
    pub lines: Option<Dimension>,
    /// For `curve` over a metric: a point for each run, in place of lines through means.
    #[serde(default)]
    pub per_instance: bool,
    /// For `bounds`: how many of B1, B2, … to draw; 7 by default.
    pub bounds: Option<usize>,
    /// For `picture`: the instance's position in its benchmark; 0 by default.
    pub instance: Option<u32>,
    /// For `curve` over a metric: the parameter along which a line joins the algorithms of a sweep.
    pub along: Option<String>,
    /// Whether each benchmark gets a plot of its own.
    #[serde(default)]
    pub per_benchmark: bool,
    /// For `ratio` and `curve`: whether means have their 95% intervals; they do by default.
    pub error_bars: Option<bool>,
    /// The scale of the horizontal axis.
    pub x_scale: Option<AxisScale>,
    /// The scale of the vertical axis.
    pub y_scale: Option<AxisScale>,
    /// The ends of the horizontal axis.
    pub x_range: Option<[f64; 2]>,
    /// The ends of the vertical axis.
    pub y_range: Option<[f64; 2]>,
    /// The title of the horizontal axis.
    pub x_label: Option<String>,
    /// The title of the vertical axis.
    pub y_label: Option<String>,
}
