//! The weight of a bounded-suboptimal search.

use halfway_graphs::Cost;

use crate::Guarantee;

/// A factor on the heuristic: from 1 to 100, in steps of 0.001. It is kept as a fraction, so that
/// keys stay exact integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weight {
    numerator: u32,
    denominator: u32,
}

/// The number is no [`Weight`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a weight is a number from 1 to 100 with at most three decimals")]
#[non_exhaustive]
pub struct InvalidWeight;

impl Weight {
    /// The weight of plain A*.
    pub const ONE: Self = Self {
        numerator: 1,
        denominator: 1,
    };

    /// The weight `factor`.
    ///
    /// # Errors
    /// If it is out of range, or has more than three decimals.
    pub fn new(factor: f64) -> Result<Self, InvalidWeight> {
        if !(1.0..=100.0).contains(&factor) {
            return Err(InvalidWeight);
        }
        let fractions = (1..=1000).filter(|denominator| 1000 % denominator == 0);
        fractions
            .map(|denominator| (factor * f64::from(denominator), denominator))
            .find(|(numerator, _)| (numerator - numerator.round()).abs() < 1e-7)
            .map(|(numerator, denominator)| Self {
                numerator: numerator.round() as u32,
                denominator,
            })
            .ok_or(InvalidWeight)
    }

    pub(crate) const fn is_one(self) -> bool {
        self.numerator == self.denominator
    }

    /// The promise of a path of at most this many times the optimal cost.
    pub fn guarantee(self) -> Guarantee {
        Guarantee::multiplicative(self.numerator, self.denominator)
    }

    /// Whether `cost` is at most this many times `bound`.
    #[inline]
    pub fn admits(self, cost: Cost, bound: Cost) -> bool {
        u128::from(cost) * u128::from(self.denominator)
            <= u128::from(bound) * u128::from(self.numerator)
    }

    /// The weight as a number.
    pub fn factor(self) -> f64 {
        f64::from(self.numerator) / f64::from(self.denominator)
    }

    /// The numerator and the denominator, in lowest terms.
    pub fn fraction(self) -> (u64, u64) {
        (self.numerator.into(), self.denominator.into())
    }

    /// How many terms of g and h a [`key`](Self::key) adds up.
    pub fn terms(self) -> Cost {
        Cost::from(self.numerator + self.denominator)
    }

    /// g + weight · h, times the denominator. Beyond 2⁶² the product would soon overflow, so it
    /// goes on without that factor and rounded down, which keeps the order and the guarantee.
    #[inline]
    pub fn key(self, g: Cost, h: Cost) -> Cost {
        const EXACT: u128 = 1 << 62;
        let denominator = u128::from(self.denominator);
        let key = u128::from(g) * denominator + u128::from(h) * u128::from(self.numerator);
        if key <= EXACT {
            key as Cost
        } else {
            (EXACT + key / denominator) as Cost
        }
    }
}
