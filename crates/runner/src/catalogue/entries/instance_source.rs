//! Where a benchmark's instances come from.

use std::path::PathBuf;

/// Where a benchmark's instances come from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstanceSource {
    /// So many are drawn at random.
    Random(u32),
    /// A file lists them.
    File(PathBuf),
    /// The files of a folder, a pattern or a list do.
    Files(Vec<PathBuf>),
    /// One of the domain's named sets.
    Set(&'static str),
    /// One query, typed on the command line.
    Typed {
        /// The text of `--start`.
        start: String,
        /// The text of `--goal`.
        goal: Option<String>,
    },
}

impl InstanceSource {
    /// The files that list the instances, if any do.
    pub fn files(&self) -> Option<&[PathBuf]> {
        match self {
            Self::File(file) => Some(std::slice::from_ref(file)),
            Self::Files(files) => Some(files),
            _ => None,
        }
    }
}
