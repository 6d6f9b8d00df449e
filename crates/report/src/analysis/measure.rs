//! The value of each metric in one run, and over several.

use crate::analysis::statistics::Share;
use crate::model::spec::Mean;
use crate::{Count, Metric, Run};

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
            Self::Count(which) => count(which),
            Self::GeneratedOnward => {
                let forward = count(Count::Expanded)? - count(Count::ExpandedBackward)?;
                Some((count(Count::Generated)? - forward).max(0.0))
            }
            Self::Rejected => {
                Some(count(Count::RejectedByOwnBound)? + count(Count::RejectedByOppositeBound)?)
            }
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

    /// What a run adds to a cell, unless the cell is a count of runs or a maximum.
    pub(crate) fn share(self, run: &Run, mean: Mean) -> Option<Share> {
        let pooled = |top: Self, bottom: Self| {
            Some(Share {
                sum: top.of_run(run)?,
                weight: bottom.of_run(run)?,
            })
        };
        match (self, mean) {
            (Self::Rate, _) => pooled(Self::Count(Count::Expanded), Self::Seconds),
            (Self::SecondsPerExpansion, _) => pooled(Self::Seconds, Self::Count(Count::Expanded)),
            _ if !self.is_mean() => None,
            (_, Mean::Arithmetic) => Some(Share::one(self.of_run(run)?)),
            // One zero would make the whole mean zero, so it counts as the least that is measured.
            (_, Mean::Geometric) => {
                let least = if self.is_time() { 1e-9 } else { 1.0 };
                let value = self.of_run(run)?;
                Some(Share::one(if value > 0.0 { value } else { least }.ln()))
            }
        }
    }

    /// The kind of mean that it has in a table that asks for `wanted`.
    pub(crate) fn mean(self, wanted: Mean) -> Mean {
        if self.is_mean() && !self.is_error() {
            wanted
        } else {
            Mean::Arithmetic
        }
    }

    /// Its value over several finished runs.
    pub(crate) fn of_runs<'a>(
        self,
        runs: impl Iterator<Item = &'a Run>,
        mean: Mean,
    ) -> Option<f64> {
        let mean = self.mean(mean);
        match self {
            Self::Solved => Some(runs.count() as f64),
            _ if self.is_maximum() => runs.filter_map(|run| self.of_run(run)).reduce(f64::max),
            _ => runs
                .filter_map(|run| self.share(run, mean))
                .fold(Share::default(), Share::plus)
                .value(mean),
        }
    }
}
