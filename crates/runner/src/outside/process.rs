//! One running program, held to the limits while it answers.

use std::io;
use std::process::{Command, ExitStatus};
use std::sync::mpsc::RecvTimeoutError;
use std::thread;
use std::time::{Duration, Instant};

use halfway_algorithms::{Limit, Limits};
use halfway_graphs::MemoryBudget;

use super::guard::was_told_to_end;
use super::pipes::{Line, MOST_ANSWER_BYTES, Output, Pipes};
use super::process_tree::ProcessTree;
use crate::digest::Digest;
use crate::host::with_processor_time;

/// The least time between two measurements of memory, and the most between two looks at the token
/// that cancels.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// Measuring takes no more than one part in so many of a core.
const MEASURING_SHARE: u32 = 20;

/// How long a program that is ending is waited for.
const GRACE: Duration = Duration::from_millis(500);

/// How long a second line is waited for after an answer, outside the run's time. The longer wait
/// follows a process's first answer, and one that equals its last.
const SHORT_WAIT: Duration = Duration::from_millis(1);
const LONG_WAIT: Duration = Duration::from_millis(30);

const SECOND_LINE: &str = "it printed more than one line for one request";

/// Why a request has no answer.
pub(super) enum NoAnswer {
    Stopped(Limit),
    Cancelled,
    /// The program ended with status 0, or before it had read the request.
    Ended {
        fault: String,
        was_request_read: bool,
    },
    Failed(String),
}

pub(super) struct Process {
    tree: ProcessTree,
    pipes: Pipes,
    next_measurement: Instant,
    last_answer: Option<Digest>,
    /// Whether the last answer equals the one before it.
    has_repeated_itself: bool,
}

impl Process {
    pub(super) fn start(mut command: Command, budget: MemoryBudget) -> io::Result<Self> {
        let pipes = Pipes::attach(&mut command, budget)?;
        Ok(Self {
            tree: ProcessTree::start(command)?,
            pipes,
            next_measurement: Instant::now() + POLL_INTERVAL,
            last_answer: None,
            has_repeated_itself: false,
        })
    }

    /// The line that answers `request`, and how long that took. `make_room` is told how much memory
    /// the program holds, and says whether the budget has that much.
    pub(super) fn ask(
        &mut self,
        request: &str,
        limits: &Limits,
        mut make_room: impl FnMut(u64) -> bool,
    ) -> (Result<Line, NoAnswer>, Duration) {
        if self.last_answer.is_some() && self.prints_within(Duration::ZERO) {
            return (Err(NoAnswer::Failed(SECOND_LINE.into())), Duration::ZERO);
        }
        self.pipes.send(request);
        let started = self.pipes.sent.recv_timeout(GRACE);
        let started = started.unwrap_or_else(|_| Instant::now());
        let time = limits.time.unwrap_or(Duration::MAX);
        let (output, elapsed) = loop {
            let output = self.listen(POLL_INTERVAL.min(time.saturating_sub(started.elapsed())));
            let elapsed = match &output {
                Some(Output::Line(line)) => line.received - started,
                _ => started.elapsed(),
            };
            if limits.cancel.is_cancelled() {
                return (Err(NoAnswer::Cancelled), elapsed);
            }
            let limit = self.memory_limit_met(limits, &mut make_room);
            if let Some(limit) = limit.or((elapsed >= time).then_some(Limit::Time)) {
                return (Err(NoAnswer::Stopped(limit)), elapsed);
            }
            if let Some(output) = output {
                break (output, elapsed);
            }
        };
        let answer = match output {
            Output::Line(line) => self.as_only_answer(line),
            Output::TooLong => Err(NoAnswer::Failed(format!(
                "its answer is longer than {} MiB",
                MOST_ANSWER_BYTES >> 20
            ))),
            Output::OverBudget => Err(NoAnswer::Stopped(Limit::SharedMemory)),
            Output::End => Err(self.explain_end(limits)),
        };
        (answer, elapsed)
    }

