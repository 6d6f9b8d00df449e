//! Cleaning up, however halfway ends.
//!
//! No handler sees `SIGKILL`, so a guard is a process of its own: a shell that reads from a pipe.
//! The system closes that pipe when halfway ends, and then the shell does its work.
#![expect(unsafe_code, reason = "a call of the C library, on a plain number")]

use std::io::{self, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};

/// It ignores the signals that end a whole job, and keeps the last line that it was sent. It stops
/// waiting at the line `end` too, since a fork of the program that uses halfway may hold the pipe.
const WAIT: &str = "trap '' HUP INT QUIT TERM TSTP TTIN TTOU
while read -r line && [ \"$line\" != end ]; do last=$line; done";

/// Cleans up when it is dropped, or when halfway ends.
pub(crate) struct Guard(Child);

impl Guard {
    /// One that removes a temporary folder.
    pub(crate) fn of_folder(folder: &Path) -> io::Result<Self> {
        Self::start(shell(r#"rm -rf -- "$1""#).arg(folder))
    }

    /// One that kills a new process group, in which `command` will start. Ctrl-C does not reach that
    /// group, so it is never taken for a crash of the program.
    pub(super) fn of_group(command: &mut Command) -> io::Result<Self> {
        let kill = "for id in $last; do kill -s KILL -- -$id $id; done; kill -s KILL 0";
        let guard = Self::start(&mut shell(kill))?;
        command.process_group(guard.0.id() as i32);
        Ok(guard)
    }

    fn start(shell: &mut Command) -> io::Result<Self> {
        shell.spawn().map(Self)
    }

    /// Whether the process with this id is in the guarded group, and is not the guard.
    pub(super) fn covers(&self, id: u32) -> bool {
        // SAFETY: it takes and returns a number.
        id != self.0.id() && unsafe { libc::getpgid(id as i32) } == self.0.id() as i32
    }

    /// Names the processes that have left the group, in place of those named before.
    pub(super) fn also_kill(&mut self, ids: &[u32]) {
        let ids: Vec<String> = ids.iter().map(u32::to_string).collect();
        // If the guard is gone, halfway still kills them itself.
        self.send(&ids.join(" "));
    }

    fn send(&mut self, line: &str) {
        // Writing to a guard that has been killed would raise `SIGPIPE`.
        if let (Ok(None), Some(pipe)) = (self.0.try_wait(), &mut self.0.stdin) {
            let _ = pipe.write_all(format!("{line}\n").as_bytes());
        }
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        self.send("end");
        let _ = self.0.wait();
    }
}

fn shell(work: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell
        .args(["-c", &format!("last=\n{WAIT}\n{work}"), "halfway-guard"])
        .process_group(0)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    shell
}

/// Whether a process was ended by one of the signals with which a whole job is.
pub(super) fn was_told_to_end(status: ExitStatus) -> bool {
    let signals = [libc::SIGHUP, libc::SIGINT, libc::SIGTERM, libc::SIGKILL];
    (status.signal()).is_some_and(|signal| signals.contains(&signal))
}
