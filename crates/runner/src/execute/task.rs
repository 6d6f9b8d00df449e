//! A run that is yet to be made.

use halfway_report::Wanted;

/// One run of a benchmark.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Task {
    pub(super) position: usize,
    pub(super) column: usize,
    pub(super) observed: Wanted,
}
