//! A cell or a ratio of cells, with what its instances say of its error. Claims, tables and plots
//! all take their ratios from here.

use crate::Metric;
use crate::analysis::results::Pair;
use crate::analysis::results::{InstanceSet, Results};
use crate::analysis::statistics::{self, Duel, FEWEST_INSTANCES, Interval, Share};
use crate::model::spec::Mean;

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

/// The first term's value, over the second's if there is one.
pub(crate) fn quotient(
    terms: &[Term],
    mut value: impl FnMut(Pair, Metric) -> Option<f64>,
) -> Option<f64> {
    let mut values = terms
        .iter()
        .map(|term| term.pick(|pair| value(pair, term.metric)));
    let top = values.next()??.0;
    let bottom = values.next().map_or(Some(1.0), |bottom| Some(bottom?.0))?;
    Some(top / bottom).filter(|value| !value.is_nan())
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub value: f64,
    /// How many instances are behind it.
    pub instances: usize,
    /// Whether other instances, or another timing, would give another value.
    pub is_sampled: bool,
    pub interval: Option<Interval>,
    /// For a ratio of one metric: how the first term fared against the second.
    pub duel: Option<Duel>,
}

impl Estimate {
    /// Where the true value lies, or `None` if the sample is too small to say.
    pub(crate) fn range(&self) -> Option<Interval> {
        if self.is_sampled {
            self.interval.filter(|_| self.instances >= FEWEST_INSTANCES)
        } else {
            Some(Interval::point(self.value))
        }
    }
}

impl Results<'_> {
    /// One cell over another, on the instances that both finished. No ratio rests on a ceiling.
    pub(crate) fn ratio(
        &self,
        pairs: [Pair; 2],
        metric: Metric,
        mean: Mean,
        only: Option<&InstanceSet>,
    ) -> Option<Estimate> {
        if pairs.iter().any(|&pair| self.is_flattered(pair, metric)) {
            return None;
        }
        let mut both = self.common_instances(pairs)?;
        both.retain(|instance| only.is_none_or(|set| set.contains(instance)));
        let terms = pairs.map(|pair| Term::cell(pair, metric));
        let estimate = self.estimate(&terms, metric.mean(mean), Some(&both))?;
        estimate.value.is_finite().then_some(estimate)
    }

    /// The [`quotient`] of the terms on the `paired` instances, or each on its own.
    pub(crate) fn estimate(
        &self,
        terms: &[Term],
        mean: Mean,
        paired: Option<&InstanceSet>,
    ) -> Option<Estimate> {
        let cells = || {
            let terms = terms.iter();
            terms.flat_map(|term| term.pairs.iter().map(|&pair| (pair, term.metric)))
        };
        let positions = cells().map(|(pair, _)| self.benchmark(pair.benchmark).instances);
        let positions: Vec<u32> = match paired {
            Some(set) => set.iter().copied().collect(),
            None => (0..positions.max()?).collect(),
        };
        // A count of runs, a maximum and a table's size are facts about this experiment alone.
        if !cells().all(|(_, metric)| metric.is_mean() || metric.is_pooled()) {
            return Some(Estimate {
                value: quotient(terms, |pair, metric| self.value(pair, metric, mean, paired))?,
                instances: positions.len(),
                is_sampled: false,
                interval: None,
                duel: None,
            });
        }

        let share = |(pair, metric): (Pair, Metric), at: u32| {
            let group = self
                .group(pair)
                .filter(|_| self.applies(pair.algorithm, metric))?;
            metric.share(group.finished_run(at)?, mean)
        };
        let mut columns = vec![Vec::new(); cells().count()];
        for &at in &positions {
            if paired.is_none() || cells().all(|cell| share(cell, at).is_some()) {
                for (column, cell) in columns.iter_mut().zip(cells()) {
                    column.push(share(cell, at).unwrap_or_default());
                }
            }
        }
        let statistic = |totals: &[Share]| {
            let mut totals = totals.iter();
            quotient(terms, |_, _| totals.next()?.value(mean))
        };
        let total =
            |column: &Vec<Share>| column.iter().copied().fold(Share::default(), Share::plus);
        let totals: Vec<_> = columns.iter().map(total).collect();
        let value = statistic(&totals)?;
        let is_sampled =
            cells().any(|(pair, metric)| !self.is_exact(pair, metric, positions.len()));

        let duel = match terms {
            [top, bottom] if paired.is_some() && top.metric == bottom.metric => {
                let column = |pair| cells().position(|cell| cell.0 == pair);
                let picked =
                    |term: &Term| column(term.pick(|pair| totals[column(pair)?].value(mean))?.1);
                let mut duel = duel(
                    &columns[picked(top)?],
                    &columns[picked(bottom)?],
                    top.metric,
                );
                duel.p = duel.p.filter(|_| is_sampled);
                Some(duel)
            }
            _ => None,
        };
        let measured =
            |column: &Vec<Share>| column.iter().filter(|share| share.weight > 0.0).count();
        Some(Estimate {
            value,
            instances: columns.iter().map(measured).min()?,
            is_sampled,
            interval: is_sampled
                .then(|| statistics::interval(&columns, self.manifest.seed, &statistic))
                .flatten(),
            duel,
        })
    }
}

fn duel(first: &[Share], second: &[Share], metric: Metric) -> Duel {
    let sign = if metric.higher_is_better() { 1.0 } else { -1.0 };
    let lead = |(first, second): (&Share, &Share)| {
        Some(sign * (first.value(Mean::Arithmetic)? - second.value(Mean::Arithmetic)?))
    };
    Duel::of(first.iter().zip(second).filter_map(lead).collect())
}
