//! One running program, held to the limits while it answers.

use std::io;
use std::process::{Command, ExitStatus};
use std::sync::mpsc::RecvTimeoutError;
use std::thread;
use std::time::{Duration, Instant};

use halfway_algorithms::{Limit, Limits};

use super::guard::was_told_to_end;
use super::pipes::{Heard, Pipes};
use super::process_tree::ProcessTree;

/// The least time between two measurements of memory.
const LOOK_INTERVAL: Duration = Duration::from_millis(10);

/// Measuring takes no more than one part in so many of a core.
const LOOK_SHARE: u32 = 20;

/// How long a program that is ending is waited for.
const GRACE: Duration = Duration::from_millis(500);

/// Why a request has no answer.
pub(super) enum Silence {
    Stopped(Limit),
    /// The program ended in good order, or before it had read the request.
    Left(String),
    Failed(String),
}

pub(super) struct Process {
    tree: ProcessTree,
    pipes: Pipes,
    next_look: Instant,
}

impl Process {
    pub(super) fn start(mut command: Command) -> io::Result<Self> {
        let pipes = Pipes::attach(&mut command)?;
        Ok(Self {
            tree: ProcessTree::start(command)?,
            pipes,
            next_look: Instant::now() + LOOK_INTERVAL,
        })
    }

    /// The line that answers `request`, and how long that took. `make_room` is told how much memory
    /// the program holds, and says whether the budget has that much.
    pub(super) fn ask(
        &mut self,
        request: &str,
        limits: &Limits,
        mut make_room: impl FnMut(u64) -> bool,
    ) -> (Result<Vec<u8>, Silence>, Duration) {
        let started = Instant::now();
        if let Some(requests) = &self.pipes.requests {
            let _ = requests.send(format!("{request}\n"));
        }
        let time = limits.time.unwrap_or(Duration::MAX);
        let (heard, elapsed) = loop {
            let to_look = self.next_look.saturating_duration_since(Instant::now());
            let heard = self.listen(to_look.min(time.saturating_sub(started.elapsed())));
            let elapsed = match heard {
                Some(Heard::Line(_, elapsed)) => elapsed,
                _ => started.elapsed(),
            };
            let limit = self.memory_limit_met(limits, &mut make_room);
            if let Some(limit) = limit.or((elapsed >= time).then_some(Limit::Time)) {
                return (Err(Silence::Stopped(limit)), elapsed);
            }
            if let Some(heard) = heard {
                break (heard, elapsed);
            }
        };
        let answer = match heard {
            Heard::Line(line, _) => Ok(line),
            Heard::Breach(fault) => Err(Silence::Failed(fault)),
            Heard::End { was_request_read } => Err(self.explain_end(was_request_read)),
        };
        (answer, elapsed)
    }

    fn listen(&mut self, patience: Duration) -> Option<Heard> {
        let heard = self.pipes.answers.recv_timeout(patience);
        if matches!(heard, Err(RecvTimeoutError::Timeout)) {
            self.tree.status()?;
            // What it has left behind may hold its output open.
            self.tree.kill();
        }
        let heard = heard.or_else(|_| self.pipes.answers.recv_timeout(GRACE));
        Some(heard.unwrap_or(Heard::End {
            was_request_read: true,
        }))
    }

    fn memory_limit_met(
        &mut self,
        limits: &Limits,
        make_room: impl FnOnce(u64) -> bool,
    ) -> Option<Limit> {
        let started = Instant::now();
        if started < self.next_look {
            return None;
        }
        let bytes = self.tree.resident_bytes();
        self.next_look = Instant::now() + LOOK_INTERVAL.max(LOOK_SHARE * started.elapsed());
        if limits.memory.is_some_and(|most| bytes > most) {
            return Some(Limit::Memory);
        }
        (!make_room(bytes)).then_some(Limit::SharedMemory)
    }

    fn explain_end(&mut self, was_request_read: bool) -> Silence {
        let status = self.wait_for_end();
        if status.is_some_and(was_told_to_end) {
            // Slurm signals a job's processes one by one. If halfway is next, this is no result.
            thread::sleep(2 * GRACE);
        }
        let fault = match status {
            Some(status) => format!("the program ended without an answer ({status})"),
            None => "the program closed its output without an answer".to_owned(),
        };
        if !was_request_read || status.is_some_and(|status| status.success()) {
            Silence::Left(fault)
        } else {
            Silence::Failed(fault)
        }
    }

    fn wait_for_end(&mut self) -> Option<ExitStatus> {
        let started = Instant::now();
        while self.tree.status().is_none() && started.elapsed() < GRACE {
            thread::sleep(Duration::from_millis(1));
        }
        self.tree.status()
    }

    /// Ends its input, and lets it finish before all that is left is killed.
    pub(super) fn dismiss(mut self) {
        // Once it has ended, nothing would show whose children its children were.
        self.tree.look();
        self.pipes.requests = None;
        self.wait_for_end();
    }

    /// Kills it, and adds the end of its standard error to a `fault`.
    pub(super) fn blame(mut self, fault: String) -> String {
        self.tree.kill();
        match self.pipes.last_words(GRACE).as_str() {
            "" => fault,
            words => format!("{fault}; its standard error ends: {words}"),
        }
    }
}
