//! A program's three standard streams. Threads serve them, so that it can never block halfway.

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::process::Command;
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use halfway_graphs::{MemoryBudget, Reservation};

use crate::redact::redacted;

pub(super) const MOST_ANSWER_BYTES: usize = 64 << 20;
const SHOWN_ERROR_BYTES: usize = 1000;
/// More is kept than shown, so that a path is recognised even where the shown part begins inside it.
const KEPT_ERROR_BYTES: usize = 8 * SHOWN_ERROR_BYTES;
const STACK_BYTES: usize = 256 << 10;

/// A line of a program's output that is not blank.
pub(super) struct Line {
    pub(super) bytes: Vec<u8>,
    pub(super) received: Instant,
    _memory: Reservation,
}

/// What came from a program's standard output.
pub(super) enum Output {
    Line(Line),
    /// A line of more than [`MOST_ANSWER_BYTES`].
    TooLong,
    /// A line for which the budget has no room.
    OverBudget,
    End,
}

pub(super) struct Pipes {
    requests: Option<Sender<String>>,
    /// When the writing of each request began.
    pub(super) sent: Receiver<Instant>,
    /// The program's own end of its input.
    unread: PipeReader,
    pub(super) output: Receiver<Output>,
    error_tail: Arc<Mutex<Vec<u8>>>,
    /// Nothing is ever sent: it closes when standard error ends.
    errors_open: Receiver<()>,
}

impl Pipes {
    /// Its lines of output are charged to `budget`.
    pub(super) fn attach(command: &mut Command, budget: MemoryBudget) -> io::Result<Self> {
        let ((stdin, input), (lines, stdout)) = (io::pipe()?, io::pipe()?);
        let (errors, stderr) = io::pipe()?;
        let unread = stdin.try_clone()?;
        command.stdin(stdin).stdout(stdout).stderr(stderr);

        let ((requests, waiting), (times, sent)) = (mpsc::channel(), mpsc::channel());
        spawn(move || write_requests(input, waiting, &times))?;
        let (read, output) = mpsc::sync_channel(0);
        spawn(move || read_lines(lines, &budget, &read))?;
        let (error_tail, (open, errors_open)) = (Arc::default(), mpsc::channel());
        let tail = Arc::clone(&error_tail);
        spawn(move || {
            keep_tail(errors, &tail);
            drop(open);
        })?;
        Ok(Self {
            requests: Some(requests),
            sent,
            unread,
            output,
            error_tail,
            errors_open,
        })
    }

    pub(super) fn send(&self, request: &str) {
        if let Some(requests) = &self.requests {
            let _ = requests.send(format!("{request}\n"));
        }
    }

    /// Ends the program's input, and discards all its further output.
    pub(super) fn close(&mut self) {
        self.requests = None;
        self.output = mpsc::channel().1;
    }

    /// Closes the pipes, and says whether the program has read all that it was sent.
    pub(super) fn was_all_read(&mut self) -> bool {
        self.close();
        !self.unread.read(&mut [0]).is_ok_and(|count| count > 0)
    }

    /// The end of standard error, on one line and fit to be stored. It waits for that end no longer
    /// than `timeout`.
    pub(super) fn error_tail(&self, timeout: Duration) -> String {
        let _ = self.errors_open.recv_timeout(timeout);
        let tail = self.error_tail.lock();
        let text = tail.map(|tail| redacted(&String::from_utf8_lossy(&tail)));
        let mut text = text.unwrap_or_default();
        if let Some(host) = sysinfo::System::host_name() {
            let is_in_name = |c: char| c.is_alphanumeric() || c == '-';
            let words = text.split_inclusive(|c| !is_in_name(c));
            let short = host.split('.').next();
            let hide = |word: &str| match word.trim_end_matches(|c| !is_in_name(c)) {
                name if Some(name) == short => word.replacen(name, "…", 1),
                _ => word.to_owned(),
            };
            text = words.map(hide).collect();
        }
        let mut starts = text.char_indices().map(|(start, _)| start);
        let start = starts.find(|start| text.len() - start <= SHOWN_ERROR_BYTES);
        let lines = text[start.unwrap_or(0)..].lines().map(str::trim);
        let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).collect();
        lines.join(" | ").replace(char::is_control, " ")
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let thread = thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(work).map(drop)
}

fn write_requests(mut input: PipeWriter, requests: Receiver<String>, times: &Sender<Instant>) {
    for request in requests {
        if times.send(Instant::now()).is_err() || input.write_all(request.as_bytes()).is_err() {
            return;
        }
    }
}

fn read_lines(pipe: PipeReader, budget: &MemoryBudget, read: &SyncSender<Output>) {
    let mut pipe = BufReader::with_capacity(1 << 16, pipe);
    loop {
        let output = read_line(&mut pipe, budget);
        let is_line = matches!(output, Output::Line(_));
        if read.send(output).is_err() || !is_line {
            break;
        }
    }
    // A program may still print as it ends.
    let _ = io::copy(&mut pipe, &mut io::sink());
}

fn read_line(pipe: &mut impl BufRead, budget: &MemoryBudget) -> Output {
    const STEP: u64 = 1 << 16;
    let mut bytes = Vec::new();
    let Ok(mut memory) = budget.reserve("an outside program's answer", 0) else {
        return Output::OverBudget;
    };
    while let Ok(1..) = pipe.take(STEP).read_until(b'\n', &mut bytes) {
        if bytes.len() > MOST_ANSWER_BYTES {
            return Output::TooLong;
        } else if memory.resize(bytes.len() as u64).is_err() {
            return Output::OverBudget;
        } else if bytes.ends_with(b"\n") {
            if !bytes.trim_ascii().is_empty() {
                break;
            }
            bytes.clear();
        }
    }
    if bytes.trim_ascii().is_empty() {
        return Output::End;
    }
    Output::Line(Line {
        bytes,
        received: Instant::now(),
        _memory: memory,
    })
}

fn keep_tail(mut errors: PipeReader, tail: &Mutex<Vec<u8>>) {
    let mut block = [0; 8192];
    while let Ok(count @ 1..) = errors.read(&mut block) {
        let Ok(mut tail) = tail.lock() else { return };
        tail.extend_from_slice(&block[..count]);
        let excess = tail.len().saturating_sub(KEPT_ERROR_BYTES);
        tail.drain(..excess);
    }
}
