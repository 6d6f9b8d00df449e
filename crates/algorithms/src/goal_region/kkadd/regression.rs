//! A least-squares line through (log₂ of a search's size, its least key).
//!
//! All of it is in integers: a library's logarithm can differ in its last bit between machines,
//! and would now and then turn a decision.

use halfway_graphs::Cost;

/// Binary places of a logarithm, and of a slope.
const LOG_PLACES: u32 = 10;
const SLOPE_PLACES: u32 = 32;

/// The sums over the points so far. With keys below 2⁵⁸ and up to 64 points, one for each
/// doubling, nothing here passes 2¹²⁰.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Regression {
    points: i128,
    x: i128,
    y: i128,
    xx: i128,
    xy: i128,
}

impl Regression {
    pub(super) fn add(&mut self, size: u64, key: Cost) {
        let (x, y) = (i128::from(log2(size.max(1))), i128::from(key));
        self.points += 1;
        self.x += x;
        self.y += y;
        self.xx += x * x;
        self.xy += x * y;
    }

    /// What a doubling of the size adds to the key, in units of 2^(`LOG_PLACES` − `SLOPE_PLACES`).
    pub(super) fn slope(&self) -> i128 {
        let covariance = self.points * self.xy - self.x * self.y;
        let variance = self.points * self.xx - self.x * self.x;
        (covariance << SLOPE_PLACES) / variance.max(1)
    }
}

/// The logarithm in fixed point, rounded down. Each squaring of the mantissa yields one place.
fn log2(number: u64) -> u32 {
    let mut logarithm = number.ilog2();
    let mut mantissa = u128::from(number) << (63 - logarithm);
    for _ in 0..LOG_PLACES {
        mantissa = (mantissa * mantissa) >> 63;
        let carry = (mantissa >> 64) as u32;
        mantissa >>= carry;
        logarithm = logarithm << 1 | carry;
    }
    logarithm
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_is_right_to_its_last_place() {
        for number in (1..5000).chain([1 << 40, 999_999_999_999]) {
            assert_eq!(log2(number), ((number as f64).log2() * 1024.0) as u32);
        }
        assert_eq!(log2(u64::MAX), 64 * 1024 - 1);
    }

    #[test]
    fn the_slope_is_that_of_least_squares() {
        let mut line = Regression::default();
        for (size, key) in [(2, 1), (4, 7), (8, 7)] {
            line.add(size, key);
        }
        assert_eq!(line.slope(), 3 << (SLOPE_PLACES - LOG_PLACES));
    }
}
