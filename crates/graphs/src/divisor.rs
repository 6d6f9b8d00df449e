//! Common divisors of costs.

use crate::Cost;

/// Euclid's algorithm. Every number divides 0.
pub(crate) fn greatest_common_divisor(mut a: Cost, mut b: Cost) -> Cost {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
