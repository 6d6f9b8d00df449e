//! The plot of a metric against a parameter, or against another metric.

use std::collections::BTreeSet;

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Dot, Guide, Style};
use super::request::Plot;
use super::sweep::{Member, families, swept_parameter};
use crate::Metric;
use crate::analysis::results::Pair;
use crate::analysis::statistics::Interval;
use crate::layout::figure::Figure;
use crate::model::number::Unit;
use crate::model::spec::Dimension;

/// What a curve has on its horizontal axis.
#[derive(Clone, Copy)]
enum Abscissa<'a> {
    Metric(Metric),
    OfAlgorithm(&'a str),
    OfBenchmark(&'a str),
}

/// The lines that a plot's benchmarks and algorithms belong to, by their places in the plot. Pairs
/// that have both labels in common share a line, and an empty label is left out of the legend.
struct Lines {
    benchmarks: Vec<String>,
    algorithms: Vec<String>,
}

impl<'a> Plot<'a> {
    pub(super) fn curve(&self) -> Option<Figure> {
        let name = self.spec.x.as_deref()?;
        let members = self.algorithm_members();
        let x = match Metric::from_name(name) {
            Some(metric) => Abscissa::Metric(metric),
            None if members
                .iter()
                .any(|member| member.parameters.contains_key(name)) =>
            {
                Abscissa::OfAlgorithm(name)
            }
            None => Abscissa::OfBenchmark(name),
        };
        let along = match x {
            Abscissa::OfAlgorithm(name) => Some(name),
            Abscissa::Metric(_) if !self.spec.per_instance => {
                let guess = || swept_parameter(&members).filter(|_| self.spec.lines.is_none());
                self.spec.along.as_deref().or_else(guess)
            }
            _ => None,
        };
        let baseline = self
            .spec
            .baseline
            .as_ref()
            .map_or(Some(None), |_| self.baseline().map(Some))?;
        let lines = self.lines(x, along);
        let mut chart = self.curve_chart(x, &lines, baseline);

        let mut series: Vec<(String, Vec<(f64, Dot)>)> = Vec::new();
        let mut swept = Vec::new();
        for (index, pair) in self
            .pairs()
            .enumerate()
            .filter(|(_, pair)| Some(pair.algorithm) != baseline)
        {
            let dots = self
                .curve_dots(pair, x, baseline, &mut chart)
                .unwrap_or_default();
            let parameter =
                along.and_then(|name| self.results.algorithm(pair.algorithm).parameters.get(name));
            swept.extend(parameter.filter(|_| !dots.is_empty()));
            let dots = dots
                .into_iter()
                .map(|dot| (*parameter.unwrap_or(&dot.at[0]), dot));
            let count = self.algorithms.len();
            let parts = [
                &*lines.benchmarks[index / count],
                &*lines.algorithms[index % count],
            ];
            let label = parts
                .into_iter()
                .filter(|part| !part.is_empty())
                .collect::<Vec<_>>()
                .join(", ");
            match series.iter_mut().find(|line| line.0 == label) {
                Some(line) => line.1.extend(dots),
                None => series.push((label, dots.collect())),
            }
        }
        swept.sort_by(f64::total_cmp);
        if let (Abscissa::Metric(_), Some(name), [least, .., greatest]) = (x, along, &swept[..]) {
            chart.frame.note(&format!(
                "Each line follows {name}, whose values run from {least} to {greatest}."
            ));
        }
        let style = if self.spec.per_instance {
            Style::Points
        } else {
            Style::Line
        };
        for (label, mut dots) in series {
            dots.sort_by(|a, b| a.0.total_cmp(&b.0));
            chart.add(label, style, dots.into_iter().map(|(_, dot)| dot));
        }
        self.figure(chart, None)
    }

    fn algorithm_members(&self) -> Vec<Member<'a>> {
        let member = |&at: &usize| {
            let info = self.results.algorithm(at);
            Member {
                label: &info.label,
                kind: &info.name,
                parameters: &info.parameters,
            }
        };
        self.algorithms.iter().map(member).collect()
    }

    /// `along` is the parameter of the algorithms that a line follows, if there is one.
    fn lines(&self, x: Abscissa, along: Option<&str>) -> Lines {
        let mut lines = Lines {
            benchmarks: self
                .benchmarks
                .iter()
                .map(|&at| self.results.benchmark_title(at))
                .collect(),
            algorithms: self
                .algorithms
                .iter()
                .map(|&at| self.algorithm(at).to_owned())
                .collect(),
        };
        let hide = |labels: &mut Vec<String>| labels.fill(String::new());
        let distinct = |labels: &[String]| labels.iter().collect::<BTreeSet<_>>().len();
        match (along, self.spec.lines, x) {
            (Some(name), ..) => {
                lines.algorithms = families(&self.algorithm_members(), name);
                if self.benchmarks.len() == 1 {
                    hide(&mut lines.benchmarks);
                } else if distinct(&lines.algorithms) == 1 {
                    hide(&mut lines.algorithms);
                }
            }
            (None, Some(Dimension::Benchmark), _) => hide(&mut lines.algorithms),
            (None, _, Abscissa::OfBenchmark(name)) => {
                let infos = self.benchmarks.iter().map(|&at| self.results.benchmark(at));
                let members = infos.map(|info| Member {
                    label: &info.label,
                    kind: "",
                    parameters: &info.parameters,
                });
                lines.benchmarks = families(&members.collect::<Vec<_>>(), name);
                if distinct(&lines.benchmarks) == 1 {
                    hide(&mut lines.benchmarks);
                }
            }
            (None, ..) => hide(&mut lines.benchmarks),
        }
        lines
    }

    fn curve_chart(&self, x: Abscissa, lines: &Lines, baseline: Option<usize>) -> Chart {
        let x = match x {
            Abscissa::Metric(metric) => AxisSpec::of(metric, Scale::Auto),
            Abscissa::OfAlgorithm(name) | Abscissa::OfBenchmark(name) => {
                AxisSpec::new(name, Unit::Plain, Scale::Auto)
            }
        };
        let mut y = AxisSpec::of(self.metric(), Scale::Auto);
        if let Some(baseline) = baseline {
            let title = format!(
                "Gain over {} in {}",
                self.algorithm(baseline),
                y.title.to_lowercase()
            );
            y = AxisSpec::new(title, Unit::Times, Scale::Log);
        }
        // Where the legend does not name a benchmark, its caveat needs another place.
        let is_alone = self.benchmarks.len() == 1;
        let remarkable = self
            .benchmarks
            .iter()
            .filter(|&&at| is_alone || self.results.caveat(at).is_some());
        let titles = remarkable.map(|&at| self.results.benchmark_title(at));
        let titles: Vec<_> = titles
            .filter(|title| !lines.benchmarks.contains(title))
            .collect();
        let subtitle = match titles.len() {
            count if count == 0 || count == self.benchmarks.len() => titles.join(", "),
            _ => format!("Includes {}", titles.join(", ")),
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

    fn curve_dots(
        &self,
        pair: Pair,
        x: Abscissa,
        baseline: Option<usize>,
        chart: &mut Chart,
    ) -> Option<Vec<Dot>> {
        let (results, metric) = (self.results, self.metric());
        let parameter = match x {
            Abscissa::OfAlgorithm(name) => {
                *results.algorithm(pair.algorithm).parameters.get(name)?
            }
            Abscissa::OfBenchmark(name) => {
                *results.benchmark(pair.benchmark).parameters.get(name)?
            }
            Abscissa::Metric(x) => self.plottable(pair, x, chart).map(|_| f64::NAN)?,
        };
        if self.spec.per_instance {
            let group = self.plottable(pair, metric, chart)?;
            if !group.is_complete() {
                chart.frame.note("Runs that did not finish are left out.");
            }
            let dots = group.finished_runs().filter_map(|run| {
                let across = if let Abscissa::Metric(x) = x {
                    x.of_run(run)?
                } else {
                    parameter
                };
                Some((across, metric.of_run(run)?).into())
            });
            return Some(dots.collect());
        }
        let (up, is_crossed) = self.mean(pair, metric, baseline, chart)?;
        let mut dot = Dot {
            at: [parameter, up.value],
            bars: [None, up.interval],
            is_crossed,
        };
        if let Abscissa::Metric(x) = x {
            let (across, _) = self.mean(pair, x, None, chart)?;
            (dot.at[0], dot.bars[0]) = (across.value, across.interval);
        }
        // A gain is the baseline's effort over the algorithm's.
        if baseline.is_some() && !metric.higher_is_better() {
            dot.at[1] = up.value.recip();
            dot.bars[1] = up.interval.map(|Interval { low, high }| Interval {
                low: high.recip(),
                high: low.recip(),
            });
        }
        Some(vec![dot])
    }
}
