//! Storing what came of a batch's work, also when it could not be done.

use std::borrow::Cow;
use std::time::Duration;

use halfway_report::{Record, Status};

use super::batch::{Concurrency, HeuristicBatch};
use super::run;
use super::task::Task;
use crate::catalogue::Refusal;
use crate::digest::Digest;
use crate::error::{Error, Result, guarded};
use crate::store::{Line, StoredRun};

/// The stored budget of a refused run. Being refused costs nothing, so every later call asks again.
const REFUSED: u64 = 0;

/// Why a piece of work was not done.
pub(super) enum Obstacle {
    Refused(Refusal),
    Panicked(String),
    /// An earlier process crashed in the work with this key.
    Crashed(Digest, Box<Record>),
}

impl HeuristicBatch<'_> {
    /// Does the work with this `key`, so that no way in which it fails can block the rest.
    pub(super) fn try_to<T>(
        &self,
        key: Digest,
        work: impl FnOnce() -> Result<T, Refusal>,
    ) -> Result<T, Obstacle> {
        if let Some(record) = self.done.mishaps.crash(key) {
            return Err(Obstacle::Crashed(key, Box::new(record)));
        }
        let done = self.journal.during(key, || guarded(work));
        done.map_err(Obstacle::Panicked)?.map_err(Obstacle::Refused)
    }

    /// Gives `tasks` the rows that an obstacle calls for. Returns those to be tried again alone.
    pub(super) fn give_up(
        &self,
        tasks: &[Task],
        obstacle: Obstacle,
        concurrency: Concurrency,
    ) -> Result<Vec<Task>> {
        let store_all = |record: &Record, budget| {
            (tasks.iter()).try_for_each(|task| self.store(task, record.clone(), budget))
        };
        match obstacle {
            Obstacle::Panicked(message) => store_all(&run::failure(&message), None)?,
            Obstacle::Crashed(key, record) => {
                store_all(
                    &record,
                    (record.status == Status::OutOfMemory).then_some(self.budget),
                )?;
                self.journal.append(&Line::Ended(key), Duration::MAX)?;
            }
            Obstacle::Refused(Refusal::Needs(need)) => {
                store_all(&run::not_applicable(&need), None)?;
            }
            Obstacle::Refused(Refusal::Failed(error)) => {
                if let Error::OverBudget(refusal) = &error {
                    if concurrency == Concurrency::Shared {
                        return Ok(tasks.to_vec());
                    }
                    store_all(&run::refused(refusal), Some(REFUSED))?;
                }
                if let Ok(mut first) = self.refusal.lock() {
                    first.get_or_insert_with(|| error.in_benchmark(self.label));
                }
            }
        }
        Ok(Vec::new())
    }

    /// `budget` is that of the process, if it is what stopped the run.
    pub(super) fn store(&self, task: &Task, record: Record, budget: Option<u64>) -> Result<()> {
        let (algorithm, instance) = (self.algorithm(task), &self.plan.instances[task.position]);
        let work = Duration::from_nanos(record.nanoseconds);
        let run = StoredRun {
            problem: Some(instance.problem),
            key: self.plan.key(task.position, task.column),
            benchmark: Cow::Borrowed(self.label),
            instance: Cow::Borrowed(&instance.id),
            algorithm: Cow::Borrowed(&algorithm.label),
            observed: task.observed,
            budget,
            limits: algorithm.limits,
            record,
            processor_nanoseconds: None,
        };
        self.done.insert(&run);
        self.bar.inc(1);
        self.journal.append(&Line::Run(run), work)
    }
}
