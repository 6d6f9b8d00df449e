//! A share of a whole.

use halfway_graphs::{Cost, INFINITE};

const MILLION: u32 = 1_000_000;

/// A share between 0 and 1, in millionths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ratio {
    millionths: u32,
}

/// The number is no [`Ratio`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a ratio is a number above 0 and below 1 with at most six decimals")]
#[non_exhaustive]
pub struct InvalidRatio;

impl Ratio {
    pub(crate) const TENTH: Self = Self {
        millionths: MILLION / 10,
    };

    /// The ratio `share`.
    ///
    /// # Errors
    /// If it is not strictly between 0 and 1, or has more than six decimals.
    pub fn new(share: f64) -> Result<Self, InvalidRatio> {
        let scaled = share * f64::from(MILLION);
        let millionths = scaled.round() as u32;
        let is_exact = (scaled - f64::from(millionths)).abs() < 1e-6;
        (is_exact && (1..MILLION).contains(&millionths))
            .then_some(Self { millionths })
            .ok_or(InvalidRatio)
    }

    /// What is left of the whole.
    pub(crate) const fn rest(self) -> Self {
        Self {
            millionths: MILLION - self.millionths,
        }
    }

    /// The whole of which `part` is this share, rounded up, and at most [`INFINITE`].
    #[inline]
    pub(crate) fn whole_of(self, part: Cost) -> Cost {
        let whole = (u128::from(part) * u128::from(MILLION)).div_ceil(self.millionths.into());
        whole.min(INFINITE.into()) as Cost
    }

    /// The fewest forward expansions that pay for `backward` ones.
    pub(crate) fn forward_for(self, backward: u64) -> u64 {
        let scaled = backward.saturating_mul((MILLION - self.millionths).into());
        scaled.div_ceil(self.millionths.into())
    }

    /// The most backward expansions that `forward` ones pay for.
    pub(crate) fn backward_for(self, forward: u64) -> u64 {
        forward.saturating_mul(self.millionths.into()) / u64::from(MILLION - self.millionths)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_is_a_proper_fraction_with_few_decimals() {
        for share in [0.0, 1.0, -0.1, 1e-7, 0.123_456_7, f64::NAN, f64::INFINITY] {
            assert_eq!(Ratio::new(share), Err(InvalidRatio), "{share}");
        }
        assert_eq!(Ratio::new(0.000_001).unwrap().forward_for(1), 999_999);
        assert_eq!(Ratio::new(0.999_999).unwrap().forward_for(1), 1);
    }
}
