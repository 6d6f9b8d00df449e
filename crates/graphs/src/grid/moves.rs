//! The moves on a grid, and what they cost.

use super::GridError;
use crate::Cost;
use crate::divisor::greatest_common_divisor;

/// Which neighbours a cell has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Moves {
    /// Those that share a side with it.
    Four,
    /// Those that share a side or a corner with it.
    Eight(Diagonal),
}

impl Default for Moves {
    /// The moves of the Moving AI benchmarks: eight, with diagonals of √2.
    fn default() -> Self {
        Self::Eight(Diagonal::SQRT_2)
    }
}

impl Moves {
    /// The cost of a straight move, which is also the grid's scale.
    #[inline]
    pub const fn straight_cost(self) -> Cost {
        match self {
            Self::Four => 1,
            Self::Eight(diagonal) => diagonal.denominator,
        }
    }

    /// The cost of reaching a diagonal neighbour: with four moves, that of two straight ones.
    #[inline]
    pub const fn diagonal_cost(self) -> Cost {
        match self {
            Self::Four => 2,
            Self::Eight(diagonal) => diagonal.numerator,
        }
    }
}

/// The cost of a diagonal move over that of a straight one: a fraction from 1 to 2, in lowest terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Diagonal {
    numerator: Cost,
    denominator: Cost,
}

impl Diagonal {
    /// 275807/195025, which is within 10⁻¹¹ of √2. It ranks any two paths as √2 does, unless their
    /// numbers of diagonal moves differ by 195,025 or more.
    pub const SQRT_2: Self = Self {
        numerator: 275_807,
        denominator: 195_025,
    };

    /// Exactly the decimal `cost`. √2 written to eight decimals or more is [`SQRT_2`](Self::SQRT_2).
    ///
    /// # Errors
    /// Unless it is from 1 to 2, with at most eight decimals.
    pub fn from_decimal(cost: f64) -> Result<Self, GridError> {
        // With this scale, a path through every cell of the largest map is within MAX_PATH_COST.
        const SCALE: Cost = 100_000_000;
        let units = cost * SCALE as f64;
        if (units - std::f64::consts::SQRT_2 * SCALE as f64).abs() < 0.5 {
            return Ok(Self::SQRT_2);
        }
        if !(1.0..=2.0).contains(&cost) || (units - units.round()).abs() > 1e-6 {
            return Err(GridError::Diagonal(cost));
        }
        let units = units.round() as Cost;
        let divisor = greatest_common_divisor(units, SCALE);
        Ok(Self {
            numerator: units / divisor,
            denominator: SCALE / divisor,
        })
    }
}
