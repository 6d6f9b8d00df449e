//! What tells one build of halfway from another.

use halfway_source_digest::digest_files;

/// The version, with a digest of as much as is at hand of the code that determines the counts.
pub(crate) const BUILD: &str = concat!(
    env!("CARGO_PKG_VERSION"),
    "+",
    digest_files!("../graphs/src", "../heuristics/src", "../algorithms/src"; "src/catalogue", "src/built_in")
);
