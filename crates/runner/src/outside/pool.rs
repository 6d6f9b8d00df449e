//! The running copies of one program: one for each run that is being made at once.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use halfway_algorithms::{Limit, Limits};
use halfway_graphs::{MemoryBudget, Reservation};

use super::answer::Reply;
use super::pipes::Line;
use super::process::{NoAnswer, Process};
use super::program::Program;
use crate::error::{AtPath, Error, Result};

/// What came of a request.
pub(crate) enum Response<T> {
    Accepted(T),
    Stopped(Limit),
    /// What went wrong, with the end of the program's standard error.
    Faulty(String),
}

/// A request whose answer and time are not kept, so that a process has started before it is timed.
pub(crate) struct WarmUp {
    pub(crate) request: String,
    pub(crate) limits: Limits,
}

pub(crate) struct Pool {
    program: Program,
    budget: MemoryBudget,
    idle: Mutex<Vec<Worker>>,
    /// The program has failed on a warm-up, or has ended after it.
    takes_no_warm_up: AtomicBool,
}

/// A copy of the program, and the part of the budget that it holds.
struct Worker {
    process: Process,
    memory: Reservation,
}

/// A copy that has been asked, its answer, and how long that took.
type Asked = (Worker, Result<Line, NoAnswer>, Duration);

impl Pool {
    pub(crate) fn new(program: Program, budget: MemoryBudget) -> Self {
        Self {
            program,
            budget,
            idle: Mutex::default(),
            takes_no_warm_up: AtomicBool::new(false),
        }
    }

    /// Has a copy answer `request`, and times it. A copy whose answer `judge` refuses is not asked
    /// again.
    pub(crate) fn ask<T>(
        &self,
        request: &str,
        warm_up: Option<&WarmUp>,
        limits: &Limits,
        judge: impl FnOnce(Reply<'_>) -> Result<T, String>,
    ) -> Result<(Response<T>, Duration)> {
        let (worker, answer, elapsed) = self.ask_any(request, warm_up, limits)?;
        let judged = match answer {
            Ok(line) => (Reply::parse(&line.bytes).and_then(judge))
                .map_err(|fault| worker.process.explain_refusal(fault)),
            Err(NoAnswer::Stopped(limit)) => return Ok((Response::Stopped(limit), elapsed)),
            Err(NoAnswer::Cancelled) => return Err(Error::Cancelled),
            Err(NoAnswer::Ended { fault, .. } | NoAnswer::Failed(fault)) => Err(fault),
        };
        if limits.cancel.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let response = match judged {
            Ok(accepted) => {
                self.idle().push(worker);
                Response::Accepted(accepted)
            }
            Err(fault) => Response::Faulty(worker.process.kill_for(fault)),
        };
        Ok((response, elapsed))
    }

    /// Tries an idle copy, then a new one that is warmed up, then a new one that is not.
    fn ask_any(&self, request: &str, warm_up: Option<&WarmUp>, limits: &Limits) -> Result<Asked> {
        let idle = self.idle().pop();
        match idle.map(|worker| self.ask_one(worker, request, limits)) {
            // A program may end after any answer, and may still hold the memory of earlier ones.
            None | Some((_, Err(NoAnswer::Ended { .. } | NoAnswer::Stopped(Limit::Memory)), _)) => {
            }
            Some(asked) => return Ok(asked),
        }
        if let Some(warm_up) = warm_up.filter(|_| !self.takes_no_warm_up.load(Relaxed)) {
            match self.ask_one(self.start()?, &warm_up.request, &warm_up.limits) {
                (worker, Ok(line), _) if Reply::parse(&line.bytes).is_ok() => {
                    drop(line);
                    match self.ask_one(worker, request, limits) {
                        (
                            _,
                            Err(NoAnswer::Ended {
                                was_request_read, ..
                            }),
                            _,
                        ) => {
                            self.takes_no_warm_up.fetch_or(!was_request_read, Relaxed);
                        }
                        asked => return Ok(asked),
                    }
                }
                asked @ (
                    _,
                    Err(NoAnswer::Cancelled | NoAnswer::Stopped(Limit::SharedMemory)),
                    _,
                ) => {
                    return Ok(asked);
                }
                _ => self.takes_no_warm_up.store(true, Relaxed),
            }
        }
        Ok(self.ask_one(self.start()?, request, limits))
    }

    fn ask_one(&self, mut worker: Worker, request: &str, limits: &Limits) -> Asked {
        let Worker { process, memory } = &mut worker;
        let (answer, elapsed) = process.ask(request, limits, |bytes| {
            memory.resize(bytes).is_ok() || {
                self.idle().clear();
                memory.resize(bytes).is_ok()
            }
        });
        (worker, answer, elapsed)
    }

    fn start(&self) -> Result<Worker> {
        let memory = self.budget.reserve("an outside program", 0)?;
        let process = Process::start(self.program.command(), self.budget.clone());
        let process = process.at(self.program.file())?;
        Ok(Worker { process, memory })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        for worker in self.idle().drain(..) {
            worker.process.shut_down();
        }
    }
}
