//! Means, their intervals, and the test of paired differences.

mod bootstrap;
mod share;
mod signed_rank;

pub(crate) use bootstrap::{Interval, Spread, Terms, interval};
pub(crate) use share::Share;
pub(crate) use signed_rank::WinLoss;

/// A sample of fewer instances decides nothing. Even the whole range of four values misses their
/// population's median one time in eight.
pub(crate) const FEWEST_INSTANCES: usize = 5;

/// The value at this `rank`, from 0 for the least to 1 for the greatest. Between two values it is
/// interpolated, as NumPy and R do.
pub(crate) fn quantile(values: &mut [f64], rank: f64) -> Option<f64> {
    let place = rank * values.len().checked_sub(1)? as f64;
    let (_, &mut below, rest) = values.select_nth_unstable_by(place as usize, f64::total_cmp);
    let above = rest.iter().copied().reduce(f64::min).unwrap_or(below);
    Some(below + place.fract() * (above - below))
}
