//! A program's three standard streams. Threads serve them, so that it can never block halfway.

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::process::Command;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

const MOST_ANSWER_BYTES: u64 = 64 << 20;
const KEPT_ERROR_BYTES: usize = 1000;
const STACK_BYTES: usize = 256 << 10;

/// What came back for a request.
pub(super) enum Heard {
    /// A line, and the time from the request to its end.
    Line(Vec<u8>, Duration),
    /// The output has ended.
    End { was_request_read: bool },
    /// What the program has done against the protocol.
    Breach(String),
}

pub(super) struct Pipes {
    /// Dropping it ends the program's input.
    pub(super) requests: Option<Sender<String>>,
    pub(super) answers: Receiver<Heard>,
    error_tail: Arc<Mutex<Vec<u8>>>,
    /// Nothing is ever sent: it closes when standard error ends.
    errors_open: Receiver<()>,
}

impl Pipes {
    pub(super) fn attach(command: &mut Command) -> io::Result<Self> {
        let ((stdin, input), (output, stdout)) = (io::pipe()?, io::pipe()?);
        let (errors, stderr) = io::pipe()?;
        let unread = stdin.try_clone()?;
        command.stdin(stdin).stdout(stdout).stderr(stderr);

        let ((requests, asked), (heard, answers)) = (mpsc::channel(), mpsc::channel());
        spawn(move || converse(input, unread, output, &asked, &heard))?;
        let (error_tail, (open, errors_open)) = (Arc::default(), mpsc::channel());
        let tail = Arc::clone(&error_tail);
        spawn(move || {
            keep_tail(errors, &tail);
            drop(open);
        })?;
        Ok(Self {
            requests: Some(requests),
            answers,
            error_tail,
            errors_open,
        })
    }

    /// The end of standard error, on one line. It waits for that end with this much `patience`.
    pub(super) fn last_words(&self, patience: Duration) -> String {
        let _ = self.errors_open.recv_timeout(patience);
        let tail = self.error_tail.lock();
        let text = tail.map(|tail| String::from_utf8_lossy(&tail).into_owned());
        let text = crate::redact::redacted(&text.unwrap_or_default());
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let line = lines.collect::<Vec<_>>().join(" | ");
        line.replace(char::is_control, " ")
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let thread = thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(work).map(drop)
}

/// Writes each request, and reads its answer. `unread` is the program's own end of `input`.
fn converse(
    mut input: PipeWriter,
    mut unread: PipeReader,
    output: PipeReader,
    requests: &Receiver<String>,
    answers: &Sender<Heard>,
) {
    let mut output = BufReader::with_capacity(1 << 16, output);
    for request in requests {
        let started = Instant::now();
        let line = input.write_all(request.as_bytes());
        let line = line.and_then(|()| read_line(&mut output));
        let (line, elapsed) = (line.unwrap_or_default(), started.elapsed());
        if line.is_empty() {
            drop(input);
            let was_request_read = !unread.read(&mut [0]).is_ok_and(|count| count > 0);
            let _ = answers.send(Heard::End { was_request_read });
            return;
        }
        let _ = answers.send(if line.len() as u64 == MOST_ANSWER_BYTES {
            let most = MOST_ANSWER_BYTES >> 20;
            Heard::Breach(format!("its answer is longer than {most} MiB"))
        } else if line.starts_with(b"{") && !output.buffer().trim_ascii().is_empty() {
            Heard::Breach("its answer has more than one line".to_owned())
        } else {
            Heard::Line(line, elapsed)
        });
    }
    // A program may still print as it ends.
    drop(input);
    let _ = io::copy(&mut output, &mut io::sink());
}

/// The next line that is not blank; an empty one at the end.
fn read_line(output: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let (mut line, mut output) = (Vec::new(), output.take(MOST_ANSWER_BYTES));
    while output.read_until(b'\n', &mut line)? > 0 && line.trim_ascii().is_empty() {
        line.clear();
    }
    Ok(line)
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
