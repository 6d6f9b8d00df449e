//! The plot of a metric against a parameter, or against another metric.

use std::collections::{BTreeMap, BTreeSet};

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Dot, Guide, Style};
use super::request::{Omissions, Plot};
use crate::analysis::families::Families;
use crate::analysis::results::Pair;
use crate::analysis::sample::SideBySide;
use crate::analysis::statistics::Interval;
use crate::layout::figure::Figure;
use crate::layout::page::Look;
use crate::model::factors::{heading, short_name};
use crate::model::number::Unit;
use crate::model::spec::Dimension;
use crate::{Level, Metric};

/// The pairs of one line, under the names of their benchmark and their algorithm. A name is empty
/// where the line runs over all of them.
struct Line {
    benchmark: String,
    algorithm: String,
    pairs: Vec<Pair>,
}

/// The names of the lines' benchmarks, in their order, and of their algorithms.
fn names(lines: &[Line]) -> (Vec<&String>, BTreeSet<&String>) {
    let mut benchmarks = Vec::new();
    for line in lines {
        if !benchmarks.contains(&&line.benchmark) {
            benchmarks.push(&line.benchmark);
        }
    }
    (
        benchmarks,
        lines.iter().map(|line| &line.algorithm).collect(),
    )
}

impl Plot<'_> {
    pub(super) fn curve(&self) -> Option<Figure> {
        let (results, spec) = (self.results, self.spec);
        let baseline = match spec.baseline {
            Some(_) => Some(self.baseline()?),
            None => None,
        };
        let (all, name) = (self.pairs(), spec.x.as_deref()?);
        let x_metric = Metric::from_name(name);
        // The factor that each line follows.
        let along = match (x_metric, &spec.along) {
            (None, _) => Some(results.resolve(name, &all)?),
            (Some(_), Some(along)) => results.resolve(along, &all),
            (Some(_), None) => self
                .swept_factor(&all)
                .filter(|_| !spec.per_instance && spec.lines.is_none()),
        };
        let families = results.families(&all, along.as_slice());
        let level = |pair: &Pair| families.factors[pair].get(along.as_ref()?);
        let pairs: Vec<_> = all
            .iter()
            .copied()
            .filter(|pair| Some(pair.algorithm) != baseline)
            .collect();
        let levels = Level::in_order(pairs.iter().filter_map(level));
        let is_numeric = levels.iter().all(|level| level.number().is_some());
        let place = |pair: &Pair| {
            if is_numeric {
                level(pair)?.number()
            } else {
                levels
                    .iter()
                    .position(|&other| Some(other) == level(pair))
                    .map(|at| at as f64)
            }
        };

        let x = match (x_metric, along.as_deref().map(heading).unwrap_or_default()) {
            (Some(metric), _) => AxisSpec::new(self.quantity(metric), metric.unit(), Scale::Auto),
            (None, title) if is_numeric => AxisSpec::new(title, Unit::Plain, Scale::Parameter),
            (None, title) => {
                AxisSpec::names(title, levels.iter().map(ToString::to_string).collect())
            }
        };
        let mut chart = self.curve_chart(x, baseline);
        if let (Some(_), Some(name), [least, .., greatest]) = (x_metric, &along, &levels[..]) {
            chart.caption.note(format!(
                "Each line follows {}, from {least} to {greatest}.",
                short_name(name)
            ));
        }
        let lines = self.lines(&pairs, &families, along.is_some());
        let joins = lines.iter().any(|line| {
            line.pairs
                .iter()
                .any(|pair| pair.benchmark != line.pairs[0].benchmark)
        });
        let (samples, mut omitted) = (self.samples(&pairs, joins), Omissions::default());
        let (benchmarks, algorithms) = names(&lines);
        for line in &lines {
            let mut dots = Vec::new();
            for pair in &line.pairs {
                let found = self
                    .dots(&samples, *pair, x_metric, baseline, &mut omitted)
                    .unwrap_or_default();
                dots.extend(found.into_iter().map(|mut dot| {
                    if x_metric.is_none() {
                        dot.at[0] = place(pair).unwrap_or(0.0);
                    }
                    (place(pair).unwrap_or(dot.at[0]), dot)
                }));
            }
            dots.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (label, look) = self.key(line, &benchmarks, algorithms.len());
            let lacks_x = x_metric.is_none() && level(&line.pairs[0]).is_none();
            let style = match (lacks_x, spec.per_instance) {
                (true, true) => {
                    omitted.add::<()>(label, "no such parameter");
                    continue;
                }
                (true, false) => {
                    chart.caption.note(format!(
                        "A level line stands for runs that have no {}.",
                        short_name(name)
                    ));
                    for (_, dot) in &mut dots {
                        dot.bars = [None; 2];
                    }
                    Style::Level
                }
                (false, true) => Style::Points,
                (false, false) => Style::Line,
            };
            chart.add(label, look, style, dots.into_iter().map(|(_, dot)| dot));
        }
        if let Some(only) = algorithms.first().filter(|only| !only.is_empty())
            && algorithms.len() == 1
            && benchmarks.len() > 1
        {
            chart.caption.note(format!("For {only}."));
        }
        self.figure(chart, None, omitted)
    }

    /// A line's label and look. The label leaves out what all lines share.
    fn key(&self, line: &Line, benchmarks: &[&String], algorithms: usize) -> (String, Look) {
        if benchmarks.len() == 1 {
            (
                line.algorithm.clone(),
                self.palette.algorithm(&line.algorithm),
            )
        } else if algorithms == 1 {
            (
                line.benchmark.clone(),
                self.palette.benchmark(&line.benchmark),
            )
        } else {
            let dashes = benchmarks
                .iter()
                .position(|name| **name == line.benchmark)
                .unwrap_or(0);
            (
                format!("{}, {}", line.benchmark, line.algorithm),
                self.palette.algorithm(&line.algorithm).dashed(dashes),
            )
        }
    }

    /// The numeric parameter that takes the most values within one algorithm, if any takes two.
    fn swept_factor(&self, pairs: &[Pair]) -> Option<String> {
        let mut levels: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for &pair in pairs {
            let kind = &self.results.algorithm(pair).name;
            for (name, level) in self
                .results
                .factors(pair)
                .into_iter()
                .filter(|(_, level)| level.number().is_some())
            {
                levels
                    .entry((name, kind, pair.benchmark))
                    .or_default()
                    .insert(level);
            }
        }
        let swept = levels.into_iter().filter(|(_, levels)| levels.len() > 1);
        swept
            .max_by_key(|(_, levels)| levels.len())
            .map(|((name, ..), _)| name)
    }

    fn lines(&self, pairs: &[Pair], families: &Families, follows_factor: bool) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for &pair in pairs {
            let mut benchmark = families.of_benchmark[&pair.benchmark].clone();
            let mut algorithm = families.of_algorithm[&pair].clone();
            if benchmark == self.results.benchmark(pair.benchmark).label {
                benchmark = self.results.short_benchmark_title(pair.benchmark);
            }
            match (follows_factor, &self.spec.lines) {
                // Runs that lack the factor are level lines, one for each benchmark.
                (true, _) if families.factors[&pair].is_empty() => {
                    benchmark = self.results.short_benchmark_title(pair.benchmark);
                }
                (true, _) => {}
                (false, Some(Dimension::Benchmark)) => algorithm.clear(),
                (false, _) => benchmark.clear(),
            }
            match lines
                .iter_mut()
                .find(|line| line.benchmark == benchmark && line.algorithm == algorithm)
            {
                Some(line) => line.pairs.push(pair),
                None => lines.push(Line {
                    benchmark,
                    algorithm,
                    pairs: vec![pair],
                }),
            }
        }
        lines
    }

    fn curve_chart(&self, x: AxisSpec, baseline: Option<usize>) -> Chart {
        let mut y = AxisSpec::new(
            self.quantity(self.metric()),
            self.metric().unit(),
            Scale::Auto,
        );
        if let Some(baseline) = baseline {
            let title = format!(
                "Gain over {} in {}",
                self.results.label(baseline),
                y.title.to_lowercase()
            );
            y = AxisSpec::new(title, Unit::Times, Scale::Log);
        }
        Chart {
            caption: self.caption(&format!("{} against {}", y.title, x.title.to_lowercase())),
            x,
            y,
            guide: baseline.map(|_| Guide::Horizontal(1.0)),
            ..Chart::default()
        }
    }

    /// A pair's points. Without a metric across, that coordinate is left to the caller.
    fn dots(
        &self,
        samples: &SideBySide,
        pair: Pair,
        across: Option<Metric>,
        baseline: Option<usize>,
        omitted: &mut Omissions,
    ) -> Option<Vec<Dot>> {
        let metric = self.metric();
        if self.spec.per_instance {
            self.plottable(pair, across.unwrap_or(metric), omitted)?;
            let series = self.plottable(pair, metric, omitted)?;
            let dot = |run| {
                Some(
                    (
                        across.map_or(Some(0.0), |x| x.of_run(run))?,
                        metric.of_run(run)?,
                    )
                        .into(),
                )
            };
            let dots: Vec<_> = series.finished_runs().filter_map(dot).collect();
            if dots.len() < series.planned {
                omitted
                    .remarks
                    .note("Runs that did not finish, or have no value, are left out.");
            }
            return Some(dots);
        }
        let (up, is_crossed) = self.point(samples, pair, metric, baseline, omitted)?;
        let mut dot = Dot {
            at: [0.0, up.value],
            bars: [None, up.interval],
            is_crossed,
            quartiles: None,
        };
        if let Some(x) = across {
            let (across, _) = self.point(samples, pair, x, None, omitted)?;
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
