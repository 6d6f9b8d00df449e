//! The plots that a config asks for.

mod axis;
mod chart;
pub(crate) mod frame;
mod means;
mod runs;

use crate::Metric;
use crate::defaults;
use crate::figure::Figure;
use crate::files::Stems;
use crate::results::{Group, Results};
use crate::spec::{PlotKind, PlotSpec};
use crate::trial::Pair;
use axis::Scale;
pub use chart::LinePlot;
use chart::{AxisSpec, Chart};
use frame::Frame;

/// The figures, and a warning for each plot that was asked for and has nothing to show.
pub(crate) fn figures(results: &Results) -> (Vec<Figure>, Vec<String>) {
    let asked = &results.manifest.report.plots;
    let specs = if asked.is_empty() {
        defaults::plots(results)
    } else {
        asked.clone()
    };
    let (mut figures, mut warnings) = (Vec::new(), Vec::new());
    for spec in &specs {
        let plot = Plot {
            results,
            spec,
            benchmarks: results.benchmarks(&spec.benchmarks),
            algorithms: results.algorithms(&spec.algorithms),
        };
        let drawn: Vec<_> = match spec.kind {
            PlotKind::Scatter => plot.scatter().into_iter().collect(),
            PlotKind::Solved => plot
                .benchmarks
                .iter()
                .filter_map(|&benchmark| plot.solved(benchmark))
                .collect(),
            PlotKind::Ratio => plot.ratio().into_iter().collect(),
            PlotKind::Bounds => plot
                .groups()
                .filter_map(|(pair, group)| plot.bounds(pair, group))
                .collect(),
            PlotKind::Curve => plot.curve().into_iter().collect(),
            PlotKind::Picture => plot
                .groups()
                .filter_map(|(pair, group)| plot.picture(pair, group))
                .collect(),
        };
        // A plot of what this profile leaves out is no surprise.
        if drawn.is_empty() && !asked.is_empty() && plot.groups().next().is_some() {
            warnings.push(format!("The plot {:?} has nothing to show.", spec.name));
        }
        figures.extend(drawn);
    }
    let mut stems = Stems::except(&[]);
    for figure in &mut figures {
        figure.name = stems.take(&figure.name);
    }
    (figures, warnings)
}

/// A plot's spec, with its labels looked up.
struct Plot<'a> {
    results: &'a Results<'a>,
    spec: &'a PlotSpec,
    benchmarks: Vec<usize>,
    algorithms: Vec<usize>,
}

impl<'a> Plot<'a> {
    fn pairs(&self) -> impl Iterator<Item = Pair> {
        let row = |&benchmark: &usize| {
            self.algorithms.iter().map(move |&algorithm| Pair {
                benchmark,
                algorithm,
            })
        };
        self.benchmarks.iter().flat_map(row)
    }

    fn groups(&self) -> impl Iterator<Item = (Pair, &'a Group<'a>)> {
        self.pairs()
            .filter_map(|pair| Some((pair, self.results.group(pair)?)))
    }

    fn metric(&self) -> Metric {
        self.spec.metric.unwrap_or(Metric::Expanded)
    }

    fn algorithm(&self, algorithm: usize) -> &'a str {
        &self.results.algorithm(algorithm).label
    }

    /// The pair's runs, if the metric can be plotted for it. The chart says what is left out.
    fn plottable(&self, pair: Pair, metric: Metric, chart: &mut Chart) -> Option<&'a Group<'a>> {
        if self.results.is_flattered(pair, metric) {
            chart.note("Runs with a known ceiling are left out.");
            return None;
        }
        let group = self
            .results
            .group(pair)
            .filter(|group| !group.is_inapplicable());
        group.filter(|_| self.results.applies(pair.algorithm, metric))
    }

    fn frame(&self, title: &str, subtitle: String) -> Frame {
        Frame {
            title: self.spec.title.as_deref().unwrap_or(title).to_owned(),
            subtitle,
            notes: Vec::new(),
        }
    }

    /// The figure of a chart that has points. Its file is named after the plot and `parts`.
    fn figure(&self, chart: &Chart, parts: &[&str]) -> Option<Figure> {
        (!chart.series.is_empty()).then(|| self.named(&chart.frame, parts, chart.to_svg()))
    }

    fn named(&self, frame: &Frame, parts: &[&str], svg: String) -> Figure {
        let title = if parts.is_empty() {
            frame.title.clone()
        } else {
            format!("{}: {}", frame.title, frame.subtitle)
        };
        Figure {
            name: [&[self.spec.name.as_str()], parts].concat().join("-"),
            title,
            svg,
        }
    }
}

impl AxisSpec {
    fn of(metric: Metric, scale: Scale) -> Self {
        Self {
            title: metric.axis_title().to_owned(),
            unit: metric.unit(),
            scale,
        }
    }
}
