//! Work that could not be done, and who is to blame.
//!
//! A panic, a crash or a lack of memory is the algorithm's own result, and is stored. A fault of the
//! surroundings is reported and stores nothing, so the next call tries again.

use halfway_report::{Record, Status};

use super::batch::{Concurrency, HeuristicBatch};
use super::failures::Crashed;
use super::pending::Task;
use crate::catalogue::Refusal;
use crate::digest::Digest;
use crate::error::{Error, Result, guarded};

/// The stored budget of a refused run. Being refused costs nothing, so every later call asks again.
const REFUSED: u64 = 0;

/// Why a piece of work was not done.
pub(super) enum Obstacle {
    Refused(Refusal),
    Panicked(String),
    /// An earlier process crashed in the work with this key.
    Crashed(Digest, Crashed),
}

impl HeuristicBatch<'_> {
    /// Does the work with this `key`, so that no way in which it fails can block the rest.
    pub(super) fn try_to<T>(
        &self,
        key: Digest,
        work: impl FnOnce() -> Result<T, Refusal>,
    ) -> Result<T, Obstacle> {
        let execution = self.execution;
        if let Some(crash) = execution.stored.failures.crash(key) {
            return Err(Obstacle::Crashed(key, crash));
        }
        let work = || {
            self.environment().cancel.check().map_err(Error::from)?;
            work()
        };
        let done = execution.destination.during(key, || guarded(work));
        done.map_err(Obstacle::Panicked)?.map_err(Obstacle::Refused)
    }

    /// Gives `tasks` the rows that an obstacle calls for. Returns those to be tried again alone.
    pub(super) fn give_up(
        &self,
        tasks: &[Task],
        obstacle: Obstacle,
        concurrency: Concurrency,
    ) -> Result<Vec<Task>> {
        let store_all = |status, message: &str, budget| {
            let record = Record {
                status,
                message: Some(message.into()),
                ..Record::default()
            };
            (tasks.iter()).try_for_each(|task| self.store(task, record.clone().into(), budget))
        };
        match obstacle {
            Obstacle::Panicked(message) => store_all(Status::Error, &message, None)?,
            Obstacle::Crashed(key, crash) => {
                match crash {
                    Crashed::ByItself(message) => store_all(Status::Error, &message, None)?,
                    Crashed::ForLackOfMemory(message) => {
                        let budget = self.environment().memory.total;
                        store_all(Status::OutOfMemory, &message, Some(budget))?;
                    }
                    Crashed::OnMappedFile => self.report_fault(Error::input(format!(
                        "{}: a mapped file could not be read, twice; is the cache's disk sound? \
                         --no-cache does without it",
                        self.label
                    ))),
                }
                self.execution.destination.end(key)?;
            }
            Obstacle::Refused(Refusal::Needs(need)) => {
                store_all(Status::NotApplicable, &format!("needs {need}"), None)?;
            }
            Obstacle::Refused(Refusal::Failed(Error::Cancelled)) => return Err(Error::Cancelled),
            Obstacle::Refused(Refusal::Failed(error)) => {
                if let Error::OverBudget(refusal) = &error {
                    if concurrency == Concurrency::Shared {
                        return Ok(tasks.to_vec());
                    }
                    store_all(Status::OutOfMemory, &refusal.to_string(), Some(REFUSED))?;
                }
                self.report_fault(error.in_benchmark(self.label));
            }
        }
        Ok(Vec::new())
    }

    /// Only the first of a batch is kept, since the others usually have the same cause.
    pub(super) fn report_fault(&self, fault: Error) {
        let _ = self.fault.set(fault);
    }
}
