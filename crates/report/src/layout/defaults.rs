//! The tables and plots of a config that names none.

use crate::Count;
use crate::Metric;
use crate::analysis::results::Results;
use crate::model::spec::{Dimension, PlotKind, PlotSpec, TableSpec};

/// The names of all default tables and plots.
pub(crate) const NAMES: [&str; 9] = [
    "means",
    "errors",
    "quality",
    "anytime",
    "preprocessing",
    "solved",
    "scatter",
    "ratio",
    "groups",
];

/// More lines or plots than this are no longer read; a config can ask for the rest.
const MOST_ALGORITHMS: usize = 8;
const MOST_BENCHMARKS: usize = 8;
const MOST_BOXES: usize = 4;
const MOST_GROUPS: usize = 32;

pub(crate) fn tables(results: &Results) -> Vec<TableSpec> {
    let table = |name: &str, title: &str, metrics: &[Metric]| TableSpec {
        name: name.into(),
        title: Some(title.into()),
        rows: Some(vec![Dimension::Benchmark, Dimension::Algorithm]),
        columns: Some(vec![Dimension::Metric]),
        metrics: metrics.into(),
        ..TableSpec::default()
    };
    let records = || results.records();

    let mut means = vec![
        Metric::Cost,
        Metric::Count(Count::Expanded),
        Metric::Count(Count::Necessary),
        Metric::Count(Count::Generated),
    ];
    means.extend(
        records()
            .any(|record| record.counts.reopened > Some(0))
            .then_some(Metric::Count(Count::Reopened)),
    );
    means.extend([Metric::Seconds, Metric::ProcessorSeconds, Metric::PeakBytes]);
    for figure in &results.manifest.printed {
        if !means.contains(&figure.metric) && !figure.metric.is_preprocessing() {
            means.push(figure.metric);
        }
    }
    let mut tables = vec![table("means", "Means", &means)];
    if records().any(|record| record.guarantee.is_some()) {
        let errors = [
            Metric::Guarantee,
            Metric::RelativeError,
            Metric::MaxRelativeError,
            Metric::MaxAbsoluteError,
        ];
        tables.push(table("errors", "Distance from the optimum", &errors));
    }
    if results.needs_quality() {
        let scores = [Metric::Coverage, Metric::Quality, Metric::BestCost];
        tables.push(table("quality", "Coverage and quality", &scores));
    }
    let benchmarks = results.manifest.benchmarks.iter().enumerate();
    let grouped =
        benchmarks.filter(|&(at, _)| (2..=MOST_GROUPS).contains(&results.groups(at).count()));
    let grouped: Vec<_> = grouped.map(|(_, info)| info.label.clone()).collect();
    tables.extend((!grouped.is_empty()).then(|| TableSpec {
        rows: Some(vec![Dimension::Benchmark, Dimension::Group]),
        columns: Some(vec![Dimension::Algorithm]),
        benchmarks: grouped,
        ..table(
            "groups",
            "Expansions by the length of the query",
            &[Metric::Count(Count::Expanded)],
        )
    }));
    let costs = [Metric::PreprocessingSeconds, Metric::PreprocessingBytes];
    let mut preprocessing = table("preprocessing", "Preprocessing", &costs);
    preprocessing.rows.take_if(|_| !results.has_own_tables());
    tables.push(preprocessing);
    tables
}

pub(crate) fn plots(results: &Results) -> Vec<PlotSpec> {
    let manifest = results.manifest;
    let benchmarks: Vec<_> = manifest
        .benchmarks
        .iter()
        .take(MOST_BENCHMARKS)
        .map(|info| info.label.clone())
        .collect();
    let labels = |bounds: bool| {
        let algorithms = manifest
            .algorithms
            .iter()
            .filter(move |info| info.lower_bound == bounds);
        algorithms.map(|info| info.label.clone())
    };
    let plot = |name: &str, kind, algorithms: usize| PlotSpec {
        name: name.into(),
        kind,
        benchmarks: benchmarks.clone(),
        algorithms: labels(false).take(algorithms).collect(),
        ..PlotSpec::default()
    };
    let mut plots = vec![
        plot("solved", PlotKind::Solved, MOST_ALGORITHMS),
        plot("scatter", PlotKind::Scatter, 2),
    ];
    if results.has_anytime_runs() {
        plots.push(plot("anytime", PlotKind::Anytime, MOST_ALGORITHMS));
    }
    let grouped = manifest.benchmarks.iter().take(MOST_BENCHMARKS).enumerate();
    let grouped = grouped.filter(|&(at, _)| results.groups(at).count() > 1);
    plots.extend(grouped.map(|(_, info)| PlotSpec {
        benchmarks: vec![info.label.clone()],
        ..plot("groups", PlotKind::Box, MOST_BOXES)
    }));
    // The distance from each cover, or else from the first search.
    let covers: Vec<_> = labels(true).collect();
    let baselines = if covers.is_empty() {
        labels(false).take(1).collect()
    } else {
        covers
    };
    for baseline in baselines {
        plots.push(PlotSpec {
            baseline: Some(baseline),
            ..plot("ratio", PlotKind::Ratio, usize::MAX)
        });
    }
    plots
}
