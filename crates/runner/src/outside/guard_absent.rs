//! Outside Unix nothing cleans up after halfway is killed. Ctrl-C reaches the programs by itself.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};

pub(crate) struct Guard;

impl Guard {
    pub(crate) fn of_folder(_: &Path) -> io::Result<Self> {
        Ok(Self)
    }

    pub(super) fn of_group(_: &mut Command) -> io::Result<Self> {
        Ok(Self)
    }

    pub(super) fn covers(&self, _: u32) -> bool {
        false
    }

    pub(super) fn also_kill(&mut self, _: &[u32]) {}
}

/// Whether a process ended with Windows' status for Ctrl-C.
pub(super) fn was_told_to_end(status: ExitStatus) -> bool {
    status.code() == Some(0xC000_013A_u32 as i32)
}