    /// Refuses an answer that another line follows, since that would answer the next request.
    fn as_only_answer(&mut self, line: Line) -> Result<Line, NoAnswer> {
        let digest = Digest::of_bytes(&line.bytes);
        let last = self.last_answer.replace(digest);
        self.has_repeated_itself = last == Some(digest);
        let is_in_doubt = last.is_none() || self.has_repeated_itself;
        let wait = if is_in_doubt { LONG_WAIT } else { SHORT_WAIT };
        // Any other line is better refused as malformed.
        if line.bytes.trim_ascii().ends_with(b"}") && self.prints_within(wait) {
            return Err(NoAnswer::Failed(SECOND_LINE.into()));
        }
        Ok(line)
    }

    fn prints_within(&self, wait: Duration) -> bool {
        !matches!(
            self.pipes.output.recv_timeout(wait),
            Err(_) | Ok(Output::End)
        )
    }

    fn listen(&mut self, timeout: Duration) -> Option<Output> {
        let output = self.pipes.output.recv_timeout(timeout);
        if matches!(output, Err(RecvTimeoutError::Timeout)) {
            self.tree.status()?;
            // Its children may hold its output open.
            self.tree.kill();
        }
        let output = output.or_else(|_| self.pipes.output.recv_timeout(GRACE));
        Some(output.unwrap_or(Output::End))
    }

    fn memory_limit_met(
        &mut self,
        limits: &Limits,
        make_room: impl FnOnce(u64) -> bool,
    ) -> Option<Limit> {
        let started = Instant::now();
        if started < self.next_measurement {
            return None;
        }
        // By the wall clock, a busy machine would stretch the pause to seconds.
        let (bytes, spent) = with_processor_time(1, || self.tree.resident_bytes());
        let pause = POLL_INTERVAL.max(MEASURING_SHARE * spent.unwrap_or(started.elapsed()));
        self.next_measurement = Instant::now() + pause;
        if limits.memory.is_some_and(|most| bytes > most) {
            return Some(Limit::Memory);
        }
        (!make_room(bytes)).then_some(Limit::SharedMemory)
    }

    fn explain_end(&mut self, limits: &Limits) -> NoAnswer {
        let was_request_read = self.pipes.was_all_read();
        let status = self.wait_for_end();
        if status.is_some_and(was_told_to_end) {
            // Slurm signals a job's processes one by one. If halfway is next, this is no result.
            wait_until(2 * GRACE, || limits.cancel.is_cancelled());
        }
        let fault = match status {
            Some(status) => format!("the program ended without an answer ({status})"),
            None => "the program closed its output without an answer".to_owned(),
        };
        if limits.cancel.is_cancelled() {
            NoAnswer::Cancelled
        } else if !was_request_read || status.is_some_and(|status| status.success()) {
            NoAnswer::Ended {
                fault,
                was_request_read,
            }
        } else {
            NoAnswer::Failed(fault)
        }
    }

    fn wait_for_end(&mut self) -> Option<ExitStatus> {
        wait_until(GRACE, || self.tree.status().is_some());
        self.tree.status()
    }

    /// Ends its input, and lets it finish before all that is left is killed.
    pub(super) fn shut_down(mut self) {
        // Once it has ended, nothing would show whose children its children were.
        self.tree.refresh();
        self.pipes.close();
        self.wait_for_end();
    }

    /// Says of a refused answer that it was the last one again, if it was.
    pub(super) fn explain_refusal(&self, fault: String) -> String {
        if self.has_repeated_itself {
            return format!("it printed its previous answer again, and {fault}");
        }
        fault
    }

    /// Kills it, and adds the end of its standard error to a `fault`.
    pub(super) fn kill_for(mut self, fault: String) -> String {
        self.tree.kill();
        match self.pipes.error_tail(GRACE).as_str() {
            "" => fault,
            tail => format!("{fault}; its standard error ends: {tail}"),
        }
    }
}

fn wait_until(timeout: Duration, mut is_done: impl FnMut() -> bool) {
    let started = Instant::now();
    while !is_done() && started.elapsed() < timeout {
        thread::sleep(Duration::from_millis(1));
    }
}
