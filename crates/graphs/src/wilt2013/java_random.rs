//! The generator of `java.util.Random`.

const MULTIPLIER: u64 = 0x5_DEEC_E66D;
const INCREMENT: u64 = 11;
const STATE_BITS: u32 = 48;

/// A linear congruential generator. Only the low [`STATE_BITS`] of its state matter.
#[derive(Clone, Debug)]
pub(super) struct JavaRandom(u64);

impl JavaRandom {
    pub(super) fn new(seed: u32) -> Self {
        Self(u64::from(seed) ^ MULTIPLIER)
    }

    #[inline]
    fn bits(&mut self, count: u32) -> u64 {
        self.0 = self.0.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT);
        self.0 << (u64::BITS - STATE_BITS) >> (u64::BITS - count)
    }

    /// `nextDouble()`: from 0 to below 1.
    #[inline]
    pub(super) fn fraction(&mut self) -> f64 {
        let mantissa = self.bits(26) << 27 | self.bits(27);
        mantissa as i64 as f64 / (1_u64 << 53) as f64
    }

    /// `nextInt(bound)`, for a positive `bound` below 2³¹.
    pub(super) fn below(&mut self, bound: u32) -> u32 {
        let bound = u64::from(bound);
        if bound.is_power_of_two() {
            return ((bound * self.bits(31)) >> 31) as u32;
        }
        loop {
            // The last, incomplete run of remainders would favour the low ones.
            let bits = self.bits(31);
            if bits - bits % bound + bound <= 1 << 31 {
                return (bits % bound) as u32;
            }
        }
    }

    /// Passes over `count` fractions, in logarithmic time.
    pub(super) fn skip_fractions(&mut self, count: u64) {
        let (mut multiplier, mut increment, mut steps) = (MULTIPLIER, INCREMENT, 2 * count);
        while steps > 0 {
            if steps & 1 == 1 {
                self.0 = self.0.wrapping_mul(multiplier).wrapping_add(increment);
            }
            increment = increment.wrapping_mul(multiplier.wrapping_add(1));
            multiplier = multiplier.wrapping_mul(multiplier);
            steps /= 2;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_draws_what_java_draws() {
        let first = JavaRandom::new(0).fraction();
        assert_eq!(first.to_bits(), 0.730_967_787_376_657_f64.to_bits());
        let mut random = JavaRandom::new(42);
        assert_eq!([(); 5].map(|()| random.below(10)), [0, 3, 8, 4, 0]);
        // A power of two takes the top bits, as a fraction does.
        assert_eq!(JavaRandom::new(0).below(1024), (1024.0 * first) as u32);
    }

    #[test]
    fn skipping_equals_drawing() {
        let mut drawn = JavaRandom::new(7);
        for count in 0..100 {
            let mut skipped = JavaRandom::new(7);
            skipped.skip_fractions(count);
            assert_eq!(skipped.fraction().to_bits(), drawn.fraction().to_bits());
        }
    }
}
