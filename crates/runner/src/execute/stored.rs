//! What is known of the runs that are stored.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard};

use halfway_graphs::Cost;
use halfway_report::{Status, Wanted};

use super::failures::Failures;
use crate::digest::Digest;
use crate::error::Result;
use crate::plan::{Plan, ShardPlan};
use crate::store::{Line, Store, StoredRun};

/// The stored runs by their keys. The records themselves stay on the disk.
#[derive(Default)]
pub(crate) struct StoredRuns {
    runs: Mutex<HashMap<Digest, Summary>>,
    pub(super) failures: Failures,
}

#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub(super) optimal_cost: Option<Cost>,
    pub(super) observed: Wanted,
    pub(super) was_told_cost: bool,
}

impl Summary {
    fn of(run: &StoredRun<'_>) -> Self {
        let record = &run.record;
        let is_optimal = record.status == Status::Solved && record.guarantee.is_none();
        Self {
            optimal_cost: record.cost.filter(|_| is_optimal),
            observed: run.observed,
            was_told_cost: record.ceiling,
        }
    }
}

impl StoredRuns {
    /// The stored runs, but for those that a smaller memory budget than `budget` stopped.
    pub(crate) fn read(
        store: &Store,
        plan: &Plan,
        shard: Option<&ShardPlan>,
        budget: u64,
    ) -> Result<Self> {
        let (mut stored, limits) = (Self::default(), plan.limits());
        let mut under_lower_limits = HashMap::new();
        store.read(shard, |line| match line {
            Line::Run(run) if run.budget.is_some_and(|then| then < budget) => {
                stored.lock().remove(&run.key);
            }
            Line::Run(run) => {
                let raised = limits.raised_keys(run.key, run.limits, &run.record);
                under_lower_limits.extend(raised.map(|key| (key, Summary::of(&run))));
                stored.insert(&run);
            }
            other => stored.failures.note(&other),
        })?;
        for (key, summary) in under_lower_limits {
            stored.lock().entry(key).or_insert(summary);
        }
        Ok(stored)
    }

    pub(super) fn insert(&self, run: &StoredRun<'_>) {
        self.lock().insert(run.key, Summary::of(run));
    }

    pub(super) fn get(&self, key: Digest) -> Option<Summary> {
        self.lock().get(&key).copied()
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Digest, Summary>> {
        self.runs.lock().expect("nothing panics under this lock")
    }
}
