//! Ending a search when the system has no more memory, as under `ulimit -v`.
//!
//! That shows deep in an inner loop, which has no way to return it. So the search is unwound, as by
//! a panic but without a message, and ends as at any memory limit.

use std::panic::{self, AssertUnwindSafe};

use crate::Limit;

struct Exhausted;

#[cold]
pub(super) fn stop_search() -> ! {
    panic::resume_unwind(Box::new(Exhausted))
}

#[inline(always)]
pub(crate) fn until_exhausted<T>(search: impl FnOnce() -> Result<T, Limit>) -> Result<T, Limit> {
    panic::catch_unwind(AssertUnwindSafe(search)).unwrap_or_else(|cause| {
        if !cause.is::<Exhausted>() {
            panic::resume_unwind(cause);
        }
        Err(Limit::Memory)
    })
}
