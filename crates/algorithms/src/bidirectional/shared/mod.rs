//! What two or more of the bidirectional searches have in common.

pub(super) mod bound_watch;
mod least_keys;
pub(super) mod waiting;
