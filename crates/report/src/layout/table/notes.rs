//! The notes under a table. Each is there only if the table has something that it explains.

use std::collections::BTreeSet;

use super::{Cell, Layout, Value};
use crate::analysis::results::Results;
use crate::analysis::verdict::Verdict;
use crate::layout::sheet::Sheet;
use crate::model::spec::{Dimension, Instances, Judge, Mean};

pub(super) fn explain(sheet: &mut Sheet, layout: &Layout, cells: &[Cell], has_bold: bool) {
    let spec = layout.spec;
    let Some(first) = cells.first() else { return };
    if let Some(note) = &spec.note {
        sheet.note(note);
    }
    let mut sentences = Vec::new();
    if !spec.shows(Dimension::Benchmark) {
        sentences.push(format!(
            "On {}.",
            layout.benchmark_label(first.pair.benchmark).in_full()
        ));
    }
    if !spec.shows(Dimension::Algorithm) && !spec.is_of_preprocessing() {
        sentences.push(format!(
            "For {}.",
            layout.results.algorithm(first.pair.algorithm).label
        ));
    }
    if !spec.shows(Dimension::Metric) {
        sentences.push(format!(
            "{}.",
            spec.headings
                .get(&first.metric)
                .map_or(first.metric.axis_title(), String::as_str)
        ));
    }
    if cells.iter().any(|cell| cell.metric.is_mean()) {
        sentences.push(match spec.instances {
            Instances::Own => "Means over the runs that finished.".into(),
            Instances::Common => {
                "Means over the instances that all algorithms finished, apart from DNF and N/A."
                    .into()
            }
        });
    }
    if spec.mean == Mean::Geometric {
        sentences.push("The means are geometric, with a count of 0 taken as 1; those of errors are arithmetic.".into());
    }
    if spec.spread {
        sentences
            .push("In square brackets, the 95% bootstrap interval of the figure before it.".into());
    }
    if let Some(metric) = spec.order_by {
        let metric = metric.heading().to_lowercase();
        sentences.push(format!(
            "Ordered by the runs that finished, and then by {metric}."
        ));
    }
    if has_bold {
        sentences.push("The best is in bold.".into());
    }
    if let Some(baseline) = spec
        .baseline
        .as_ref()
        .filter(|_| cells.iter().any(|cell| cell.ratio.is_some()))
    {
        let place = spec
            .baseline_benchmark
            .as_ref()
            .map(|label| format!(" on {label}"))
            .unwrap_or_default();
        sentences.push(format!(
            "× is the ratio to {baseline}{place}, on the instances that both finished."
        ));
        if spec.spread {
            sentences.push("After the median come the wins, ties and losses against it, and Wilcoxon's signed-rank p.".into());
        }
    }
    if cells.iter().any(|cell| cell.flag.contains(':')) {
        sentences.push(
            "A mark such as “3 of 50: time limit” counts the runs that did not finish.".into(),
        );
    }
    if cells.iter().any(|cell| cell.value == Value::DidNotFinish) {
        sentences.push("DNF: did not finish.".into());
    }
    if !sentences.is_empty() {
        sheet.note(sentences.join(" "));
    }
    if let Some(key) = key_to_verdicts(layout, cells) {
        sheet.note(key);
    }
}

fn key_to_verdicts(layout: &Layout, cells: &[Cell]) -> Option<String> {
    let findings = || cells.iter().filter_map(|cell| cell.finding.as_ref());
    let meaning = |verdict: Verdict| match verdict {
        Verdict::Equal => "equal at the printed precision".to_owned(),
        Verdict::Close => format!("within {}", tolerances(layout)),
        Verdict::Different => format!("differs by more than {}", tolerances(layout)),
        Verdict::Inconclusive => "further off, but not beyond the error of our sample".to_owned(),
        Verdict::New => "where the paper has no figure".to_owned(),
        Verdict::NotComparable => {
            let obstacles: BTreeSet<_> = findings()
                .filter_map(|finding| finding.obstacle.as_deref())
                .collect();
            format!("not comparable ({})", Vec::from_iter(obstacles).join("; "))
        }
    };
    let used = Verdict::ALL
        .into_iter()
        .filter(|&verdict| findings().any(|finding| finding.verdict == verdict));
    let meanings: Vec<_> = used
        .map(|verdict| format!("{} {}", verdict.symbol(), meaning(verdict)))
        .collect();
    let subject = if layout.spec.judge == Judge::Ratio {
        "our ratio"
    } else {
        "ours"
    };
    (!meanings.is_empty()).then(|| {
        format!(
            "After ours comes the paper's figure, and how {subject} compares: {}.",
            meanings.join("; ")
        )
    })
}

/// "10%", or "10% (Expanded), 3% (Necessary)".
fn tolerances(layout: &Layout) -> String {
    let metrics = || {
        layout
            .spec
            .metrics
            .iter()
            .copied()
            .filter(|metric| !metric.is_time())
    };
    let percent = |metric| format!("{}%", layout.cells.tolerance(metric));
    let distinct: BTreeSet<_> = metrics().map(percent).collect();
    if distinct.len() == 1 {
        return distinct.into_iter().collect();
    }
    let each: Vec<_> = metrics()
        .map(|metric| format!("{} ({})", percent(metric), layout.metric_heading(metric)))
        .collect();
    each.join(", ")
}

pub(super) fn footnotes(results: &Results, cell: &Cell) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(group) = results
        .group(cell.pair)
        .filter(|_| !cell.metric.is_preprocessing())
    {
        if cell.value == Value::NotApplicable {
            let reason = group
                .runs
                .iter()
                .find_map(|run| run.record.message.as_deref());
            notes.extend(
                reason.map(|reason| format!("Not applicable: {}.", reason.trim_end_matches('.'))),
            );
        } else if group.ceiling {
            notes.push(
                "Run with the optimal cost as a ceiling: it expands the same nodes, but its time and memory are not the plain algorithm's."
                    .into(),
            );
        }
    }
    if let Some(printed) = cell.printed {
        let renamed = (!printed.printed_as.is_empty())
            .then(|| format!("Beside the paper's {}.", printed.printed_as));
        let parts: Vec<_> = renamed
            .into_iter()
            .chain((!printed.note.is_empty()).then(|| printed.note.clone()))
            .chain(
                cell.finding
                    .as_ref()
                    .and_then(|finding| finding.cause.clone()),
            )
            .collect();
        notes.extend((!parts.is_empty()).then(|| parts.join(" ")));
    }
    notes
}
