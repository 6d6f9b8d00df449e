//! What is known of the runs that are finished.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard};

use halfway_graphs::Cost;
use halfway_report::{Status, Wanted};

use super::mishaps::Mishaps;
use crate::digest::Digest;
use crate::error::Result;
use crate::plan::{Plan, Portion};
use crate::store::{Line, Store, StoredRun};

/// The finished runs by their keys. The records themselves stay on the disk.
#[derive(Default)]
pub(crate) struct Done {
    runs: Mutex<HashMap<Digest, Summary>>,
    pub(super) mishaps: Mishaps,
}

#[derive(Clone, Copy)]
struct Summary {
    optimal_cost: Option<Cost>,
    observed: Wanted,
}

impl Summary {
    fn of(run: &StoredRun<'_>) -> Self {
        let is_optimal = run.record.status == Status::Solved && run.record.guarantee.is_none();
        Self {
            optimal_cost: run.record.cost.filter(|_| is_optimal),
            observed: run.observed,
        }
    }
}

impl Done {
    /// The stored runs, but for those that a budget well below `budget` stopped.
    pub(crate) fn read(
        store: &Store,
        plan: &Plan,
        portion: Option<&Portion>,
        budget: u64,
    ) -> Result<Self> {
        let (mut done, limits) = (Self::default(), plan.limits());
        let mut under_lower_limits = HashMap::new();
        store.read(portion, |line| match line {
            Line::Run(run) if run.budget.is_some_and(|then| then < budget / 5 * 4) => {
                done.lock().remove(&run.key);
            }
            Line::Run(run) => {
                let raised = limits.raised_keys(run.key, run.limits, &run.record);
                under_lower_limits.extend(raised.map(|key| (key, Summary::of(&run))));
                done.insert(&run);
            }
            other => done.mishaps.note(&other),
        })?;
        for (key, summary) in under_lower_limits {
            done.lock().entry(key).or_insert(summary);
        }
        Ok(done)
    }

    pub(super) fn insert(&self, run: &StoredRun<'_>) {
        self.lock().insert(run.key, Summary::of(run));
    }

    pub(super) fn contains(&self, key: Digest, wanted: Wanted) -> bool {
        (self.lock().get(&key)).is_some_and(|done| done.observed.includes(wanted))
    }

    /// The least cost that an optimal run with one of these keys found.
    pub(super) fn optimal_cost(&self, keys: impl Iterator<Item = Digest>) -> Option<Cost> {
        let done = self.lock();
        keys.filter_map(|key| done.get(&key)?.optimal_cost).min()
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Digest, Summary>> {
        self.runs.lock().expect("nothing panics under this lock")
    }
}
