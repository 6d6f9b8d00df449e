//! The median of a sample, and a bootstrap interval for its mean.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const RESAMPLES: usize = 1000;
/// A larger sample is dealt at random into this many batches, and those are resampled. That
/// estimates the same interval, at a cost that does not grow with the number of runs.
const BATCHES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spread {
    pub median: f64,
    /// The ends of the 95% percentile interval for the mean.
    pub low: f64,
    pub high: f64,
}

impl Spread {
    /// `None` for fewer than two values.
    pub(crate) fn of(mut values: Vec<f64>, seed: u64) -> Option<Self> {
        let count = values.len();
        if count < 2 {
            return None;
        }
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        values.shuffle(&mut random);
        let mut batches = vec![(0.0, 0.0); count.min(BATCHES)];
        for (index, value) in values.iter().enumerate() {
            let (sum, size) = &mut batches[index % BATCHES];
            *sum += value;
            *size += 1.0;
        }
        let mut means: Vec<f64> = (0..RESAMPLES)
            .map(|_| resampled_mean(&batches, &mut random))
            .collect();
        Some(Self {
            median: f64::midpoint(
                nth(&mut values, (count - 1) / 2),
                nth(&mut values, count / 2),
            ),
            low: nth(&mut means, RESAMPLES / 40),
            high: nth(&mut means, RESAMPLES - 1 - RESAMPLES / 40),
        })
    }
}

fn resampled_mean(batches: &[(f64, f64)], random: &mut ChaCha8Rng) -> f64 {
    // Sixteen bits are enough to choose a batch, so one random number makes four draws.
    let draw = |bits: u64| batches[((bits & 0xffff) as usize * batches.len()) >> 16];
    let add = |a: (f64, f64), b: (f64, f64)| (a.0 + b.0, a.1 + b.1);
    let mut total = (0.0, 0.0);
    for _ in 0..batches.len() / 4 {
        let bits = random.next_u64();
        let low = add(draw(bits), draw(bits >> 16));
        let high = add(draw(bits >> 32), draw(bits >> 48));
        total = add(total, add(low, high));
    }
    if !batches.len().is_multiple_of(4) {
        let bits = random.next_u64();
        for part in 0..batches.len() % 4 {
            total = add(total, draw(bits >> (16 * part)));
        }
    }
    total.0 / total.1
}

fn nth(values: &mut [f64], rank: usize) -> f64 {
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}

#[test]
fn the_interval_is_the_normal_one_on_a_uniform_sample() {
    for count in [100, 3149, 50_000] {
        let spread = Spread::of((0..count).map(f64::from).collect(), 1).unwrap();
        let mean = f64::from(count - 1) / 2.0;
        let half_width = 1.96 * (f64::from(count) / 12.0).sqrt();
        assert!((spread.median - mean).abs() < 1e-9);
        for side in [mean - spread.low, spread.high - mean] {
            assert!((side / half_width - 1.0).abs() < 0.2, "{count}: {spread:?}");
        }
    }
}
