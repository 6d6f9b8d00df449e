//! Appending records to a process's own file.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::Duration;

use super::{Line, crash, seal};
use crate::digest::Digest;
use crate::error::{AtPath, Result};

/// A record that took less work is written with later ones, since a system call would be a good part of it.
const TINY_WORK: Duration = Duration::from_millis(2);

/// The most that waits.
const MOST_BYTES_HELD: usize = 1 << 16;

/// Whatever is held is written this often, however long the next run takes.
const TICK: Duration = Duration::from_millis(50);

/// What is written is forced to the disk after this many ticks, in case the machine goes down.
const TICKS_PER_SYNC: u32 = 100;

/// Work that has lasted so many ticks is noted, in case the process is killed during it.
const TICKS_TO_NOTE: u32 = 3;

/// What the command does once it has recorded a crash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AfterCrash {
    /// It starts again, and resumes.
    Restart,
    Stop,
}

/// A new file of records, shared by the threads of one process.
pub(crate) struct Journal {
    path: PathBuf,
    file: File,
    /// `None` in a caller's process, where crashes are not recorded.
    after_crash: Option<AfterCrash>,
    held: Mutex<Held>,
    /// The key of each piece of work, and the ticks that it has lasted.
    under_way: Mutex<Vec<(Digest, u32)>>,
}

#[derive(Default)]
struct Held {
    bytes: Vec<u8>,
    /// After a failed write the file may end in half a line, so nothing more is appended.
    failure: Option<String>,
}

impl Journal {
    pub(super) fn new(path: PathBuf, file: File, after_crash: Option<AfterCrash>) -> Self {
        Self {
            path,
            file,
            after_crash,
            held: Mutex::default(),
            under_way: Mutex::default(),
        }
    }

    /// Does `work`, so that the records name its `key` if the process dies meanwhile.
    pub(crate) fn during<T>(&self, key: Digest, work: impl FnOnce() -> T) -> T {
        self.under_way().push((key, 0));
        let blame = self.after_crash.map(|_| crash::Blame::new(key));
        let result = work();
        drop(blame);
        let mut under_way = self.under_way();
        let place = under_way.iter().position(|&(other, _)| other == key);
        if place.is_some_and(|place| under_way.swap_remove(place).1 >= TICKS_TO_NOTE) {
            self.hold(&Line::Ended(key));
        }
        result
    }

    fn note_long_work(&self) {
        for (key, ticks) in self.under_way().iter_mut() {
            *ticks = ticks.saturating_add(1);
            if *ticks == TICKS_TO_NOTE {
                self.hold(&Line::Begun(*key));
            }
        }
    }

    /// Stores a line with the next that is written.
    fn hold(&self, line: &Line<'_>) {
        self.lock().bytes.extend(seal::sealed_line(line));
    }

    fn under_way(&self) -> MutexGuard<'_, Vec<(Digest, u32)>> {
        self.under_way
            .lock()
            .expect("nothing panics under this lock")
    }

    /// Stores a line that took `work` to produce.
    pub(crate) fn append(&self, line: &Line<'_>, work: Duration) -> Result<()> {
        let bytes = seal::sealed_line(line);
        let mut held = self.lock();
        held.bytes.extend_from_slice(&bytes);
        if work >= TINY_WORK || held.bytes.len() >= MOST_BYTES_HELD || held.failure.is_some() {
            self.write(&mut held)?;
        }
        Ok(())
    }

    /// Runs `work`, and meanwhile and afterwards sees to it that no record stays in memory.
    pub(crate) fn keep_up_with<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let _recorder = (self.after_crash)
            .map(|after| crash::Recorder::new(&self.file, after == AfterCrash::Restart));
        let result = thread::scope(|scope| {
            let (_until_done, done) = mpsc::channel::<()>();
            scope.spawn(move || {
                let mut ticks = 0_u32;
                while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    self.note_long_work();
                    // A failure is kept, and reaches whoever writes next.
                    let _ = self.write(&mut self.lock());
                    ticks = (ticks + 1) % TICKS_PER_SYNC;
                    if ticks == 0 {
                        let _ = self.sync();
                    }
                }
            });
            work()
        });
        self.write(&mut self.lock())?;
        self.sync()?;
        result
    }

    /// The system tells of a lost write only once, and on NFS often only here, so a failure is kept.
    fn sync(&self) -> Result<()> {
        let Err(error) = halfway_report::sync(&self.file) else {
            return Ok(());
        };
        let mut held = self.lock();
        held.failure.get_or_insert(error.to_string());
        self.write(&mut held)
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

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_failed_sync_stops_the_next_record() {
        // It takes every write, and refuses to sync.
        let device = File::options().write(true).open("/dev/null").unwrap();
        let journal = Journal::new("records".into(), device, None);
        assert!(journal.write(&mut journal.lock()).is_ok());
        assert!(journal.sync().is_err());
        let error = journal.write(&mut journal.lock()).unwrap_err().to_string();
        assert!(error.contains("the same command resumes"), "{error}");
    }
}
