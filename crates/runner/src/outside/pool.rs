//! The running copies of one program: one for each run that is being made at once.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use halfway_algorithms::{Limit, Limits};
use halfway_graphs::{MemoryBudget, Reservation};

use super::process::{Process, Silence};
use super::program::Program;
use super::protocol::Reply;
use crate::error::{AtPath, Result};

/// What came of a request.
pub(crate) enum Verdict<T> {
    Accepted(T),
    Stopped(Limit),
    /// What went wrong, with the end of the program's standard error.
    Faulty(String),
}

pub(crate) struct Pool {
    program: Program,
    budget: MemoryBudget,
    idle: Mutex<Vec<Worker>>,
}

/// A copy of the program, and the part of the budget that it holds.
struct Worker {
    process: Process,
    memory: Reservation,
}

impl Pool {
    pub(crate) fn new(program: Program, budget: MemoryBudget) -> Self {
        let idle = Mutex::default();
        Self {
            program,
            budget,
            idle,
        }
    }

    /// Has a copy answer `request`, and times it. A new copy is first asked the `warm_up`, if there
    /// is one. A copy whose answer `judge` refuses is not asked again.
    pub(crate) fn ask<T>(
        &self,
        request: &str,
        mut warm_up: Option<&str>,
        limits: &Limits,
        judge: impl FnOnce(Reply) -> Result<T, String>,
    ) -> Result<(Verdict<T>, Duration)> {
        let mut used = self.idle().pop();
        let (worker, answer, elapsed) = loop {
            let is_used = used.is_some();
            let mut worker = used.take().map_or_else(|| self.start(), Ok)?;
            let first = warm_up.take_if(|_| !is_used);
            let (answer, elapsed) = self.put(&mut worker, first.unwrap_or(request), limits);
            match answer {
                Ok(_) if first.is_some() => used = Some(worker),
                // A program may end after any answer, and may still hold the memory of earlier ones.
                Err(Silence::Left(_) | Silence::Stopped(Limit::Memory)) if is_used => {}
                answer => break (worker, answer, elapsed),
            }
        };
        let judged = match answer {
            Ok(line) => Reply::parse(&line).and_then(judge),
            Err(Silence::Stopped(limit)) => return Ok((Verdict::Stopped(limit), elapsed)),
            Err(Silence::Left(fault) | Silence::Failed(fault)) => Err(fault),
        };
        let verdict = match judged {
            Ok(accepted) => {
                self.idle().push(worker);
                Verdict::Accepted(accepted)
            }
            Err(fault) => Verdict::Faulty(worker.process.blame(fault)),
        };
        Ok((verdict, elapsed))
    }

    fn put(
        &self,
        Worker { process, memory }: &mut Worker,
        request: &str,
        limits: &Limits,
    ) -> (Result<Vec<u8>, Silence>, Duration) {
        process.ask(request, limits, |bytes| {
            memory.resize(bytes).is_ok() || {
                self.idle().clear();
                memory.resize(bytes).is_ok()
            }
        })
    }

    fn start(&self) -> Result<Worker> {
        Ok(Worker {
            memory: self.budget.reserve("an outside program", 0)?,
            process: Process::start(self.program.command()).at(self.program.file())?,
        })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        for worker in self.idle().drain(..) {
            worker.process.dismiss();
        }
    }
}
