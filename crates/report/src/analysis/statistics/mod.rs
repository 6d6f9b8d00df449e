//! Means, their intervals, and the test of paired differences.

mod bootstrap;
mod share;
mod signed_rank;

pub(crate) use bootstrap::{Interval, Spread, interval};
pub(crate) use share::Share;
pub(crate) use signed_rank::Duel;

/// A sample of fewer instances decides nothing. Even the whole range of four values misses their
/// population's median one time in eight.
pub(crate) const FEWEST_INSTANCES: usize = 5;
