//! Two algorithms against each other, instance by instance.

use crate::Count;
use crate::Metric;
use crate::analysis::estimate::Estimate;
use crate::analysis::results::Pair;
use crate::analysis::results::Results;
use crate::layout::sheet::{Column, Entry, Label, Row, Sheet};
use crate::model::number::{Unit, grouped};
use crate::model::spec::{ComparisonSpec, Mean};

pub(crate) struct Comparison {
    pub sheet: Sheet,
    pub matches: Vec<Match>,
}

/// The two algorithms in one metric on one benchmark.
pub(crate) struct Match {
    pub pairs: [Pair; 2],
    pub metric: Metric,
    /// Of the arithmetic means, on the instances that both finished.
    pub ratio: Option<Estimate>,
    pub geometric_ratio: Option<Estimate>,
    /// Of the instances that both ran, how many only the first finished, only the second, and neither.
    pub unfinished: [usize; 3],
}

impl Comparison {
    /// `None` if the two algorithms share no benchmark.
    pub(crate) fn new(results: &Results, spec: &ComparisonSpec) -> Option<Self> {
        let &[first, second] = &results.algorithms(&spec.algorithms)[..] else {
            return None;
        };
        let metrics = if spec.metrics.is_empty() {
            &[Metric::Count(Count::Expanded)]
        } else {
            &spec.metrics[..]
        };
        let mut matches = Vec::new();
        for benchmark in results.benchmarks(&spec.benchmarks) {
            let pairs = [first, second].map(|algorithm| Pair::new(benchmark, algorithm));
            matches.extend(
                metrics
                    .iter()
                    .filter_map(|&metric| Match::new(results, pairs, metric)),
            );
        }
        let [first, second] = [first, second].map(|algorithm| &results.algorithm(algorithm).label);
        let headings = [
            "Pairs",
            "Ratio of means",
            "Geometric ratio",
            "Wins",
            "Ties",
            "Losses",
            "p",
        ];
        let unfinished = [
            format!("Only {first} finished"),
            format!("Only {second} finished"),
            "Neither".into(),
        ];
        let headings = headings
            .into_iter()
            .chain(unfinished.iter().map(String::as_str));
        let mut sheet = Sheet {
            name: spec.name.clone(),
            title: spec
                .title
                .clone()
                .unwrap_or_else(|| format!("{first} against {second}")),
            stubs: vec!["Benchmark".into(), String::new()],
            columns: headings.map(Column::figures).collect(),
            rows: matches.iter().map(|each| each.row(results)).collect(),
            spread: true,
            ..Sheet::default()
        };
        sheet.drop_empty_columns();
        sheet.note(format!(
            "Ratios are {first} over {second}, on the pairs of runs that both finished. In square brackets, the 95% paired bootstrap interval. \
             A win is an instance on which {first} does better, and p is that of Wilcoxon's signed-rank test. \
             Counts on all of a paper's own instances are exact, and have no interval and no p."
        ));
        (!matches.is_empty()).then_some(Self { sheet, matches })
    }
}

impl Match {
    fn new(results: &Results, pairs: [Pair; 2], metric: Metric) -> Option<Self> {
        let [first, second] =
            pairs.map(|pair| results.group(pair).filter(|group| !group.is_inapplicable()));
        let (first, second) = (first?, second?);
        let mut unfinished = [0; 3];
        for run in &first.runs {
            let partner = second
                .runs
                .binary_search_by_key(&run.instance, |run| run.instance);
            let finished = partner
                .map(|at| [run, &second.runs[at]].map(|run| run.record.status.is_finished()));
            match finished {
                Ok([true, false]) => unfinished[0] += 1,
                Ok([false, true]) => unfinished[1] += 1,
                Ok([false, false]) => unfinished[2] += 1,
                _ => {}
            }
        }
        let ratio = |mean| {
            results
                .ratio(pairs, metric, mean, None)
                .filter(|_| metric.mean(mean) == mean)
        };
        Some(Self {
            pairs,
            metric,
            ratio: ratio(Mean::Arithmetic),
            geometric_ratio: ratio(Mean::Geometric),
            unfinished,
        })
    }

    fn row(&self, results: &Results) -> Row {
        let benchmark = self.pairs[0].benchmark;
        let count = |count: usize| grouped(count as u64);
        let ratio = |ratio: Option<Estimate>| {
            let show = |value| Unit::Times.show(value);
            Entry {
                interval: ratio
                    .and_then(|ratio| Some(ratio.interval?.shown(show)))
                    .unwrap_or_default(),
                ..ratio.map_or("–".into(), |ratio| show(ratio.value)).into()
            }
        };
        let mut entries = vec![
            count(self.ratio.map_or(0, |ratio| ratio.instances)).into(),
            ratio(self.ratio),
            ratio(self.geometric_ratio),
        ];
        let duel = self.ratio.and_then(|ratio| ratio.duel);
        let duel = duel.map(|duel| {
            [
                count(duel.wins),
                count(duel.ties),
                count(duel.losses),
                duel.p_shown(),
            ]
        });
        let is_short = self.unfinished != [0; 3];
        let unfinished = is_short.then(|| self.unfinished.map(count));
        let texts = duel
            .unwrap_or_default()
            .into_iter()
            .chain(unfinished.unwrap_or_default());
        entries.extend(texts.map(Entry::from));
        let label = Label {
            text: results.benchmark(benchmark).label.clone(),
            remarks: results
                .caveat(benchmark)
                .into_iter()
                .chain([results.extent(benchmark)])
                .collect(),
        };
        Row {
            labels: vec![label, self.metric.heading().into()],
            entries,
        }
    }
}
