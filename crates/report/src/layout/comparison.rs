//! The table of two algorithms against each other.

use super::sheet::{Column, Entry, Label, Row, Sheet};
use crate::analysis::comparison::{Match, matches};
use crate::analysis::estimate::Estimate;
use crate::analysis::results::Results;
use crate::model::number::{Unit, grouped};
use crate::model::spec::ComparisonSpec;

pub(crate) struct Comparison {
    pub sheet: Sheet,
    pub matches: Vec<Match>,
}

impl Comparison {
    /// `None` if the two algorithms share no benchmark.
    pub(crate) fn new(results: &Results, spec: &ComparisonSpec) -> Option<Self> {
        let matches = matches(results, spec);
        let [first, second] = matches
            .first()?
            .pairs
            .map(|pair| results.label(pair.algorithm));
        let (only_first, only_second) = (
            format!("Only {first} finished"),
            format!("Only {second} finished"),
        );
        let headings = [
            "Pairs",
            "Ratio of means",
            "Geometric ratio",
            "Wins",
            "Ties",
            "Losses",
            "p",
        ];
        let headings = headings
            .into_iter()
            .chain([&*only_first, &only_second, "Neither"]);
        let mut sheet = Sheet {
            name: spec.name.clone(),
            title: (spec.title.clone()).unwrap_or_else(|| format!("{first} against {second}")),
            stubs: vec!["Benchmark".into(), String::new()],
            columns: headings.map(Column::figures).collect(),
            rows: matches.iter().map(|each| row(each, results)).collect(),
            spread: true,
            ..Sheet::default()
        };
        sheet.drop_empty_columns();
        sheet.note(format!(
            "Ratios are {first} over {second}, on the pairs of runs that both finished. In square brackets, the 95% interval. \
             A win is an instance on which {first} does better, and p is that of Wilcoxon's signed-rank test on the differences."
        ));
        if matches
            .iter()
            .any(|each| each.ratio.is_some_and(|ratio| !ratio.is_sampled))
        {
            sheet.note("Counts on all of a paper's own instances are exact, and have no interval and no p.");
        }
        Some(Self { sheet, matches })
    }
}

fn row(each: &Match, results: &Results) -> Row {
    let benchmark = each.pairs[0].benchmark;
    let count = |count: usize| grouped(count as u64);
    let ratio = |ratio: Option<Estimate>| {
        let (ratio, show) = (ratio.filter(|ratio| ratio.finite().is_some()), |value| {
            Unit::Times.show(value)
        });
        Entry {
            interval: (ratio.and_then(|ratio| Some(ratio.interval?.shown(show))))
                .unwrap_or_default(),
            ..ratio.map_or("–".into(), |ratio| show(ratio.value)).into()
        }
    };
    let pairs = count(each.ratio.map_or(0, |ratio| ratio.instances));
    let mut entries = vec![pairs.into(), ratio(each.ratio), ratio(each.geometric_ratio)];
    let score = each.ratio.and_then(|ratio| ratio.win_loss);
    let score = score.map(|score| {
        [
            count(score.wins),
            count(score.ties),
            count(score.losses),
            score.p_shown(),
        ]
    });
    let unfinished = (each.unfinished != [0; 3]).then(|| each.unfinished.map(count));
    let texts = score
        .unwrap_or_default()
        .into_iter()
        .chain(unfinished.unwrap_or_default());
    entries.extend(texts.map(Entry::from));
    let remarks = [
        (each.is_clock_changed, "since the machine was busy"),
        (!each.counts_alike, "counted differently"),
    ];
    let labels = vec![
        Label {
            text: results.benchmark(benchmark).label.clone(),
            remarks: (results.caveat(benchmark).into_iter())
                .chain([results.extent(benchmark)])
                .collect(),
        },
        Label {
            text: each.metric.heading().into(),
            remarks: remarks
                .iter()
                .filter(|remark| remark.0)
                .map(|remark| remark.1.into())
                .collect(),
        },
    ];
    Row { labels, entries }
}
