//! Where a benchmark's instances come from.

use std::path::PathBuf;

/// Where a benchmark's instances come from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum InstanceSource {
    Random(u32),
    File(PathBuf),
    /// One of the domain's named sets.
    Set(&'static str),
    /// One query, typed on the command line.
    Typed {
        start: String,
        goal: Option<String>,
    },
}
