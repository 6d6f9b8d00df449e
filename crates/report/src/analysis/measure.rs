//! The value of each metric in one run, and over several.

use super::quality::quality;
use super::statistics::{Share, quantile};
use crate::model::spec::{Mean, Statistic};
use crate::{Count, Metric, Run, Status};

/// How the values of several runs become one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Aggregate {
    pub statistic: Statistic,
    pub mean: Mean,
}

impl From<Mean> for Aggregate {
    fn from(mean: Mean) -> Self {
        Self {
            mean,
            ..Self::default()
        }
    }
}

impl Metric {
    /// Its value in one run.
    pub(crate) fn of_run(self, run: &Run) -> Option<f64> {
        let run = &run.record;
        let count = |count: Count| Some(run.counts[count]? as f64);
        let quotient = |top: f64, bottom: f64| (bottom > 0.0).then(|| top / bottom);
        let excess = || Some(run.cost?.saturating_sub(run.optimal_cost?));
        match self {
            Self::Solved => Some(run.status.is_finished().into()),
            Self::Cost => Some(run.in_domain_units(run.cost?)),
            Self::BestCost => Some(run.in_domain_units(run.best_cost()?)),
            Self::Coverage | Self::Quality if run.status == Status::Unreachable => Some(100.0),
            Self::Coverage => Some(run.best_cost().map_or(0.0, |_| 100.0)),
            Self::Quality => Some(run.best_cost().map_or(0.0, |cost| quality(run, cost))),
            Self::Count(which) => count(which),
            Self::GeneratedOnward => {
                let forward = count(Count::Expanded)? - count(Count::ExpandedBackward)?;
                Some((count(Count::Generated)? - forward).max(0.0))
            }
            Self::Rejected => {
                Some(count(Count::RejectedByOwnBound)? + count(Count::RejectedByOppositeBound)?)
            }
            Self::FirstToLast if run.cost? == 0 && run.first_incumbent? == 0 => Some(1.0),
            Self::FirstToLast => quotient(run.first_incumbent? as f64, run.cost? as f64),
            Self::Seconds => Some(run.seconds()),
            Self::ProcessorSeconds => Some(run.processor_nanoseconds? as f64 / 1e9),
            Self::Rate => quotient(count(Count::Expanded)?, run.seconds()),
            Self::SecondsPerExpansion => quotient(run.seconds(), count(Count::Expanded)?),
            Self::PeakBytes => Some(run.peak_bytes? as f64),
            Self::RelativeError | Self::MaxRelativeError => match excess()? {
                0 => Some(0.0),
                excess => quotient(100.0 * excess as f64, run.optimal_cost? as f64),
            },
            Self::AbsoluteError | Self::MaxAbsoluteError => Some(run.in_domain_units(excess()?)),
            Self::Guarantee | Self::PreprocessingSeconds | Self::PreprocessingBytes => None,
        }
    }

    /// Whether a run has what a cell of this metric needs.
    pub(crate) fn can_use(self, run: &Run, mean: Mean) -> bool {
        let status = run.record.status;
        match self {
            _ if status == Status::NotApplicable => false,
            _ if !status.is_finished() && !self.takes_unfinished_runs() => false,
            Self::Solved | Self::Guarantee => true,
            _ if self.is_maximum() => self.of_run(run).is_some(),
            _ => self.share(run, mean).is_some(),
        }
    }

    /// What a run adds to a cell, unless the cell is a count of runs or a maximum.
    pub(crate) fn share(self, run: &Run, mean: Mean) -> Option<Share> {
        const EXPANDED: Metric = Metric::Count(Count::Expanded);
        let pooled = |top: Self, bottom: Self| {
            Some(Share {
                sum: top.of_run(run)?,
                weight: bottom.of_run(run)?,
            })
        };
        match (self, self.mean(mean)) {
            (Self::Rate, _) => pooled(EXPANDED, Self::Seconds),
            (Self::SecondsPerExpansion, _) => pooled(Self::Seconds, EXPANDED),
            _ if !self.is_mean() => None,
            (_, Mean::Arithmetic) => Some(Share::one(self.of_run(run)?)),
            // One zero would make the whole mean zero. It counts as the least step of what is
            // measured in steps. A cost has no such step, so there the run is left out.
            (_, Mean::Geometric) => {
                let least = match self {
                    Self::Cost | Self::BestCost | Self::FirstToLast => 0.0,
                    _ if self.is_time() => 1e-9,
                    _ => 1.0,
                };
                let value = self.of_run(run)?.max(least);
                (value > 0.0).then(|| Share::one(value.ln()))
            }
        }
    }

    /// The kind of mean that it has in a table that asks for `wanted`.
    pub(crate) fn mean(self, wanted: Mean) -> Mean {
        if self.is_mean() && !self.is_error() && !self.is_score() {
            wanted
        } else {
            Mean::Arithmetic
        }
    }

    /// The statistic that it has in a table that asks for `wanted`, if it has any.
    pub(crate) fn statistic(self, wanted: Statistic) -> Option<Statistic> {
        match self {
            _ if self.is_maximum() => Some(Statistic::Max),
            _ => (self.is_mean() || self.is_pooled()).then_some(wanted),
        }
    }

    /// Its value over runs that it [can use](Self::can_use).
    pub(crate) fn of_runs(self, runs: &[&Run], aggregate: Aggregate) -> Option<f64> {
        let values = || runs.iter().filter_map(|run| self.of_run(run));
        let mean = self.mean(aggregate.mean);
        match self.statistic(aggregate.statistic).map(Statistic::quantile) {
            None => (self == Self::Solved)
                .then(|| values().filter(|&solved| solved > 0.0).count() as f64),
            Some(Some(rank)) => quantile(&mut values().collect::<Vec<_>>(), rank),
            Some(None)
                if mean == Mean::Geometric
                    && !runs.is_empty()
                    && values().all(|value| value <= 0.0) =>
            {
                Some(0.0)
            }
            Some(None) => {
                let shares: Vec<_> = runs
                    .iter()
                    .filter_map(|run| self.share(run, mean))
                    .collect();
                Share::total(&shares).value(mean)
            }
        }
    }
}
