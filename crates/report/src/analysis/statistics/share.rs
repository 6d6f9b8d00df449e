//! The sums from which a cell's mean is taken.

use crate::model::spec::Mean;

/// What some runs add to a cell. The cell is its sum over its weight.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Share {
    pub sum: f64,
    pub weight: f64,
}

impl Share {
    pub(crate) fn one(value: f64) -> Self {
        Self {
            sum: value,
            weight: 1.0,
        }
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self {
            sum: self.sum + other.sum,
            weight: self.weight + other.weight,
        }
    }

    /// Summed by halves, which keeps the error of rounding small however many there are.
    pub(crate) fn total(shares: &[Self]) -> Self {
        if shares.len() <= 8 {
            return shares.iter().copied().fold(Self::default(), Self::plus);
        }
        let (first, second) = shares.split_at(shares.len() / 2);
        Self::total(first).plus(Self::total(second))
    }

    /// The shares of a geometric mean are logarithms.
    pub(crate) fn value(self, mean: Mean) -> Option<f64> {
        let value = (self.weight > 0.0).then(|| self.sum / self.weight)?;
        Some(match mean {
            Mean::Arithmetic => value,
            Mean::Geometric => value.exp(),
        })
    }
}
