//! A cell or a ratio of cells over a sample, with what the instances say of its error. Tables,
//! comparisons, claims and plots all take their numbers from here.

use super::measure::Aggregate;
use super::results::{Pair, Results};
use super::sample::Sample;
use super::statistics::{self, Interval, Share, Spread, Terms, WinLoss};
use crate::Metric;
use crate::model::number::without_rounding_error;
use crate::model::spec::{Mean, Statistic};

/// A cell, or the least or greatest of several.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub pairs: Vec<Pair>,
    pub metric: Metric,
    pub takes_least: bool,
}

impl Term {
    pub(crate) fn cell(pair: Pair, metric: Metric) -> Self {
        Self {
            pairs: vec![pair],
            metric,
            takes_least: true,
        }
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = (Pair, Metric)> {
        self.pairs.iter().map(|&pair| (pair, self.metric))
    }

    /// The value that counts among those of its pairs, and that pair.
    pub(crate) fn pick(&self, mut value: impl FnMut(Pair) -> Option<f64>) -> Option<(f64, Pair)> {
        let values = self
            .pairs
            .iter()
            .filter_map(|&pair| Some((value(pair)?, pair)));
        values.reduce(|a, b| {
            if (b.0 < a.0) == self.takes_least {
                b
            } else {
                a
            }
        })
    }
}

/// The first term's value, over the second's if there is one. It is NaN for 0 over 0.
pub(crate) fn quotient(
    terms: &[Term],
    mut value: impl FnMut(Pair, Metric) -> Option<f64>,
) -> Option<f64> {
    let mut values = terms
        .iter()
        .map(|term| term.pick(|pair| value(pair, term.metric)));
    let top = values.next()??.0;
    let bottom = values.next().map_or(Some(1.0), |bottom| Some(bottom?.0))?;
    Some(without_rounding_error(top / bottom))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    /// Not finite for a ratio to 0.
    pub value: f64,
    /// How many instances are behind it.
    pub instances: usize,
    /// Whether those are all that were asked for.
    pub is_whole: bool,
    /// Whether other instances, or another timing, would give another value.
    pub is_sampled: bool,
    pub interval: Option<Interval>,
    /// For a paired ratio of one metric: how the first term fared against the second.
    pub win_loss: Option<WinLoss>,
}

impl Estimate {
    /// Where the true value lies, or `None` if the sample is too small to say.
    pub(crate) fn range(&self) -> Option<Interval> {
        if self.is_sampled {
            self.interval
        } else {
            Some(Interval::point(self.value))
        }
    }

    pub(crate) fn finite(&self) -> Option<f64> {
        Some(self.value).filter(|value| value.is_finite())
    }
}

impl Results<'_> {
    /// A cell's value over a sample that was chosen for it.
    pub(crate) fn value(
        &self,
        pair: Pair,
        metric: Metric,
        aggregate: Aggregate,
        sample: &Sample,
    ) -> Option<f64> {
        match metric {
            Metric::PreprocessingSeconds => Some(self.preprocessing(pair)?.seconds),
            Metric::PreprocessingBytes => Some(self.preprocessing(pair)?.bytes as f64),
            _ => metric.of_runs(&self.runs_of(pair, sample).collect::<Vec<_>>(), aggregate),
        }
    }

    fn shares(&self, pair: Pair, metric: Metric, mean: Mean, sample: &Sample) -> Vec<Share> {
        self.runs_of(pair, sample)
            .filter_map(|run| metric.share(run, mean))
            .collect()
    }

    /// `None` for fewer than two runs, and for a metric that is no mean.
    pub(crate) fn spread(
        &self,
        pair: Pair,
        metric: Metric,
        mean: Mean,
        sample: &Sample,
    ) -> Option<Spread> {
        if !metric.is_mean() || sample.len() < 2 {
            return None;
        }
        let mean = metric.mean(mean);
        let measure = || {
            let shares = self.shares(pair, metric, mean, sample);
            let median = Aggregate {
                statistic: Statistic::Median,
                mean,
            };
            let is_zero = self.value(pair, metric, mean.into(), sample)? <= 0.0;
            let interval =
                statistics::interval(Terms::Single(&shares), mean, 1, self.manifest.seed);
            Some(Spread {
                median: self.value(pair, metric, median, sample)?,
                interval: interval.map(|interval| {
                    if is_zero {
                        Interval::point(0.0)
                    } else {
                        interval
                    }
                }),
            })
        };
        if sample.len() < self.series(pair)?.finished() {
            return measure();
        }
        *(self.spreads.borrow_mut().entry((pair, metric, mean))).or_insert_with(measure)
    }

