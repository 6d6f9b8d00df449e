//! A packed row of 16 items, in a vector.

use fearless_simd::{Simd, prelude::*, u8x16, u64x2};

/// A lane for each four bits of `word`, from the lowest.
#[inline(always)]
pub(crate) fn nibbles<S: Simd>(simd: S, word: u64) -> u8x16<S> {
    let pairs: u8x16<S> = u64x2::splat(simd, word).bitcast();
    (pairs & 15).zip_low(pairs >> 4)
}
