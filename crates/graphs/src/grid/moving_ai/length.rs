//! The optimal length that a scenario states.

use std::fmt;
use std::ops::RangeInclusive;

use halfway_text::{Line, ReadError, quoted};

use crate::Cost;
use crate::grid::Moves;

/// An optimal length as a scenario prints it: for eight moves, with diagonals of √2, and rounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StatedLength {
    value: f64,
    tolerance: f64,
}

impl StatedLength {
    /// The length.
    pub fn value(self) -> f64 {
        self.value
    }

    /// Whether a search that found this optimal `cost`, or no path, agrees as far as the printed
    /// digits go. It is `None` if there is nothing to compare: the moves are not the format's own,
    /// or the length is 0, which scenarios also give to rows without a path or a known length.
    pub fn agrees_with(self, moves: Moves, cost: Option<Cost>) -> Option<bool> {
        let costs = self.costs(moves)?;
        Some(cost.is_some_and(|cost| costs.contains(&cost)))
    }

    /// The optimal costs that [`agrees_with`](Self::agrees_with) accepts, if it can compare.
    pub fn costs(self, moves: Moves) -> Option<RangeInclusive<Cost>> {
        let cost = |length: f64| length * moves.straight_cost() as f64;
        let least = cost(self.value - self.tolerance).ceil() as Cost;
        let most = cost(self.value + self.tolerance) as Cost;
        (moves == Moves::default() && self.value > 0.0).then_some(least..=most)
    }

    pub(super) fn parse(line: &Line<'_>, field: &str) -> Result<Self, ReadError> {
        let number = field.replace(',', ".");
        let value = number
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite() && *value >= 0.0);
        let Some(value) = value else {
            let cause = format!(
                "the length must be a number from 0 up, but is {}",
                quoted(field)
            );
            return Err(line.error(cause));
        };
        // Trailing zeros are dropped, so `12` is taken to mean 12.00.
        let decimals = number
            .split_once('.')
            .map_or(2, |(_, decimals)| decimals.len().min(9));
        // Lengths were summed in single precision by some programs.
        let tolerance = 0.5 / f64::from(10_u32.pow(decimals as u32)) + 1e-5 * value;
        Ok(Self { value, tolerance })
    }
}

impl fmt::Display for StatedLength {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(out)
    }
}
