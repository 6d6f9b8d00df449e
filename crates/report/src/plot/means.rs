//! The plots that set cells against each other, or against a parameter.

use super::Plot;
use super::axis::Scale;
use super::chart::{AxisSpec, Chart, Guide, Style};
use crate::Metric;
use crate::escape::plain;
use crate::figure::Figure;
use crate::number::Unit;
use crate::spec::{Dimension, Mean};
use crate::trial::Pair;

const LONGEST_NAME: usize = 30;

/// What a curve has on its horizontal axis.
#[derive(Clone, Copy)]
enum Abscissa<'a> {
    Metric(Metric),
    OfAlgorithm(&'a str),
    OfBenchmark(&'a str),
}

impl Plot<'_> {
    fn baseline(&self) -> Option<usize> {
        self.results.find_algorithm(self.spec.baseline.as_ref()?)
    }

    /// A cell's value, or its ratio to `baseline`, and whether all runs behind it finished. A cell
    /// that finished under half its runs says too little to be drawn.
    fn point(
        &self,
        pair: Pair,
        metric: Metric,
        baseline: Option<usize>,
        chart: &mut Chart,
    ) -> Option<(f64, bool)> {
        let divisor = baseline.map(|algorithm| Pair { algorithm, ..pair });
        let mut complete = true;
        for pair in std::iter::once(pair).chain(divisor) {
            let group = self.plottable(pair, metric, chart)?;
            if 2 * group.finished() < group.planned {
                chart.note("Left out: those of which under half the runs finished.");
                return None;
            }
            complete &= group.is_complete()
                && group.planned >= self.results.benchmark(pair.benchmark).instances as usize;
        }
        let value = match divisor {
            Some(divisor) => {
                self.results
                    .ratio([pair, divisor], metric, Mean::Arithmetic, None)?
                    .value
            }
            None => self.results.value(pair, metric, Mean::Arithmetic, None)?,
        };
        if !complete {
            chart.note("A cross marks a mean over only some instances.");
        }
        Some((value, complete))
    }

    pub(super) fn ratio(&self) -> Option<Figure> {
        let baseline = self.baseline()?;
        let is_cover = self.results.algorithm(baseline).lower_bound;
        let metric = self.spec.metric.unwrap_or(if is_cover {
            Metric::Necessary
        } else {
            Metric::Expanded
        });
        let title = format!("{} over {}", metric.axis_title(), self.algorithm(baseline));
        let mut chart = Chart {
            frame: self.frame(
                if is_cover {
                    "Distance from the cover"
                } else {
                    &title
                },
                String::new(),
            ),
            x: AxisSpec {
                title: format!("{title}, ratio of means"),
                unit: Unit::Times,
                scale: Scale::Log,
            },
            guide: Some(Guide::Vertical(1.0)),
            ..Chart::default()
        };
        let mut names = Vec::new();
        let mut series = vec![Vec::new(); self.benchmarks.len()];
        for &algorithm in self
            .algorithms
            .iter()
            .filter(|&&algorithm| algorithm != baseline)
        {
            let mut drawn = false;
            for (index, &benchmark) in self.benchmarks.iter().enumerate() {
                if let Some((ratio, complete)) = self.point(
                    Pair {
                        benchmark,
                        algorithm,
                    },
                    metric,
                    Some(baseline),
                    &mut chart,
                ) {
                    // Benchmarks are a little apart, so that equal ratios do not hide each other.
                    let offset = 0.4 * ((index as f64 + 0.5) / self.benchmarks.len() as f64 - 0.5);
                    series[index].push(((ratio, -(names.len() as f64) - offset), complete));
                    drawn = true;
                }
            }
            names.extend(drawn.then(|| shortened(self.algorithm(algorithm))));
        }
        chart.y.scale = Scale::Names(names);
        for (&benchmark, points) in self.benchmarks.iter().zip(series) {
            add_means(
                &mut chart,
                self.results.benchmark_title(benchmark),
                Style::Points,
                &points,
            );
        }
        self.figure(&chart, &[])
    }

    pub(super) fn curve(&self) -> Option<Figure> {
        let name = self.spec.x.as_deref()?;
        let of_algorithm = self
            .algorithms
            .iter()
            .any(|&at| self.results.algorithm(at).parameters.contains_key(name));
        let (x, usual_lines) = match Metric::from_name(name) {
            Some(metric) => (Abscissa::Metric(metric), Dimension::Algorithm),
            None if of_algorithm => (Abscissa::OfAlgorithm(name), Dimension::Benchmark),
            None => (Abscissa::OfBenchmark(name), Dimension::Algorithm),
        };
        let lines = self.spec.lines.unwrap_or(usual_lines);
        let baseline = self
            .spec
            .baseline
            .as_ref()
            .map_or(Some(None), |_| self.baseline().map(Some))?;
        let mut chart = self.curve_chart(x, lines, baseline);

        let mut series: Vec<(String, Vec<_>)> = Vec::new();
        for pair in self.pairs().filter(|pair| Some(pair.algorithm) != baseline) {
            let points = self
                .curve_points(pair, x, baseline, &mut chart)
                .unwrap_or_default();
            let label = self.line_label(pair, x, lines);
            match series.iter_mut().find(|line| line.0 == label) {
                Some(line) => line.1.extend(points),
                None => series.push((label, points)),
            }
        }
        let style = if self.spec.per_instance {
            Style::Points
        } else {
            Style::Line
        };
        for (label, mut points) in series {
            points.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
            add_means(&mut chart, label, style, &points);
        }
        self.figure(&chart, &[])
    }

    fn curve_chart(&self, x: Abscissa, lines: Dimension, baseline: Option<usize>) -> Chart {
        let x = match x {
            Abscissa::Metric(metric) => AxisSpec::of(metric, Scale::Auto),
            Abscissa::OfAlgorithm(name) | Abscissa::OfBenchmark(name) => AxisSpec {
                title: name.into(),
                ..AxisSpec::default()
            },
        };
        let mut y = AxisSpec::of(self.metric(), Scale::Auto);
        if let Some(baseline) = baseline {
            let title = format!(
                "Gain over {} in {}",
                self.algorithm(baseline),
                y.title.to_lowercase()
            );
            y = AxisSpec {
                title,
                unit: Unit::Times,
                scale: Scale::Log,
            };
        }
        // Where the legend does not name the benchmarks, their caveats need another place.
        let named = self
            .benchmarks
            .iter()
            .filter(|&&at| self.benchmarks.len() == 1 || self.results.caveat(at).is_some());
        let named: Vec<_> = named.map(|&at| self.results.benchmark_title(at)).collect();
        let subtitle = match (lines, named.len()) {
            (Dimension::Algorithm, count) if count == self.benchmarks.len() => named.join(", "),
            (Dimension::Algorithm, 1..) => format!("Includes {}", named.join(", ")),
            _ => String::new(),
        };
        Chart {
            frame: self.frame(
                &format!("{} against {}", y.title, x.title.to_lowercase()),
                subtitle,
            ),
            x,
            y,
            guide: baseline.map(|_| Guide::Horizontal(1.0)),
            ..Chart::default()
        }
    }

    fn line_label(&self, pair: Pair, x: Abscissa, lines: Dimension) -> String {
        let algorithm = self.results.algorithm(pair.algorithm);
        let benchmark = self.results.benchmark_title(pair.benchmark);
        let is_other_family = |name: &str, &other: &usize| {
            let other = self.results.algorithm(other);
            other.parameters.contains_key(name) && other.name != algorithm.name
        };
        match (lines, x) {
            (Dimension::Algorithm, Abscissa::OfAlgorithm(_)) => algorithm.name.clone(),
            (Dimension::Algorithm, _) => algorithm.label.clone(),
            (_, Abscissa::OfAlgorithm(name))
                if self
                    .algorithms
                    .iter()
                    .any(|other| is_other_family(name, other)) =>
            {
                format!("{benchmark}, {}", algorithm.name)
            }
            _ => benchmark,
        }
    }

    fn curve_points(
        &self,
        pair: Pair,
        x: Abscissa,
        baseline: Option<usize>,
        chart: &mut Chart,
    ) -> Option<Vec<Plotted>> {
        let metric = self.metric();
        let across = match x {
            Abscissa::OfAlgorithm(name) => *self
                .results
                .algorithm(pair.algorithm)
                .parameters
                .get(name)?,
            Abscissa::OfBenchmark(name) => *self
                .results
                .benchmark(pair.benchmark)
                .parameters
                .get(name)?,
            Abscissa::Metric(x) => self.plottable(pair, x, chart).and(self.results.value(
                pair,
                x,
                Mean::Arithmetic,
                None,
            ))?,
        };
        if !self.spec.per_instance {
            let (value, complete) = self.point(pair, metric, baseline, chart)?;
            let inverted = baseline.is_some() && !metric.higher_is_better();
            return Some(vec![(
                (across, if inverted { value.recip() } else { value }),
                complete,
            )]);
        }
        let group = self.plottable(pair, metric, chart)?;
        if !group.is_complete() {
            chart.note("Runs that did not finish are left out.");
        }
        let points = group.finished_runs().filter_map(|run| {
            let across = if let Abscissa::Metric(x) = x {
                x.of_run(run)?
            } else {
                across
            };
            Some(((across, metric.of_run(run)?), true))
        });
        Some(points.collect())
    }
}

/// A point, and whether it is over all instances.
type Plotted = ((f64, f64), bool);

fn add_means(chart: &mut Chart, label: String, style: Style, means: &[Plotted]) {
    chart.add(label, style, means.iter().map(|mean| mean.0).collect());
    chart.add(
        String::new(),
        Style::Crosses,
        means
            .iter()
            .filter(|mean| !mean.1)
            .map(|mean| mean.0)
            .collect(),
    );
}

fn shortened(name: &str) -> String {
    let kept: String = plain(name).chars().take(LONGEST_NAME).collect();
    if name.chars().count() > LONGEST_NAME {
        kept + "…"
    } else {
        kept
    }
}
