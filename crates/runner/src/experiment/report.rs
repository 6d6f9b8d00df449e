//! The `[report]` part of a config, whose format the report crate defines.

use std::collections::BTreeSet;

use halfway_graphs::text::ReadError;
use halfway_report::spec::Vocabulary;
use halfway_report::{PrintedFigure, ReportSpec, parse_printed};

use super::benchmark::Benchmark;
use crate::error::Result;
use crate::syntax::{Item, Value};

/// Checks the `report` that `item` holds, and reads its printed figures. `benchmarks` are those of
/// every profile.
pub(super) fn read(
    report: &ReportSpec,
    item: Option<&Item>,
    benchmarks: &[&Benchmark],
) -> Result<Vec<PrintedFigure>> {
    let Some(item) = item else {
        return Ok(Vec::new());
    };
    let (mut known, mut factors) = (Vocabulary::default(), BTreeSet::new());
    known.benchmarks = distinct(benchmarks.iter().map(|benchmark| &*benchmark.label));
    for setup in benchmarks.iter().flat_map(|benchmark| &benchmark.setups) {
        let info = setup.info();
        for algorithm in &setup.algorithms {
            factors.extend(info.factors(Some(&setup.info_of(algorithm))).into_keys());
            known
                .names
                .push((algorithm.method.arguments.name(), &algorithm.label));
        }
    }
    known.algorithms = distinct(known.names.iter().map(|&(_, label)| label));
    known.factors = factors.iter().map(String::as_str).collect();
    report
        .validate(&known)
        .map_err(|error| at_path(item, &error.path).place.error(&error))?;
    let Some(printed) = item.clone().into_table()?.take("printed") else {
        return Ok(Vec::new());
    };
    let (file, text) = printed.read_file()?;
    let figures = parse_printed(&text)
        .map_err(|error| ReadError::new(file, Some(error.line as u64), error.cause))?;
    Ok(figures)
}

fn distinct<'a>(labels: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut labels: Vec<&str> = labels.collect();
    labels.sort_unstable();
    labels.dedup();
    labels
}

/// The item that these keys and positions lead to, or the last one on the way that is there.
fn at_path<'a>(item: &'a Item, path: &str) -> &'a Item {
    let mut item = item;
    for step in path.split('.') {
        let inner = match &item.value {
            Value::List(items) => step.parse().ok().and_then(|index: usize| items.get(index)),
            Value::Table(table) => table.get(step),
            _ => None,
        };
        let Some(inner) = inner else { break };
        item = inner;
    }
    item
}
