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
