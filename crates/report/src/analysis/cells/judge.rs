//! The verdict on a cell that stands beside a printed figure.

use super::{Cell, Cells, Value};
use crate::analysis::statistics::Interval;
use crate::analysis::verdict::{Cause, Finding, Target, Verdict};
use crate::model::printed::Reading;
use crate::model::spec::{CauseSpec, Instances, Judge, Mean, Statistic};
use crate::{Metric, PrintedFigure};

impl<'a> Cells<'a> {
    pub(super) fn finding(&self, cell: &Cell<'a>) -> Option<Finding> {
        let printed = cell.printed?;
        let mut finding = self.judge(cell, printed);
        if matches!(finding.verdict, Verdict::Different | Verdict::Inconclusive) {
            finding.cause = self.cause(printed);
        }
        Some(finding)
    }

    /// The cause that the figure's own row gives, or else the first that the config gives for it.
    fn cause(&self, printed: &PrintedFigure) -> Option<Cause> {
        fn covers<T: PartialEq>(listed: &[T], item: &T) -> bool {
            listed.is_empty() || listed.contains(item)
        }
        let applies = |cause: &&CauseSpec| {
            covers(&cause.benchmarks, &printed.benchmark)
                && covers(&cause.algorithms, &printed.algorithm)
                && covers(&cause.metrics, &printed.metric)
        };
        let general = self.results.manifest.report.causes.iter().find(applies);
        let own = (!printed.cause.is_empty()).then_some((&printed.cause, false));
        let (text, is_inferred) = own.or(general.map(|cause| (&cause.text, cause.inferred)))?;
        Some(Cause {
            text: text.clone(),
            is_inferred,
        })
    }

    fn judge(&self, cell: &Cell, printed: &PrintedFigure) -> Finding {
        let Ok(reading) = printed.reading() else {
            return Finding::not_comparable("the printed figure cannot be read");
        };
        match (cell.value, reading) {
            (Value::Blank, _) => return Finding::not_comparable("not run here"),
            (Value::TooFew, _) => return Finding::not_comparable(SUBSET),
            (Value::NotApplicable | Value::DidNotFinish, Reading::Absent) => {
                return Finding::not_comparable("neither has a figure");
            }
            (Value::NotApplicable | Value::DidNotFinish, _) => {
                return Finding::not_comparable("we have no figure");
            }
            (_, Reading::Absent)
                if cell.metric == Metric::Solved
                    && cell.runs < self.results.size(cell.pair.benchmark, None) =>
            {
                return Finding::not_comparable("neither finished");
            }
            // A mean of the easy instances does not fill a cell that the paper left empty.
            (_, Reading::Absent) if !cell.is_whole => return Finding::not_comparable(SUBSET),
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
        let sampled = if cell.metric.is_mean() && !cell.is_exact {
            cell.spread.and_then(|spread| spread.interval)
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
        let ours = cell.ratio.filter(|ratio| ratio.finite().is_some())?;
        let finding = Finding::of_number(ours.value, ours.range(), theirs);
        if finding.verdict != Verdict::Close {
            return Some(finding);
        }
        if Finding::of_number(1.0, None, theirs).verdict == Verdict::Close {
            return Some(Finding::not_comparable("the baseline itself would agree"));
        }
        let by_value = self.by_value(cell, cell.value.number()?, printed)?;
        Some(match by_value.verdict {
            Verdict::Equal | Verdict::Close => finding,
            _ => Finding {
                verdict: Verdict::CloseInRatio,
                ..finding
            },
        })
    }

    /// Why two figures that both exist cannot be compared.
    fn obstacle(&self, cell: &Cell, printed: &'a PrintedFigure) -> Option<&'a str> {
        let benchmark = self.results.benchmark(cell.pair.benchmark);
        let by_value = self.spec.judge == Judge::Value;
        let of_runs = !cell.metric.is_preprocessing();
        // Where a paper kept the instances that all its searches solved, doing the same with a sample
        // of our own gives a ratio that can be compared.
        let is_narrowed_as_printed = !by_value
            && self.spec.instances == Some(Instances::Common)
            && !self.results.has_own_instances(cell.pair.benchmark)
            && cell.ratio.is_none_or(|ratio| ratio.instances == cell.runs);
        let is_whole = cell.is_whole && (by_value || cell.ratio.is_none_or(|ratio| ratio.is_whole));
        let counts_alike = by_value
            || (self.baseline(cell.pair)).is_none_or(|baseline| {
                (self.results).count_alike([cell.pair, baseline].map(|pair| (pair, cell.metric)))
            });
        let general = self.results.manifest.report.not_comparable.as_deref();
        let altered = benchmark.altered || (of_runs && self.results.algorithm(cell.pair).altered);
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
                cell.metric.is_mean() && self.spec.statistic != Statistic::Mean,
                "no mean",
            ),
            (!counts_alike, "counted in another way than the baseline"),
            (
                self.results.is_flattered(cell.pair, cell.metric),
                "run with a ceiling",
            ),
            (
                of_runs && (benchmark.subset_of.is_some() || !(is_whole || is_narrowed_as_printed)),
                SUBSET,
            ),
        ]
        .into_iter()
        .find_map(|(applies, obstacle)| applies.then_some(obstacle))
    }
}

const SCALED_DOWN: &str = "scaled down in this profile";
const SUBSET: &str = "a subset of the instances";
