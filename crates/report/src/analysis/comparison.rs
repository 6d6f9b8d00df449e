//! Two algorithms against each other, instance by instance.

use super::estimate::Estimate;
use super::results::{Pair, Results};
use crate::model::spec::{ComparisonSpec, Mean};
use crate::{Count, Metric};

/// Two algorithms in one metric on one benchmark.
pub(crate) struct Match {
    pub pairs: [Pair; 2],
    pub metric: Metric,
    /// Whether `metric` is processor time in place of the wall time of a busy machine.
    pub is_clock_changed: bool,
    /// Whether both count the same kind of step. If not, neither wins.
    pub counts_alike: bool,
    /// Of the arithmetic means, on the instances that both finished.
    pub ratio: Option<Estimate>,
    pub geometric_ratio: Option<Estimate>,
    /// Of the instances that both ran, how many only the first finished, only the second, and neither.
    pub unfinished: [usize; 3],
}

/// One for each benchmark on which both algorithms ran, and each metric.
pub(crate) fn matches(results: &Results, spec: &ComparisonSpec) -> Vec<Match> {
    let &[first, second] = &results.algorithms(&spec.algorithms)[..] else {
        return Vec::new();
    };
    let metrics = match &spec.metrics[..] {
        [] => &[Metric::Count(Count::Expanded)],
        metrics => metrics,
    };
    let mut matches = Vec::new();
    for benchmark in results.benchmarks(&spec.benchmarks) {
        let pairs = [first, second].map(|algorithm| Pair::new(benchmark, algorithm));
        for &asked in metrics {
            // Where both clocks are asked for, each keeps its row.
            let fair =
                Some(results.fair_clock(asked, pairs)).filter(|fair| !metrics.contains(fair));
            matches.extend(Match::new(
                results,
                pairs,
                fair.unwrap_or(asked),
                fair.is_some(),
            ));
        }
    }
    matches
}

impl Match {
    fn new(
        results: &Results,
        pairs: [Pair; 2],
        metric: Metric,
        is_clock_changed: bool,
    ) -> Option<Self> {
        let [first, second] = pairs.map(|pair| {
            results
                .series(pair)
                .filter(|series| !series.is_inapplicable())
        });
        let (first, second) = (first?, second?);
        let mut unfinished = [0; 3];
        for run in &first.runs {
            let both = second.run(run.instance).map(|other| [run, other]);
            match both.map(|both| both.map(|run| run.record.status.is_finished())) {
                Some([true, false]) => unfinished[0] += 1,
                Some([false, true]) => unfinished[1] += 1,
                Some([false, false]) => unfinished[2] += 1,
                _ => {}
            }
        }
        let cells = pairs.map(|pair| (pair, metric));
        let counts_alike = results.count_alike(cells);
        let ratio = |mean: Mean| {
            let sample = (metric.mean(mean) == mean).then(|| results.sample(&cells, mean, None))?;
            let ratio = results.ratio(pairs, metric, mean.into(), &sample)?;
            Some(Estimate {
                win_loss: ratio.win_loss.filter(|_| counts_alike),
                ..ratio
            })
        };
        Some(Self {
            pairs,
            metric,
            is_clock_changed,
            counts_alike,
            ratio: ratio(Mean::Arithmetic),
            geometric_ratio: ratio(Mean::Geometric),
            unfinished,
        })
    }
}
