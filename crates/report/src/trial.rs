//! One run with all that was measured of it, and its value under each metric.

use crate::spec::Mean;
use crate::statistics::Share;
use crate::{Metric, Record, Run, Status};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Trial<'a> {
    /// The instance's position in its benchmark.
    pub instance: u32,
    pub record: &'a Record,
    pub processor_nanoseconds: Option<u64>,
}

impl Trial<'_> {
    /// The instance's id, or else its position.
    pub(crate) fn instance_name(self) -> String {
        let id = self.record.id.as_deref();
        id.map_or_else(|| self.instance.to_string(), str::to_owned)
    }
}

/// An experiment's runs, in the order of `runs.csv`.
pub(crate) struct Trials {
    runs: Vec<Run>,
    processor_nanoseconds: Vec<Option<u64>>,
}

impl Trials {
    /// Sorts the runs, and gives each the optimal cost if another run found it.
    pub(crate) fn new(mut runs: Vec<Run>, mut processor_nanoseconds: Vec<Option<u64>>) -> Self {
        processor_nanoseconds.resize(runs.len(), None);
        let place = |run: &Run| (run.benchmark, run.instance);
        if !runs.is_sorted_by_key(place) {
            let mut both: Vec<_> = runs.into_iter().zip(processor_nanoseconds).collect();
            both.sort_by_cached_key(|(run, _)| place(run));
            (runs, processor_nanoseconds) = both.into_iter().unzip();
        }
        for instance in runs.chunk_by_mut(|a, b| place(a) == place(b)) {
            let optimum = instance.iter().map(|run| &run.record).find_map(|record| {
                let optimal = record.guarantee.is_none() && record.status == Status::Solved;
                record.optimal_cost.or(record.cost.filter(|_| optimal))
            });
            for run in instance {
                run.record.optimal_cost = run.record.optimal_cost.or(optimum);
            }
        }
        Self {
            runs,
            processor_nanoseconds,
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Pair, Trial<'_>)> {
        let runs = self.runs.iter().zip(&self.processor_nanoseconds);
        runs.map(|(run, &processor_nanoseconds)| {
            let trial = Trial {
                instance: run.instance,
                record: &run.record,
                processor_nanoseconds,
            };
            (
                Pair::new(run.benchmark as usize, run.algorithm as usize),
                trial,
            )
        })
    }
}

/// An algorithm on a benchmark, as indices into the manifest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pair {
    pub benchmark: usize,
    pub algorithm: usize,
}

impl Pair {
    pub(crate) fn new(benchmark: usize, algorithm: usize) -> Self {
        Self {
            benchmark,
            algorithm,
        }
    }

    /// Stands for a benchmark's own heuristic, which belongs to no algorithm.
    pub(crate) fn heuristic_of(benchmark: usize) -> Self {
        Self::new(benchmark, usize::MAX)
    }

    pub(crate) fn has_algorithm(self) -> bool {
        self.algorithm != usize::MAX
    }
}

impl Metric {
    /// Its value in one run.
    pub(crate) fn of_run(self, trial: Trial) -> Option<f64> {
        let run = trial.record;
        let count = |count: u64| Some(Record::given(count)? as f64);
        let quotient = |top: f64, bottom: f64| (bottom > 0.0).then(|| top / bottom);
        let excess = || Some(run.cost?.saturating_sub(run.optimal_cost?));
        match self {
            Self::Solved => count(run.status.is_finished().into()),
            Self::Cost => Some(run.in_domain_units(run.cost?)),
            Self::Expanded => count(run.expanded),
            Self::ExpandedBackward => count(run.expanded_backward),
            Self::Necessary => count(run.necessary?),
            Self::Generated => count(run.generated),
            Self::GeneratedOnward => {
                let forward = count(run.expanded)? - count(run.expanded_backward)?;
                Some((count(run.generated)? - forward).max(0.0))
            }
            Self::Reopened => count(run.reopened),
            Self::HeuristicCalls => count(run.heuristic_calls),
            Self::Stored => count(run.stored),
            Self::Rejected => {
                Some(count(run.rejected_by_own_bound)? + count(run.rejected_by_opposite_bound)?)
            }
            Self::RejectedByOwnBound => count(run.rejected_by_own_bound),
            Self::RejectedByOppositeBound => count(run.rejected_by_opposite_bound),
            Self::Incumbents => count(run.incumbents),
            Self::FirstToLast => quotient(run.first_incumbent? as f64, run.cost? as f64),
            Self::ExpandedAtFirstIncumbent => count(run.expanded_at_first_incumbent?),
            Self::Seconds => Some(run.seconds()),
            Self::ProcessorSeconds => Some(trial.processor_nanoseconds? as f64 / 1e9),
            Self::Rate => quotient(count(run.expanded)?, run.seconds()),
            Self::SecondsPerExpansion => quotient(run.seconds(), count(run.expanded)?),
            Self::PeakBytes => count(run.peak_bytes),
            Self::RelativeError | Self::MaxRelativeError => match excess()? {
                0 => Some(0.0),
                excess => quotient(100.0 * excess as f64, run.optimal_cost? as f64),
            },
            Self::AbsoluteError | Self::MaxAbsoluteError => Some(run.in_domain_units(excess()?)),
            Self::Guarantee | Self::PreprocessingSeconds | Self::PreprocessingBytes => None,
        }
    }

    /// What a run adds to a cell, unless the cell is a count of runs or a maximum.
    pub(crate) fn share(self, trial: Trial, mean: Mean) -> Option<Share> {
        let pooled = |top: Self, bottom: Self| {
            Some(Share {
                sum: top.of_run(trial)?,
                weight: bottom.of_run(trial)?,
            })
        };
        match (self, mean) {
            (Self::Rate, _) => pooled(Self::Expanded, Self::Seconds),
            (Self::SecondsPerExpansion, _) => pooled(Self::Seconds, Self::Expanded),
            _ if !self.is_mean() => None,
            (_, Mean::Arithmetic) => Some(Share::one(self.of_run(trial)?)),
            // One zero would make the whole mean zero, so it counts as the least that is measured.
            (_, Mean::Geometric) => {
                let least = if self.is_time() { 1e-9 } else { 1.0 };
                let value = self.of_run(trial)?;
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
        runs: impl Iterator<Item = Trial<'a>>,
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
