//! The quality of the best path so far, against effort.

use super::axis::{AxisSpec, Scale};
use super::chart::{Chart, Guide, Style};
use super::request::{Omissions, Plot};
use crate::analysis::quality::{EXPLANATION, quality};
use crate::layout::figure::Figure;
use crate::{Metric, Record};

/// A step is drawn only where effort has grown by this factor, which bounds the size of a figure.
const LEAST_STEP: f64 = 1.02;

impl Plot<'_> {
    pub(super) fn anytime(&self) -> Option<Figure> {
        let metric = self.metric();
        let mut chart = Chart {
            caption: self.caption("Quality of the best path so far"),
            x: AxisSpec::of(metric, Scale::Log),
            y: AxisSpec::of(Metric::Quality, Scale::Linear),
            guide: Some(Guide::Horizontal(100.0)),
            ..Chart::default()
        };
        chart.caption.note(EXPLANATION);
        chart
            .caption
            .note("A line is the mean over all runs, and ends with the longest.");
        let mut omitted = Omissions::default();
        for pair in self.pairs() {
            let Some(series) = self.plottable(pair, metric, &mut omitted) else {
                continue;
            };
            let runs = series.runs.iter();
            let mut gains: Vec<_> = (runs.clone())
                .flat_map(|run| gains(&run.record, metric))
                .collect();
            gains.sort_by(|a, b| a.0.total_cmp(&b.0));
            let name = self.results.label(pair.algorithm);
            if gains.is_empty() {
                omitted.add::<()>(name.to_owned(), "no path, or no count");
                continue;
            }
            let end = runs
                .filter_map(|run| metric.of_run(run))
                .fold(0.0, f64::max);
            let line = steps(&gains, series.runs.len(), end);
            chart.add(
                name.to_owned(),
                self.palette.algorithm(name),
                Style::Line,
                line,
            );
        }
        self.figure(chart, None, omitted)
    }
}

/// For each better path of a run, the effort until then and the quality that it added.
fn gains(record: &Record, metric: Metric) -> impl Iterator<Item = (f64, f64)> {
    let mut before = 0.0;
    record.incumbents().filter_map(move |path| {
        let effort = match metric {
            Metric::Seconds => path.nanoseconds as f64 / 1e9,
            _ => path.expanded? as f64,
        };
        let now = quality(record, path.cost);
        Some((effort, now - std::mem::replace(&mut before, now)))
    })
}

/// The corners of the mean over so many `runs`, up to the effort `end`. The `gains` are sorted.
fn steps(gains: &[(f64, f64)], runs: usize, end: f64) -> Vec<(f64, f64)> {
    let (mut corners, mut mean, mut rest) = (Vec::new(), 0.0, gains);
    while let Some(&(first, _)) = rest.first() {
        let step;
        (step, rest) = rest.split_at(rest.partition_point(|gain| gain.0 <= first * LEAST_STEP));
        let effort = step[step.len() - 1].0;
        corners.push((effort, mean));
        mean += step.iter().map(|gain| gain.1).sum::<f64>() / runs as f64;
        corners.push((effort, mean.min(100.0)));
    }
    let last = corners.last().copied();
    corners.extend(last.filter(|last| last.0 < end).map(|last| (end, last.1)));
    corners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_is_the_mean_over_all_runs_and_goes_on_to_the_longest() {
        let gains = [(100.0, 50.0), (101.0, 30.0), (400.0, 50.0)];
        assert_eq!(
            steps(&gains, 2, 1000.0),
            [
                (101.0, 0.0),
                (101.0, 40.0),
                (400.0, 40.0),
                (400.0, 65.0),
                (1000.0, 65.0)
            ]
        );
    }
}
