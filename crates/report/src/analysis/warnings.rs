//! What a reader must know before the tables.

use std::collections::BTreeSet;

use crate::analysis::results::Results;
use crate::model::number::{counted, grouped};
use crate::{Manifest, Status};

pub(crate) fn of(results: &Results) -> Vec<String> {
    let errors: usize = results
        .all_series()
        .map(|(_, series)| series.count(Status::Error))
        .sum();
    let missing: usize = results
        .all_series()
        .map(|(_, series)| series.missing())
        .sum();
    let mut warnings = results.manifest.warnings.clone();
    // The runner's own warning, which names the missing shards, says it better.
    let is_told = warnings
        .iter()
        .any(|warning| warning.starts_with("missing"));
    if errors > 0 {
        warnings.push(format!("{} ended in an error.", counted(errors, "run")));
    }
    if missing > 0 && !is_told {
        warnings.push(format!(
            "This report is incomplete: it lacks {}.",
            counted(missing, "run")
        ));
    }
    for (index, info) in results.manifest.benchmarks.iter().enumerate() {
        let unreachable = results.unreachable(index);
        if unreachable > 0 {
            warnings.push(format!(
                "{}: {} of {} had no path (unreachable). Means of cost and error leave them out, and other means include them.",
                info.label,
                grouped(unreachable as u64),
                counted(info.instances as usize, "instance"),
            ));
        }
    }
    warnings.extend(strays(results.manifest));
    warnings
}

/// Warnings of figures that seem meant for this experiment and stand beside no cell. Other
/// labels are no fault, since experiments can share a file.
fn strays(manifest: &Manifest) -> Vec<String> {
    let benchmarks: Vec<_> = manifest.benchmarks.iter().map(|info| &info.label).collect();
    let algorithms: Vec<_> = manifest.algorithms.iter().map(|info| &info.label).collect();
    let letters = |label: &str| {
        label
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
    let mut warnings = BTreeSet::new();
    let mut any_used = manifest.printed.is_empty();
    for figure in &manifest.printed {
        any_used |= benchmarks.contains(&&figure.benchmark)
            && (figure.algorithm.is_empty() || algorithms.contains(&&figure.algorithm));
        for (label, known) in [
            (&figure.benchmark, &benchmarks),
            (&figure.algorithm, &algorithms),
        ] {
            if !known.contains(&label)
                && let Some(near) = known.iter().find(|other| letters(other) == letters(label))
            {
                warnings.insert(format!(
                    "The printed figures of {label:?} are not used: the label here is {near:?}."
                ));
            }
        }
    }
    warnings
        .extend((!any_used).then(|| "No printed figure has the labels of a cell here.".to_owned()));
    warnings.into_iter().collect()
}
