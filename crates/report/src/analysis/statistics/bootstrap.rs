//! Intervals for a mean, or a ratio of means, that keep their promise on small, skewed samples.
//!
//! The method is the symmetric bootstrap-t on the logarithm of the value. A small sample of search
//! effort often lacks the hard instances that rule the mean, and no resample can show them. So the
//! quantile is taken further out the smaller the sample is. A test measures the coverage.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{FEWEST_INSTANCES, Share, quantile};
use crate::model::spec::Mean;

const RESAMPLES: usize = 1000;
/// A larger sample is dealt at random into this many batches, and those are resampled. That
/// estimates the same interval, at a cost that does not grow with the number of runs.
const BATCHES: usize = 200;
/// A resample of equal values has no error, which would put its t at infinity. Its error is taken
/// as at least this share of the sample's.
const LEAST_ERROR: f64 = 1.0 / 8.0;

/// An interval whose ends differ by a greater factor says nothing, in a great many digits.
const WIDEST_SHOWN: f64 = 1e8;

/// The ends of a 95% interval.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub(crate) fn point(value: f64) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    /// "609 – 1,642".
    pub(crate) fn shown(self, show: impl Fn(f64) -> String) -> String {
        if self.low >= 0.0 && self.high > WIDEST_SHOWN * self.low {
            return "unbounded".into();
        }
        format!("{} – {}", show(self.low), show(self.high))
    }
}

