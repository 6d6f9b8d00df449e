//! Percentile bootstrap intervals.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Share;
use crate::model::spec::Mean;

const RESAMPLES: usize = 1000;
/// A larger sample is dealt at random into this many batches, and those are resampled. That
/// estimates the same interval, at a cost that does not grow with the number of runs.
const BATCHES: usize = 400;

/// The ends of a 95% interval.
#[derive(Clone, Copy, Debug, PartialEq)]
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
        format!("{} – {}", show(self.low), show(self.high))
    }
}

/// The interval of a `statistic` of the columns' totals, or `None` for fewer than two instances.
/// Each column has a share for each instance, and all are resampled by the same draws, which keeps
/// them paired.
pub(crate) fn interval(
    columns: &[Vec<Share>],
    seed: u64,
    statistic: &dyn Fn(&[Share]) -> Option<f64>,
) -> Option<Interval> {
    let count = Some(columns.first()?.len()).filter(|&count| count > 1)?;
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut order: Vec<_> = (0..count).collect();
    order.shuffle(&mut random);
    let size = count.min(BATCHES);
    let deal = |column: &Vec<Share>| {
        let mut batches = vec![Share::default(); size];
        for (index, &instance) in order.iter().enumerate() {
            batches[index % size] = batches[index % size].plus(column[instance]);
        }
        batches
    };
    let batches: Vec<_> = columns.iter().map(deal).collect();

    // Sixteen bits are enough to choose a batch.
    let mut draws = vec![0; 2 * size];
    let mut totals = vec![Share::default(); columns.len()];
    let mut values = Vec::with_capacity(RESAMPLES);
    for _ in 0..RESAMPLES {
        random.fill_bytes(&mut draws);
        for (total, batches) in totals.iter_mut().zip(&batches) {
            let (draws, _) = draws.as_chunks();
            let drawn = |&bits| batches[(usize::from(u16::from_le_bytes(bits)) * size) >> 16];
            *total = draws.iter().map(drawn).fold(Share::default(), Share::plus);
        }
        values.extend(statistic(&totals));
    }
    let (last, tail) = (values.len().checked_sub(1)?, values.len() / 40);
    Some(Interval {
        low: nth(&mut values, tail),
        high: nth(&mut values, last - tail),
    })
}

/// How the runs of a cell lie around its mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spread {
    pub median: f64,
    /// Of the mean.
    pub interval: Interval,
}

impl Spread {
    /// `None` for fewer than two runs.
    pub(crate) fn of(
        mut values: Vec<f64>,
        shares: Vec<Share>,
        mean: Mean,
        seed: u64,
    ) -> Option<Self> {
        let interval = interval(&[shares], seed, &|totals| totals[0].value(mean))?;
        let count = values.len();
        let median = f64::midpoint(
            nth(&mut values, (count - 1) / 2),
            nth(&mut values, count / 2),
        );
        Some(Self { median, interval })
    }
}

fn nth(values: &mut [f64], rank: usize) -> f64 {
    *values.select_nth_unstable_by(rank, f64::total_cmp).1
}

#[test]
fn the_interval_is_the_normal_one_on_a_uniform_sample() {
    for count in [100, 3149, 50_000] {
        let values: Vec<_> = (0..count).map(f64::from).collect();
        let shares = values.iter().copied().map(Share::one).collect();
        let spread = Spread::of(values, shares, Mean::Arithmetic, 1).unwrap();
        let mean = f64::from(count - 1) / 2.0;
        let half_width = 1.96 * (f64::from(count) / 12.0).sqrt();
        assert!((spread.median - mean).abs() < 1e-9);
        for side in [mean - spread.interval.low, spread.interval.high - mean] {
            assert!((side / half_width - 1.0).abs() < 0.2, "{count}: {spread:?}");
        }
    }
}
