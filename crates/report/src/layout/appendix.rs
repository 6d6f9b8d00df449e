//! The tables that every report has: its failed runs, and its benchmarks.

use crate::Run;
use crate::analysis::results::{Results, describe};
use crate::layout::sheet::{Column, Entry, Label, Row, Sheet};
use crate::model::number::{Unit, grouped};

/// How many instances a row of failures names.
const NAMED: usize = 8;

/// The runs that met a limit, went wrong or are missing, if there are any.
pub(crate) fn failures(results: &Results) -> Option<Sheet> {
    let mut rows = Vec::new();
    for (pair, series) in results.all_series() {
        let benchmark = Label {
            remarks: (results.caveat(pair.benchmark).into_iter())
                .chain(results.pathless(pair.benchmark))
                .collect(),
            ..results.benchmark(pair.benchmark).label.as_str().into()
        };
        let labels = vec![benchmark, results.label(pair.algorithm).into()];
        let mut add = |outcome: &str, count: usize, most: String, which: String| {
            let share = format!(
                "{} of {}",
                grouped(count as u64),
                grouped(series.planned as u64)
            );
            let entries = [outcome.to_owned(), share, most, which]
                .map(Entry::from)
                .into();
            rows.push(Row {
                labels: labels.clone(),
                entries,
            });
        };
        for (&status, &count) in &series.statuses {
            if !status.is_finished() && !series.is_inapplicable() {
                let runs = || {
                    series
                        .runs
                        .iter()
                        .copied()
                        .filter(move |run| run.record.status == status)
                };
                let most = runs().filter_map(|run| run.record.counts.expanded).max();
                add(
                    describe(status),
                    count,
                    most.map(grouped).unwrap_or_default(),
                    name_instances(runs(), count),
                );
            }
        }
        if series.missing() > 0 {
            add("missing", series.missing(), String::new(), String::new());
        }
    }
    (!rows.is_empty()).then(|| Sheet {
        name: "failures".into(),
        title: "Runs that did not finish".into(),
        stubs: vec!["Benchmark".into(), "Algorithm".into()],
        columns: vec![
            Column::prose("Outcome"),
            Column::figures("Runs"),
            Column::figures("Most expanded"),
            Column::prose("Instances"),
        ],
        rows,
        ..Sheet::default()
    })
}

fn name_instances<'a>(runs: impl Iterator<Item = &'a Run>, count: usize) -> String {
    let runs: Vec<_> = runs.take(NAMED).collect();
    let names: Vec<_> = runs.iter().map(|run| run.instance_name()).collect();
    let more = (count > NAMED).then(|| format!(" and {} more", grouped((count - NAMED) as u64)));
    let message = runs
        .iter()
        .find_map(|run| Some(format!(" ({})", run.record.message.as_ref()?)));
    names.join(", ") + &more.unwrap_or_default() + &message.unwrap_or_default()
}

/// What each benchmark is.
pub(crate) fn benchmarks(results: &Results) -> Sheet {
    let rows = results
        .manifest
        .benchmarks
        .iter()
        .enumerate()
        .map(|(index, info)| {
            let built = info.preprocessing.map(|cost| {
                let (time, size) = (
                    Unit::Seconds.show(cost.seconds),
                    Unit::Bytes.show(cost.bytes as f64),
                );
                let total = results
                    .summed_tables(index)
                    .map(|total| format!(" ({total})"));
                format!("built in {time}, {size}{}", total.unwrap_or_default())
            });
            let facts = std::iter::once(info.description.clone())
                .chain(info.reading.iter().map(|line| format!("read {line}")))
                .chain(built)
                .chain(info.notes.iter().cloned());
            let facts: Vec<_> = facts.filter(|fact| !fact.is_empty()).collect();
            Row {
                labels: vec![Label {
                    text: info.label.clone(),
                    remarks: results.caveat(index).into_iter().collect(),
                }],
                entries: vec![results.extent(index).into(), facts.join("; ").into()],
            }
        });
    Sheet {
        name: "benchmarks".into(),
        title: "Benchmarks".into(),
        stubs: vec!["Benchmark".into()],
        columns: vec![Column::figures("Size"), Column::prose("What it is")],
        rows: rows.collect(),
        ..Sheet::default()
    }
}
