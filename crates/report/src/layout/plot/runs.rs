//! The plots that show single runs.

use std::collections::HashMap;

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Dot, Guide, Style};
use super::request::Plot;
use crate::Run;
use crate::Status;
use crate::analysis::results::Group;
use crate::analysis::results::Pair;
use crate::layout::figure::Figure;
use crate::model::number::{Unit, counted, grouped};
use crate::model::trace::STEPS;

const DEFAULT_BOUNDS: usize = 7;

impl Plot<'_> {
    pub(super) fn scatter(&self) -> Option<Figure> {
        let &[first, second] = self.algorithms.as_slice() else {
            return None;
        };
        let metric = self.metric();
        let axis = |algorithm| AxisSpec {
            title: format!("{} of {}", metric.axis_title(), self.algorithm(algorithm)),
            ..AxisSpec::of(metric, Scale::Log)
        };
        let title = format!("{} on each instance", metric.axis_title());
        let mut chart = Chart {
            frame: self.frame(&title, String::new()),
            x: axis(first),
            y: axis(second),
            guide: Some(Guide::Diagonal),
            ..Chart::default()
        };
        let (mut below, mut all) = (0, 0);
        for &benchmark in &self.benchmarks {
            let groups = [first, second].map(|algorithm| {
                self.plottable(
                    Pair {
                        benchmark,
                        algorithm,
                    },
                    metric,
                    &mut chart,
                )
            });
            let [Some(across), Some(up)] = groups else {
                continue;
            };
            let partners: HashMap<_, _> = up.runs.iter().map(|run| (run.instance, *run)).collect();
            let value = |run: &Run| {
                let ran = !matches!(run.record.status, Status::Error | Status::NotApplicable);
                metric.of_run(run).filter(|_| ran)
            };
            let (mut finished, mut stopped) = (Vec::new(), Vec::new());
            for (x, y) in across
                .runs
                .iter()
                .filter_map(|run| Some((*run, *partners.get(&run.instance)?)))
            {
                let both = x.record.status.is_finished() && y.record.status.is_finished();
                if both { &mut finished } else { &mut stopped }.extend(value(x).zip(value(y)));
            }
            below += finished.iter().filter(|(x, y)| y < x).count();
            all += finished.len();
            if finished.iter().any(|&(x, y)| x.min(y) <= 0.0) {
                chart.frame.note("Zeros lie on the axes.");
            }
            if !stopped.is_empty() {
                chart.frame.note(
                    "A cross is an instance on which a run met a limit, at its count so far.",
                );
            }
            let crossed = stopped.into_iter().map(|point| Dot {
                is_crossed: true,
                ..point.into()
            });
            let dots = finished.into_iter().map(Dot::from).chain(crossed);
            chart.add(self.results.benchmark_title(benchmark), Style::Points, dots);
        }
        chart.frame.subtitle = format!(
            "{} is below {} on {} of {}",
            self.algorithm(second),
            self.algorithm(first),
            grouped(below as u64),
            counted(all, "instance"),
        );
        self.figure(chart, None)
    }

    pub(super) fn solved(&self) -> Option<Figure> {
        let (benchmark, metric) = (self.benchmarks[0], self.metric());
        let info = self.results.benchmark(benchmark);
        let subtitle = format!(
            "{}, {}",
            self.results.benchmark_title(benchmark),
            self.results.extent(benchmark)
        );
        let mut chart = Chart {
            frame: self.frame("Instances solved against effort", subtitle),
            x: AxisSpec::of(metric, Scale::Log),
            y: AxisSpec::new("Instances solved", Unit::Percent, Scale::Linear),
            guide: Some(Guide::Horizontal(100.0)),
            ..Chart::default()
        };
        for &algorithm in &self.algorithms {
            let Some(group) = self.plottable(
                Pair {
                    benchmark,
                    algorithm,
                },
                metric,
                &mut chart,
            ) else {
                continue;
            };
            let mut efforts: Vec<_> = group
                .finished_runs()
                .filter_map(|run| metric.of_run(run))
                .collect();
            efforts.sort_by(f64::total_cmp);
            let share = |solved: usize| 100.0 * solved as f64 / group.planned as f64;
            let steps = efforts
                .iter()
                .enumerate()
                .flat_map(|(done, &effort)| [(effort, share(done)), (effort, share(done + 1))]);
            let mut label = self.algorithm(algorithm).to_owned();
            if group.planned < info.instances as usize {
                label = format!("{label} (on {})", counted(group.planned, "instance"));
            }
            if group.finished() == 0 {
                chart.frame.note(&format!("{label} solved none."));
            }
            chart.add(label, Style::Line, steps);
        }
        self.figure(chart, None)
    }

    pub(super) fn bounds(&self, pair: Pair, group: &Group) -> Option<Figure> {
        let traces = group
            .finished_runs()
            .filter_map(|run| run.record.artefacts.as_ref()?.bounds.as_ref());
        let traces: Vec<_> = traces.collect();
        let algorithm = self.algorithm(pair.algorithm);
        let place = self.results.benchmark_title(pair.benchmark);
        let subtitle = format!(
            "{algorithm} on {place}, mean of {}",
            counted(traces.len(), "instance")
        );
        let mut chart = Chart {
            frame: self.frame("Lower bounds during the search", subtitle),
            x: AxisSpec::new("Share of the expansions made", Unit::Percent, Scale::Linear),
            y: AxisSpec::new("Bound / C*", Unit::Plain, Scale::Linear),
            guide: Some(Guide::Horizontal(1.0)),
            ..Chart::default()
        };
        let recorded = traces
            .iter()
            .flat_map(|trace| &trace.steps)
            .map(Vec::len)
            .max()?;
        for bound in 0..recorded.min(self.spec.bounds.unwrap_or(DEFAULT_BOUNDS)) {
            let mean = |step: usize| {
                let values = traces
                    .iter()
                    .filter_map(|trace| trace.steps.get(step)?.get(bound));
                values.clone().map(|&value| f64::from(value)).sum::<f64>() / values.count() as f64
            };
            let points = (0..=STEPS).map(|step| (100.0 * step as f64 / STEPS as f64, mean(step)));
            chart.add(format!("B{}", bound + 1), Style::Line, points);
        }
        if !group.is_complete() {
            chart.frame.note(&format!(
                "Runs that did not finish are left out ({}).",
                group.setbacks()
            ));
        }
        self.figure(chart, Some(algorithm))
    }

    pub(super) fn picture(&self, pair: Pair, group: &Group) -> Option<Figure> {
        let run = group
            .runs
            .iter()
            .find(|run| run.instance == self.spec.instance.unwrap_or(0))?;
        let picture = run.record.artefacts.as_ref()?.picture.as_ref()?;
        let algorithm = self.algorithm(pair.algorithm);
        let place = self.results.benchmark_title(pair.benchmark);
        let mut frame = self.frame(
            "Where the search went",
            format!("{algorithm} on {place}, instance {}", run.instance_name()),
        );
        self.note_pathless(&mut frame);
        Some(self.named(&frame, Some(algorithm), |medium| {
            picture.framed(&frame, medium)
        }))
    }
}
