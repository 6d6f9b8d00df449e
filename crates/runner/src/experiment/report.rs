//! The `[report]` part of a config, whose format the report crate defines.

use std::sync::Arc;

use halfway_graphs::text::ReadError;
use halfway_report::spec::Vocabulary;
use halfway_report::{PrintedFigure, ReportSpec, parse_printed};
use serde::Deserialize;

use super::benchmark::Benchmark;
use crate::error::Result;
use crate::syntax::{Item, Place, Source, Value, toml_error};

/// Reads the spec and the printed figures. `benchmarks` are those of every profile.
pub(super) fn read(
    source: &Arc<Source>,
    item: Option<&Item>,
    benchmarks: &[&Benchmark],
    notes: &mut Vec<String>,
) -> Result<(ReportSpec, Vec<PrintedFigure>)> {
    #[derive(Deserialize)]
    struct Document {
        report: ReportSpec,
    }

    let Some(item) = item else {
        return Ok(Default::default());
    };
    let Document { report } =
        toml::from_str(&source.text).map_err(|error| toml_error(source, &error))?;
    let (mut known, mut parameters) = (Vocabulary::default(), Vec::new());
    known.benchmarks = distinct(benchmarks.iter().map(|benchmark| &*benchmark.label));
    for setup in benchmarks.iter().flat_map(|benchmark| &benchmark.setups) {
        parameters.extend(setup.numbers().into_keys());
        for algorithm in &setup.algorithms {
            parameters.extend(setup.numbers_of(algorithm).into_keys());
            known
                .names
                .push((algorithm.method.arguments.name(), &algorithm.label));
        }
    }
    known.algorithms = distinct(known.names.iter().map(|&(_, label)| label));
    known.parameters = Some(distinct(parameters.iter().map(String::as_str)));
    report.validate_with(&known).map_err(|error| {
        let place = find_text(item, &error.token).unwrap_or(&item.place);
        place.error(error)
    })?;
    let Some(printed) = item.clone().into_table()?.take("printed") else {
        return Ok((report, Vec::new()));
    };
    let (file, text) = printed.read_file()?;
    let figures = parse_printed(&text)
        .map_err(|error| ReadError::new(file, Some(error.line as u64), error.cause))?;
    notes.extend(near_misses(
        figures.iter().map(|figure| &*figure.benchmark),
        &known.benchmarks,
    ));
    notes.extend(near_misses(
        figures.iter().map(|figure| &*figure.algorithm),
        &known.algorithms,
    ));
    Ok((report, figures))
}

/// A file may have figures for more than the config runs, but one that is nearly a label is a slip.
fn near_misses<'a>(printed: impl Iterator<Item = &'a str>, labels: &[&str]) -> Vec<String> {
    let outline = |label: &str| label.trim_end_matches('.').to_lowercase().replace(' ', "");
    let printed = distinct(printed).into_iter();
    let unknown = printed.filter(|name| labels.binary_search(name).is_err());
    let note = |name| {
        let label = labels
            .iter()
            .find(|label| outline(label) == outline(name))?;
        Some(format!(
            "the printed figures for `{name}` are not shown; did you mean `{label}`?"
        ))
    };
    unknown.filter_map(note).collect()
}

fn distinct<'a>(labels: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut labels: Vec<&str> = labels.collect();
    labels.sort_unstable();
    labels.dedup();
    labels
}

/// The first place under `item` where `token` is written.
fn find_text<'a>(item: &'a Item, token: &str) -> Option<&'a Place> {
    match &item.value {
        Value::Text(text) if text == token => Some(&item.place),
        Value::List(items) => items.iter().find_map(|item| find_text(item, token)),
        Value::Table(table) => (table.entries.iter()).find_map(|e| find_text(&e.item, token)),
        _ => None,
    }
}