    /// One cell over another. No ratio rests on a ceiling.
    pub(crate) fn ratio(
        &self,
        pairs: [Pair; 2],
        metric: Metric,
        aggregate: Aggregate,
        sample: &Sample,
    ) -> Option<Estimate> {
        if pairs.iter().any(|&pair| self.is_flattered(pair, metric)) {
            return None;
        }
        self.estimate(
            &pairs.map(|pair| Term::cell(pair, metric)),
            aggregate,
            sample,
        )
    }

    /// The [`quotient`] of the terms over a sample that was chosen for them.
    pub(crate) fn estimate(
        &self,
        terms: &[Term],
        aggregate: Aggregate,
        sample: &Sample,
    ) -> Option<Estimate> {
        let value = |pair, metric| self.value(pair, metric, aggregate, sample);
        let mean = terms.first()?.metric.mean(aggregate.mean);
        let mut cells = terms.iter().flat_map(Term::cells);
        // A count of runs, a largest error and a table's size are facts about this experiment alone.
        let has_shares = terms
            .iter()
            .all(|term| term.metric.is_mean() || term.metric.is_pooled());
        let is_sampled =
            has_shares && cells.any(|(pair, metric)| !self.is_exact(pair, metric, sample));
        let win_loss = match terms {
            [top, bottom] if has_shares && sample.is_paired && top.metric == bottom.metric => {
                let shares = |term: &Term| {
                    let (_, pair) = term.pick(|pair| value(pair, term.metric))?;
                    Some(self.shares(pair, term.metric, mean, sample))
                };
                let score = win_loss(&shares(top)?, &shares(bottom)?, top.metric);
                Some(WinLoss {
                    p: score.p.filter(|_| is_sampled),
                    ..score
                })
            }
            _ => None,
        };
        let has_interval = is_sampled && aggregate.statistic == Statistic::Mean;
        Some(Estimate {
            value: quotient(terms, value)?,
            instances: sample.len(),
            is_whole: sample.is_whole(),
            is_sampled,
            interval: has_interval
                .then(|| self.interval(terms, mean, sample))
                .flatten(),
            win_loss,
        })
    }

    /// The interval of the terms' quotient, from those of each dividend over each divisor.
    pub(crate) fn interval(&self, terms: &[Term], mean: Mean, sample: &Sample) -> Option<Interval> {
        let columns = |term: &Term| {
            let shares = term
                .cells()
                .map(|(pair, metric)| self.shares(pair, metric, mean, sample));
            shares.collect::<Vec<_>>()
        };
        let (tops, bottoms) = (columns(&terms[0]), terms.get(1).map(columns));
        let candidates = terms.iter().map(|term| term.pairs.len()).product();
        let extreme = |takes_least: bool, intervals: Vec<Interval>| {
            let pick = if takes_least { f64::min } else { f64::max };
            let both = |a: Interval, b: Interval| Interval {
                low: pick(a.low, b.low),
                high: pick(a.high, b.high),
            };
            intervals.into_iter().reduce(both)
        };
        let widened_for = |candidates| {
            let of_top = |top: &Vec<Share>| {
                let Some(bottoms) = &bottoms else {
                    return statistics::interval(
                        Terms::Single(top),
                        mean,
                        candidates,
                        self.manifest.seed,
                    );
                };
                let kind = if sample.is_paired {
                    Terms::Paired
                } else {
                    Terms::Independent
                };
                let each = bottoms.iter().map(|bottom| {
                    statistics::interval(kind([top, bottom]), mean, candidates, self.manifest.seed)
                });
                extreme(!terms[1].takes_least, each.collect::<Option<_>>()?)
            };
            extreme(
                terms[0].takes_least,
                tops.iter().map(of_top).collect::<Option<_>>()?,
            )
        };
        let mut interval = widened_for(1)?;
        // Picking the greatest of several lifts the low end by chance, and the least sinks the high one.
        if candidates > 1 {
            let wide = widened_for(candidates)?;
            for (index, term) in terms
                .iter()
                .enumerate()
                .filter(|(_, term)| term.pairs.len() > 1)
            {
                if term.takes_least == (index == 0) {
                    interval.high = wide.high;
                } else {
                    interval.low = wide.low;
                }
            }
        }
        let [low, high] = [interval.low, interval.high].map(without_rounding_error);
        Some(Interval { low, high })
    }
}

fn win_loss(first: &[Share], second: &[Share], metric: Metric) -> WinLoss {
    let sign = if metric.higher_is_better() { 1.0 } else { -1.0 };
    let lead = |(first, second): (&Share, &Share)| {
        Some(sign * (first.value(Mean::Arithmetic)? - second.value(Mean::Arithmetic)?))
    };
    WinLoss::of(first.iter().zip(second).filter_map(lead).collect())
}
