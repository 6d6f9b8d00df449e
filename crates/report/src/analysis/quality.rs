//! How good a run's path is, where the optimal cost may be unknown.

use super::results::Results;
use crate::{Guarantee, Record, Run, Status};

pub(crate) const EXPLANATION: &str = "Quality is the cost of the best path that any run found over \
    that of the run's own, and 0 without a path.";

/// Tells each of the [sorted](super::results::sort) runs the least cost found on its instance.
pub(crate) fn note_best_known(runs: &mut [Run]) {
    for runs in runs.chunk_by_mut(|a, b| (a.benchmark, a.instance) == (b.benchmark, b.instance)) {
        let costs = |run: &Run| [run.record.optimal_cost, run.record.best_cost()];
        let least = runs.iter().flat_map(costs).flatten().min();
        for run in runs {
            run.record.best_known_cost = least;
        }
    }
}

/// The quality of a path of this `cost`, in percent.
pub(crate) fn quality(record: &Record, cost: u64) -> f64 {
    match record.best_known_cost {
        Some(best) if best < cost => 100.0 * best as f64 / cost as f64,
        _ => 100.0,
    }
}

impl Results<'_> {
    /// Whether some run has a path or a failure that `cost` and the errors do not show fairly.
    pub(crate) fn needs_quality(&self) -> bool {
        self.records().any(|record| {
            record.status == Status::GaveUp
                || record.guarantee.is_some_and(Guarantee::is_none)
                || (record.cost.is_none() && record.best_cost().is_some())
        }) || self.has_anytime_runs()
    }

    /// Whether some run reported several paths.
    pub(crate) fn has_anytime_runs(&self) -> bool {
        self.records().any(|record| record.improvements.len() > 1)
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = &Record> {
        let runs = self.all_series().flat_map(|(_, series)| &series.runs);
        runs.map(|run| &run.record)
    }
}
