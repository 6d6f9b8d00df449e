//! A plot's spec with its labels looked up, and what all kinds of plot do alike.

use super::axis::{AxisSpec, Scale};
use super::chart::Chart;
use crate::Count;
use crate::Metric;
use crate::analysis::estimate::{Estimate, Term};
use crate::analysis::results::Pair;
use crate::analysis::results::{Group, Results};
use crate::analysis::statistics::FEWEST_INSTANCES;
use crate::layout::drawing::Drawing;
use crate::layout::figure::Figure;
use crate::layout::frame::{Frame, Medium};
use crate::model::number::{Unit, grouped};
use crate::model::spec::{AxisScale, Mean, PlotKind, PlotSpec};

pub(super) struct Plot<'a> {
    pub results: &'a Results<'a>,
    pub spec: &'a PlotSpec,
    pub benchmarks: Vec<usize>,
    pub algorithms: Vec<usize>,
    /// Whether it is one of a plot for each benchmark.
    is_one_of_several: bool,
}

impl<'a> Plot<'a> {
    /// The spec's plot, or one for each benchmark.
    pub(super) fn all(results: &'a Results<'a>, spec: &'a PlotSpec) -> Vec<Self> {
        let is_one_of_several = spec.per_benchmark
            || matches!(
                spec.kind,
                PlotKind::Solved | PlotKind::Bounds | PlotKind::Picture
            );
        let plot = |benchmarks: &[usize]| Self {
            results,
            spec,
            benchmarks: benchmarks.to_vec(),
            algorithms: results.algorithms(&spec.algorithms),
            is_one_of_several,
        };
        let benchmarks = results.benchmarks(&spec.benchmarks);
        benchmarks
            .chunks(if is_one_of_several { 1 } else { usize::MAX })
            .map(plot)
            .collect()
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = Pair> {
        let row = |&benchmark: &usize| {
            self.algorithms
                .iter()
                .map(move |&algorithm| Pair::new(benchmark, algorithm))
        };
        self.benchmarks.iter().flat_map(row)
    }

    pub(super) fn groups(&self) -> impl Iterator<Item = (Pair, &'a Group<'a>)> {
        self.pairs()
            .filter_map(|pair| Some((pair, self.results.group(pair)?)))
    }

    pub(super) fn metric(&self) -> Metric {
        self.spec.metric.unwrap_or(Metric::Count(Count::Expanded))
    }

    pub(super) fn algorithm(&self, algorithm: usize) -> &'a str {
        &self.results.algorithm(algorithm).label
    }

    pub(super) fn baseline(&self) -> Option<usize> {
        self.results.find_algorithm(self.spec.baseline.as_ref()?)
    }

    /// The pair's runs, if the metric can be plotted for it. The chart says what is left out.
    pub(super) fn plottable(
        &self,
        pair: Pair,
        metric: Metric,
        chart: &mut Chart,
    ) -> Option<&'a Group<'a>> {
        if self.results.is_flattered(pair, metric) {
            chart.frame.note("Runs with a known ceiling are left out.");
            return None;
        }
        let group = self
            .results
            .group(pair)
            .filter(|group| !group.is_inapplicable())?;
        if self.results.counts_otherwise(pair.algorithm, metric) {
            chart.frame.note(&format!(
                "{} counts in its own way.",
                self.algorithm(pair.algorithm)
            ));
        }
        self.results
            .applies(pair.algorithm, metric)
            .then_some(group)
    }

    /// A cell's value, or its ratio to `baseline`, and whether runs behind it are lacking. A cell
    /// that finished under half its runs says too little to be drawn.
    pub(super) fn mean(
        &self,
        pair: Pair,
        metric: Metric,
        baseline: Option<usize>,
        chart: &mut Chart,
    ) -> Option<(Estimate, bool)> {
        let results = self.results;
        let divisor = baseline.map(|algorithm| Pair { algorithm, ..pair });
        let mut is_partial = false;
        for pair in std::iter::once(pair).chain(divisor) {
            let group = self.plottable(pair, metric, chart)?;
            if 2 * group.finished() < group.planned && metric != Metric::Solved {
                chart
                    .frame
                    .note("A mean is left out if under half of its runs finished.");
                return None;
            }
            is_partial |= group.finished() < results.benchmark(pair.benchmark).instances as usize;
        }
        let mut estimate = if let Some(divisor) = divisor {
            results.ratio([pair, divisor], metric, Mean::Arithmetic, None)?
        } else {
            let finished = results.common_instances([pair]);
            results.estimate(
                &[Term::cell(pair, metric)],
                Mean::Arithmetic,
                finished.as_ref(),
            )?
        };
        if self.spec.error_bars == Some(false) {
            estimate.interval = None;
        } else if estimate.range().is_none() {
            estimate.interval = None;
            chart.frame.note(&format!(
                "A mean of fewer than {FEWEST_INSTANCES} instances has no bar."
            ));
        }
        if is_partial {
            chart
                .frame
                .note("A cross marks a mean over only some instances.");
        }
        Some((estimate, is_partial))
    }

