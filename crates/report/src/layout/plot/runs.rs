//! The plots that show single runs.

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Dot, Guide, Style};
use super::request::{Omissions, Plot};
use crate::analysis::results::{Pair, part_of};
use crate::layout::figure::Figure;
use crate::layout::page::Look;
use crate::model::number::{Unit, counted};
use crate::model::trace::STEPS;
use crate::{Run, Status};

const DEFAULT_BOUNDS: usize = 7;

impl Plot<'_> {
    pub(super) fn scatter(&self) -> Option<Figure> {
        let (results, metric) = (self.results, self.metric());
        let algorithms: [usize; 2] = self.algorithms.as_slice().try_into().ok()?;
        let [first, second] = algorithms.map(|algorithm| results.label(algorithm));
        let axis = |label| {
            AxisSpec::new(
                format!("{} of {label}", metric.axis_title()),
                metric.unit(),
                Scale::Log,
            )
        };
        let mut chart = Chart {
            caption: self.caption(&format!("{} on each instance", metric.axis_title())),
            x: axis(first),
            y: axis(second),
            guide: Some(Guide::Diagonal),
            ..Chart::default()
        };
        let (mut below, mut all, mut lost, mut omitted) = (0, 0, 0, Omissions::default());
        for &benchmark in &self.benchmarks {
            let series = algorithms.map(|algorithm| {
                self.plottable(Pair::new(benchmark, algorithm), metric, &mut omitted)
            });
            let [Some(across), Some(up)] = series else {
                continue;
            };
            let value = |run: &Run| {
                let ran = !matches!(run.record.status, Status::Error | Status::NotApplicable);
                metric.of_run(run).filter(|_| ran)
            };
            let dot = |&x: &&Run| {
                let y = up.run(x.instance)?;
                let is_crossed = !(x.record.status.is_finished() && y.record.status.is_finished());
                Some(Dot {
                    is_crossed,
                    ..(value(x)?, value(y)?).into()
                })
            };
            let dots: Vec<_> = across.runs.iter().filter_map(dot).collect();
            let finished = || dots.iter().filter(|dot| !dot.is_crossed);
            below += finished().filter(|dot| dot.at[1] < dot.at[0]).count();
            all += finished().count();
            lost += results.size(benchmark, None).saturating_sub(dots.len());
            if finished().count() < dots.len() {
                omitted.remarks.note(
                    "A cross is an instance on which a run met a limit, at its count so far.",
                );
            }
            let look = self.palette.benchmark(&results.benchmark(benchmark).label);
            chart.add(
                results.short_benchmark_title(benchmark),
                look,
                Style::Points,
                dots,
            );
        }
        chart.caption.note(format!(
            "{second} is below {first} on {} instances.",
            part_of(below, all)
        ));
        if lost > 0 {
            chart.caption.note(format!(
                "Not drawn: {} on which one of them has no value.",
                counted(lost, "instance")
            ));
        }
        self.figure(chart, None, omitted)
    }

    pub(super) fn solved(&self) -> Option<Figure> {
        let (metric, size) = (self.metric(), self.results.size(self.benchmarks[0], None));
        let mut chart = Chart {
            caption: self.caption("Instances solved against effort"),
            x: AxisSpec::of(metric, Scale::Log),
            y: AxisSpec::new("Instances solved", Unit::Percent, Scale::Linear),
            guide: Some(Guide::Horizontal(100.0)),
            ..Chart::default()
        };
        let mut omitted = Omissions::default();
        for pair in self.pairs() {
            let Some(series) = self.plottable(pair, metric, &mut omitted) else {
                continue;
            };
            let mut efforts: Vec<_> = series
                .finished_runs()
                .filter_map(|run| metric.of_run(run))
                .collect();
            efforts.sort_by(f64::total_cmp);
            let share = |solved: usize| 100.0 * solved as f64 / series.planned as f64;
            let steps = efforts.iter().enumerate();
            let steps = steps
                .flat_map(|(done, &effort)| [(effort, share(done)), (effort, share(done + 1))]);
            let name = self.results.label(pair.algorithm);
            if efforts.is_empty() {
                omitted.add::<()>(
                    name.to_owned(),
                    if series.finished() == 0 {
                        "solved none"
                    } else {
                        "no value"
                    },
                );
            } else if efforts.len() < series.finished() {
                omitted.remarks.note(format!(
                    "{name} has a value in only {} runs.",
                    part_of(efforts.len(), series.finished())
                ));
            }
            let label = if series.planned < size {
                format!("{name} (on {})", counted(series.planned, "instance"))
            } else {
                name.to_owned()
            };
            chart.add(label, self.palette.algorithm(name), Style::Line, steps);
        }
        self.figure(chart, None, omitted)
    }

    pub(super) fn bounds(&self, pair: Pair) -> Option<Figure> {
        let (series, algorithm) = (
            self.results.series(pair)?,
            self.results.label(pair.algorithm),
        );
        let traces = series
            .finished_runs()
            .filter_map(|run| run.record.artefacts.as_ref()?.bounds.as_ref());
        let traces: Vec<_> = traces.collect();
        let mut chart = Chart {
            caption: self.caption("Lower bounds during the search"),
            x: AxisSpec::new("Share of the expansions made", Unit::Percent, Scale::Linear),
            y: AxisSpec::new("Bound over the optimal cost", Unit::Plain, Scale::Linear),
            guide: Some(Guide::Horizontal(1.0)),
            ..Chart::default()
        };
        chart.caption.note(format!(
            "For {algorithm}, the mean of {} runs.",
            part_of(traces.len(), series.planned)
        ));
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
            chart.add(
                format!("B{}", bound + 1),
                Look::nth(bound),
                Style::Line,
                points,
            );
        }
        self.figure(chart, Some(algorithm), Omissions::default())
    }

    pub(super) fn picture(&self, pair: Pair) -> Option<Figure> {
        let run = self
            .results
            .series(pair)?
            .run(self.spec.instance.unwrap_or(0))?;
        let picture = run.record.artefacts.as_ref()?.picture.as_ref()?;
        let algorithm = self.results.label(pair.algorithm);
        let mut caption = self.caption("Where the search went");
        caption.note(format!("{algorithm} on instance {}.", run.instance_name()));
        let name = self.complete(&mut caption, Some(algorithm));
        let svg = picture.svg(&caption, false);
        Some(Figure {
            name,
            notes: caption.notes.join(" "),
            title: caption.title,
            svg,
            is_wide: false,
        })
    }
}
