//! The verdict on a cell that stands beside a printed figure.

use super::{Cell, Cells, Value};
use crate::analysis::statistics::{FEWEST_INSTANCES, Interval};
use crate::analysis::verdict::{Finding, Target, Verdict};
use crate::model::printed::Reading;
use crate::model::spec::{CauseSpec, Judge, Mean};
use crate::{Metric, PrintedFigure};

impl<'a> Cells<'a> {
    pub(crate) fn finding(&self, cell: &Cell<'a>) -> Option<Finding> {
        let printed = cell.printed?;
        let mut finding = self.judge(cell, printed);
        if matches!(finding.verdict, Verdict::Different | Verdict::Inconclusive) {
            finding.cause = self.cause(printed);
        }
        Some(finding)
    }

    /// The cause that the figure's own row gives, or else the first that the config gives for it.
    fn cause(&self, printed: &PrintedFigure) -> Option<String> {
        fn covers<T: PartialEq>(listed: &[T], item: &T) -> bool {
            listed.is_empty() || listed.contains(item)
        }
        let applies = |cause: &&CauseSpec| {
            covers(&cause.benchmarks, &printed.benchmark)
                && covers(&cause.algorithms, &printed.algorithm)
                && covers(&cause.metrics, &printed.metric)
        };
        let general = self.results.manifest.report.causes.iter().find(applies);
        let own = Some(&printed.cause).filter(|cause| !cause.is_empty());
        own.or(general.map(|cause| &cause.text)).cloned()
    }

    fn judge(&self, cell: &Cell, printed: &PrintedFigure) -> Finding {
        let Ok(reading) = printed.reading() else {
            return Finding::not_comparable("the printed figure cannot be read");
        };
        match (cell.value, reading) {
            (Value::Blank, _) => return Finding::not_comparable("not run here"),
            (Value::NotApplicable | Value::DidNotFinish, Reading::Absent) => {
                return Finding::not_comparable("neither has a figure");
            }
            (Value::NotApplicable | Value::DidNotFinish, _) => {
                return Finding::not_comparable("we have no figure");
            }
            // A mean of the easy instances does not fill a cell that the paper left empty.
            (_, Reading::Absent) if !cell.whole => return Finding::not_comparable(SUBSET),
            (_, Reading::Absent) if self.results.benchmark(cell.pair.benchmark).altered => {
                return Finding::not_comparable(SCALED_DOWN);
            }
            (_, Reading::Absent) => return Verdict::New.into(),
            _ => {}
        }
        if let Some(obstacle) = self.obstacle(cell, printed) {
            return Finding::not_comparable(obstacle);
        }
        match cell.value {
            Value::Guarantee { alpha, beta } => Finding::of_guarantee(alpha, beta, reading),
            Value::Number(ours) if self.spec.judge == Judge::Value => self
                .by_value(cell, ours, printed)
                .unwrap_or(Verdict::Different.into()),
            _ => self
                .by_ratio(cell, printed)
                .unwrap_or_else(|| Finding::not_comparable("no ratio to the baseline")),
        }
    }

    fn by_value(&self, cell: &Cell, ours: f64, printed: &PrintedFigure) -> Option<Finding> {
        let range = printed.range(self.results.manifest.report.cut_off)?;
        let sampled =
            if cell.metric.is_mean() && !self.results.is_exact(cell.pair, cell.metric, cell.runs) {
                cell.spread
                    .map(|spread| spread.interval)
                    .filter(|_| cell.runs >= FEWEST_INSTANCES)
            } else {
                Some(Interval::point(ours))
            };
        let theirs = Target {
            value: printed.value().unwrap_or(range[1]),
            range,
            tolerance: self.tolerance(cell.metric),
            can_be_equal: true,
        };
        Some(Finding::of_number(ours, sampled, theirs))
    }

    fn by_ratio(&self, cell: &Cell, printed: &PrintedFigure) -> Option<Finding> {
        let is_cut_off = self.results.manifest.report.cut_off;
        let baseline = self
            .results
            .printed(self.baseline(cell.pair)?, cell.metric)?;
        let (top, bottom) = (printed.range(is_cut_off)?, baseline.range(is_cut_off)?);
        let theirs = Target {
            value: cell.printed_ratio?,
            range: [top[0] / bottom[1], top[1] / bottom[0]],
            tolerance: self.tolerance(cell.metric),
            can_be_equal: false,
        };
        let ours = cell.ratio?;
        Some(Finding::of_number(ours.value, ours.range(), theirs))
    }

    /// Why two figures that both exist cannot be compared.
    fn obstacle(&self, cell: &Cell, printed: &'a PrintedFigure) -> Option<&'a str> {
        let benchmark = self.results.benchmark(cell.pair.benchmark);
        let by_value = self.spec.judge == Judge::Value;
        let of_runs = !cell.metric.is_preprocessing();
        let narrowed =
            by_value && cell.runs < benchmark.instances as usize && cell.metric != Metric::Solved;
        let general = self.results.manifest.report.not_comparable.as_deref();
        let altered =
            benchmark.altered || (of_runs && self.results.algorithm(cell.pair.algorithm).altered);
        [
            (
                !printed.not_comparable.is_empty(),
                printed.not_comparable.as_str(),
            ),
            (by_value && general.is_some(), general.unwrap_or_default()),
            (
                benchmark.stand_in.is_some(),
                "a stand-in for the paper's data",
            ),
            (altered, SCALED_DOWN),
            (cell.metric.is_time(), "times from another machine"),
            (
                cell.metric.mean(self.spec.mean) == Mean::Geometric,
                "a geometric mean",
            ),
            (
                self.results.is_flattered(cell.pair, cell.metric),
                "run with a ceiling",
            ),
            (
                of_runs && (benchmark.subset_of.is_some() || !cell.whole || narrowed),
                SUBSET,
            ),
        ]
        .into_iter()
        .find_map(|(applies, obstacle)| applies.then_some(obstacle))
    }
}

const SCALED_DOWN: &str = "scaled down in this profile";
const SUBSET: &str = "a subset of the instances";