    pub(super) fn frame(&self, title: &str, subtitle: String) -> Frame {
        Frame {
            title: self.spec.title.as_deref().unwrap_or(title).to_owned(),
            subtitle,
            notes: Vec::new(),
        }
    }

    /// The figure of a chart that has points, on the axes that the spec asks for.
    pub(super) fn figure(&self, mut chart: Chart, algorithm: Option<&str>) -> Option<Figure> {
        let spec = self.spec;
        chart
            .x
            .adjust(spec.x_scale, spec.x_range, spec.x_label.as_deref());
        chart
            .y
            .adjust(spec.y_scale, spec.y_range, spec.y_label.as_deref());
        self.note_subsets(&mut chart.frame);
        self.note_pathless(&mut chart.frame);
        (!chart.series.is_empty())
            .then(|| self.named(&chart.frame, algorithm, |medium| chart.draw(medium)))
    }

    fn note_subsets(&self, frame: &mut Frame) {
        let subset = |&benchmark: &usize| {
            let info = self.results.benchmark(benchmark);
            let [part, all] = [info.instances, info.subset_of?].map(|count| grouped(count.into()));
            let is_told = frame.subtitle.contains(&self.results.extent(benchmark));
            (!is_told).then(|| format!("{} ({part} of {all})", info.label))
        };
        let subsets: Vec<_> = self.benchmarks.iter().filter_map(subset).collect();
        if !subsets.is_empty() {
            frame.note(&format!(
                "On part of the instances: {}.",
                subsets.join(", ")
            ));
        }
    }

    pub(super) fn note_pathless(&self, frame: &mut Frame) {
        for &benchmark in &self.benchmarks {
            let (label, extent) = (
                &self.results.benchmark(benchmark).label,
                self.results.extent(benchmark),
            );
            if self.results.unreachable(benchmark) > 0 && !frame.subtitle.contains(&extent) {
                frame.note(&format!("{label}: {extent}."));
            }
        }
    }

    /// Its files are named after the plot, its one benchmark, and the `algorithm`.
    pub(super) fn named(
        &self,
        frame: &Frame,
        algorithm: Option<&str>,
        draw: impl Fn(Medium) -> Drawing,
    ) -> Figure {
        let benchmark = self
            .is_one_of_several
            .then(|| &*self.results.benchmark(self.benchmarks[0]).label);
        let title = match benchmark {
            Some(_) if !frame.subtitle.is_empty() => format!("{}: {}", frame.title, frame.subtitle),
            _ => frame.title.clone(),
        };
        let parts = [Some(&*self.spec.name), benchmark, algorithm];
        Figure::new(
            parts.into_iter().flatten().collect::<Vec<_>>().join("-"),
            title,
            draw,
        )
    }
}

impl AxisSpec {
    pub(super) fn new(title: impl Into<String>, unit: Unit, scale: Scale) -> Self {
        Self {
            title: title.into(),
            unit,
            scale,
            range: None,
        }
    }

    pub(super) fn of(metric: Metric, scale: Scale) -> Self {
        Self::new(metric.axis_title(), metric.unit(), scale)
    }

    fn adjust(&mut self, scale: Option<AxisScale>, range: Option<[f64; 2]>, title: Option<&str>) {
        match scale {
            Some(AxisScale::Linear) => self.scale = Scale::Linear,
            Some(AxisScale::Log) => self.scale = Scale::Log,
            None => {}
        }
        self.range = range;
        if let Some(title) = title {
            title.clone_into(&mut self.title);
        }
    }
}
