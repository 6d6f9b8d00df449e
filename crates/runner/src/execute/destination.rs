//! Where the answers of runs go.

use std::time::Duration;

use crate::catalogue::Answer;
use crate::digest::Digest;
use crate::error::Result;
use crate::store::{Journal, Line};

#[derive(Clone, Copy)]
pub(super) enum Destination<'a> {
    /// They are stored, without their paths.
    Journal(&'a Journal),
    /// They are handed over whole as they come, each with the position of its instance.
    Caller(&'a (dyn Fn(usize, Answer) + Sync)),
}

impl Destination<'_> {
    /// Does `work`, so that a journal names its `key` if the process dies meanwhile.
    pub(super) fn during<T>(self, key: Digest, work: impl FnOnce() -> T) -> T {
        match self {
            Self::Journal(journal) => journal.during(key, work),
            Self::Caller(_) => work(),
        }
    }

    /// Stores a line that took `work` to produce, if lines are stored.
    pub(super) fn append(self, line: &Line<'_>, work: Duration) -> Result<()> {
        match self {
            Self::Journal(journal) => journal.append(line, work),
            Self::Caller(_) => Ok(()),
        }
    }

    /// Notes that an earlier crash in the work with this `key` has been dealt with.
    pub(super) fn end(self, key: Digest) -> Result<()> {
        self.append(&Line::Ended(key), Duration::MAX)
    }
}
