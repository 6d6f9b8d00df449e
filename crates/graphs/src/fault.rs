//! A failure of the machine, for which no algorithm is to blame.

use std::io;
use std::path::{Path, PathBuf};

/// A folder that a search or a cache needed could not be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{what} {} cannot be used: {cause}", folder.display())]
#[non_exhaustive]
pub struct Fault {
    /// What the folder is for, such as "the scratch folder".
    pub what: &'static str,
    /// The folder.
    pub folder: PathBuf,
    /// The kind of the system's error.
    pub kind: io::ErrorKind,
    /// What the system said.
    pub cause: String,
}

impl Fault {
    /// The fault that `error` shows in `folder`.
    pub fn new(what: &'static str, folder: &Path, error: &io::Error) -> Self {
        Self {
            what,
            folder: folder.to_owned(),
            kind: error.kind(),
            cause: error.to_string(),
        }
    }
}
