//! Common divisors of costs.

use crate::Cost;

/// The greatest number that divides both, by Euclid's algorithm. Every number divides 0.
pub fn greatest_common_divisor(mut a: Cost, mut b: Cost) -> Cost {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