/// The shares of each instance in a mean, or in the two means of a ratio.
#[derive(Clone, Copy)]
pub(crate) enum Terms<'a> {
    Single(&'a [Share]),
    /// Over the same instances, in one order.
    Paired([&'a [Share]; 2]),
    Independent([&'a [Share]; 2]),
}

/// The interval of the terms' value, or `None` if the sample is too small for one. If the value was
/// picked as the best of several `candidates`, it is widened to allow for that.
pub(crate) fn interval(terms: Terms, mean: Mean, candidates: usize, seed: u64) -> Option<Interval> {
    let (top, bottom) = match terms {
        Terms::Single(top) => (top, None),
        Terms::Paired([top, bottom]) | Terms::Independent([top, bottom]) => (top, Some(bottom)),
    };
    let count =
        Some(top.len().min(bottom.unwrap_or(top).len())).filter(|&n| n >= FEWEST_INSTANCES)?;
    let divisor = bottom.map_or(Some(1.0), |bottom| Share::total(bottom).value(mean))?;
    let value = Share::total(top).value(mean)? / divisor;
    if !value.is_normal() {
        return (!value.is_nan()).then(|| Interval::point(value));
    }
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let samples = match terms {
        Terms::Single(top) => vec![batches(Some(top), None, &mut random)],
        Terms::Paired([top, bottom]) => vec![batches(Some(top), Some(bottom), &mut random)],
        Terms::Independent([top, bottom]) => vec![
            batches(Some(top), None, &mut random),
            batches(None, Some(bottom), &mut random),
        ],
    };
    let (logarithm, error) = estimate(&samples, mean);
    if error < 1e-12 {
        return Some(Interval::point(value));
    }

    // Sixteen bits are enough to choose a batch.
    let (mut drawn, mut bits) = (samples.clone(), [0; 2 * BATCHES]);
    let mut distances = Vec::with_capacity(RESAMPLES);
    for _ in 0..RESAMPLES {
        for (drawn, sample) in drawn.iter_mut().zip(&samples) {
            random.fill_bytes(&mut bits[..2 * sample.len()]);
            for (batch, &bits) in drawn.iter_mut().zip(bits.as_chunks().0) {
                *batch = sample[(usize::from(u16::from_le_bytes(bits)) * sample.len()) >> 16];
            }
        }
        let (other, its_error) = estimate(&drawn, mean);
        let distance = (other - logarithm).abs() / its_error.max(LEAST_ERROR * error);
        distances.push(if distance.is_finite() {
            distance
        } else {
            f64::MAX
        });
    }
    // From 1% up to 50 instances, it rises towards 5%.
    let misses = 0.05 - 0.04 * (50.0 / count as f64).sqrt().min(1.0);
    let reach = quantile(&mut distances, 1.0 - misses / candidates as f64)?;
    let factor = (reach.max(students_t(count.min(BATCHES) - 1)) * error).exp();
    Some(Interval {
        low: value / factor,
        high: value * factor,
    })
}

/// The 97.5% quantile of Student's t, to within 1% from four degrees of freedom on.
fn students_t(degrees: usize) -> f64 {
    let degrees = degrees as f64;
    1.96 + 2.4 / degrees + 3.4 / (degrees * degrees)
}

/// Each batch's shares in the dividend and the divisor. A side that is absent has the value 1.
fn batches(
    top: Option<&[Share]>,
    bottom: Option<&[Share]>,
    random: &mut ChaCha8Rng,
) -> Vec<[Share; 2]> {
    let count = top.or(bottom).map_or(0, <[_]>::len);
    let mut order: Vec<_> = (0..count).collect();
    order.shuffle(random);
    let mut batches = vec![[Share::default(); 2]; count.min(BATCHES)];
    for (index, instance) in order.into_iter().enumerate() {
        for (sum, side) in batches[index % BATCHES].iter_mut().zip([top, bottom]) {
            *sum = sum.plus(side.map_or_else(Share::default, |side| side[instance]));
        }
    }
    batches
}

/// The logarithm of the value, and its standard error by the delta method.
fn estimate(samples: &[Vec<[Share; 2]>], mean: Mean) -> (f64, f64) {
    let (mut logarithm, mut variance) = (0.0, 0.0);
    for sample in samples {
        let (mut top, mut bottom) = (Share::default(), Share::default());
        for batch in sample {
            (top, bottom) = (top.plus(batch[0]), bottom.plus(batch[1]));
        }
        // A side's logarithm, and how much that moves with a batch's sum and with its weight.
        let [top, bottom] = [top, bottom].map(|Share { sum, weight }| match mean {
            _ if weight <= 0.0 => [0.0; 3],
            Mean::Arithmetic => [(sum / weight).ln(), 1.0 / sum, 1.0 / weight],
            Mean::Geometric => [sum / weight, 1.0 / weight, sum / weight / weight],
        });
        let mut squares = 0.0;
        for [a, b] in sample {
            let influence =
                (a.sum * top[1] - a.weight * top[2]) - (b.sum * bottom[1] - b.weight * bottom[2]);
            squares += influence * influence;
        }
        logarithm += top[0] - bottom[0];
        variance += squares * sample.len() as f64 / (sample.len() - 1) as f64;
    }
    (logarithm, variance.sqrt())
}

/// How the runs of a cell lie around its mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spread {
    pub median: f64,
    /// Of the mean.
    pub interval: Option<Interval>,
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn an_interval_that_says_nothing_is_shown_in_a_word() {
        let shown = |low, high| Interval { low, high }.shown(|end| end.to_string());
        assert_eq!([shown(0.5, 2.0), shown(0.0, 0.0)], ["0.5 – 2", "0 – 0"]);
        assert_eq!(
            [shown(1e-9, 1e9), shown(0.0, f64::INFINITY)],
            ["unbounded"; 2]
        );
    }

    #[test]
    fn a_large_uniform_sample_has_nearly_the_normal_interval() {
        for count in [3149, 50_000] {
            let shares: Vec<_> = (0..count).map(f64::from).map(Share::one).collect();
            let found = interval(Terms::Single(&shares), Mean::Arithmetic, 1, 1).unwrap();
            let mean = f64::from(count - 1) / 2.0;
            let half_width = 1.96 * (f64::from(count) / 12.0).sqrt();
            for side in [mean - found.low, found.high - mean] {
                assert!((side / half_width - 1.0).abs() < 0.2, "{count}: {found:?}");
            }
        }
    }

    /// Effort is close to log-normal, and the gap between two searches grows with it.
    #[test]
    fn the_interval_covers_the_true_ratio_of_skewed_samples() {
        const TRIALS: u64 = 400;
        let mut random = ChaCha8Rng::seed_from_u64(7);
        let mut normal = || {
            let (radius, angle): (f64, f64) = (random.random(), random.random());
            (-2.0 * (1.0 - radius).ln()).sqrt() * (std::f64::consts::TAU * angle).cos()
        };
        // By side, the weights of an instance's hardness and of noise in the logarithm.
        for sides in [
            [[1.0, 0.0], [0.0, 0.0]],
            [[0.0, 1.0], [1.0, 0.0]],
            [[1.2, 0.5], [1.5, 0.0]],
        ] {
            let [top, bottom] = sides.map(|[a, b]: [f64; 2]| f64::midpoint(a * a, b * b).exp());
            for count in [5, 10, 20] {
                let misses = (0..TRIALS).filter(|&seed| {
                    let draws: Vec<_> = (0..count).map(|_| [normal(), normal()]).collect();
                    let [first, second] = sides.map(|[a, b]| {
                        let share = |[x, y]: &[f64; 2]| Share::one((a * x + b * y).exp());
                        draws.iter().map(share).collect::<Vec<_>>()
                    });
                    let terms = Terms::Paired([&first, &second]);
                    let found = interval(terms, Mean::Arithmetic, 1, seed).unwrap();
                    !(found.low..=found.high).contains(&(top / bottom))
                });
                let misses = misses.count() as f64 / TRIALS as f64;
                assert!(misses <= 0.05, "{sides:?} on {count}: {misses}");
            }
        }
    }
}
