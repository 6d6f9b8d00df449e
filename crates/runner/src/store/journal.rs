//! Appending records to a process's own file.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::Duration;

use super::Line;
use crate::error::{AtPath, Result};

/// A record that took less work waits for company, since a system call would be a good part of it.
const TINY_WORK: Duration = Duration::from_millis(2);

/// The most that waits.
const MOST_BYTES_HELD: usize = 1 << 16;

/// Whatever is held is written this often, however long the next run takes.
const TICK: Duration = Duration::from_millis(50);

/// What is written is forced to the disk after this many ticks, in case the machine goes down.
const TICKS_PER_SYNC: u32 = 100;

/// A new file of records, shared by the threads of one process.
pub(crate) struct Journal {
    path: PathBuf,
    file: File,
    held: Mutex<Held>,
}

#[derive(Default)]
struct Held {
    bytes: Vec<u8>,
    /// After a failed write the file may end in half a line, so nothing more is appended.
    failure: Option<String>,
}

impl Journal {
    pub(super) fn new(path: PathBuf, file: File) -> Self {
        let held = Mutex::default();
        Self { path, file, held }
    }

    /// Stores a line that took `work` to produce.
    pub(crate) fn append(&self, line: &Line<'_>, work: Duration) -> Result<()> {
        let mut bytes = Vec::with_capacity(512);
        serde_json::to_writer(&mut bytes, line).expect("records are plain data");
        bytes.push(b'\n');
        let mut held = self.lock();
        held.bytes.extend_from_slice(&bytes);
        if work >= TINY_WORK || held.bytes.len() >= MOST_BYTES_HELD || held.failure.is_some() {
            self.write(&mut held)?;
        }
        Ok(())
    }

    /// Runs `work`, and meanwhile and afterwards sees to it that no record stays in memory.
    pub(crate) fn keep_up_with<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let result = thread::scope(|scope| {
            let (_until_done, done) = mpsc::channel::<()>();
            scope.spawn(move || {
                let mut ticks = 0_u32;
                while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    // A failure is kept, and reaches whoever writes next.
                    let _ = self.write(&mut self.lock());
                    ticks = (ticks + 1) % TICKS_PER_SYNC;
                    if ticks == 0 {
                        let _ = self.file.sync_data();
                    }
                }
            });
            work()
        });
        self.write(&mut self.lock())?;
        self.file.sync_data().at(&self.path)?;
        result
    }

    fn lock(&self) -> MutexGuard<'_, Held> {
        self.held.lock().expect("nothing panics under this lock")
    }

    fn write(&self, held: &mut Held) -> Result<()> {
        if held.failure.is_none() {
            let written = (&self.file).write_all(&held.bytes);
            held.failure = written.err().map(|error| error.to_string());
        }
        held.bytes.clear();
        let Some(cause) = &held.failure else {
            return Ok(());
        };
        let cause =
            format!("{cause}; the runs stored so far are safe, and the same command resumes");
        Err(io::Error::other(cause)).at(&self.path)
    }
}
