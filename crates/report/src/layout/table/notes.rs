//! The notes under a table. Each is there only if the table has something that it explains.

use std::collections::BTreeSet;

use super::Ranking;
use super::grid::{Grid, benchmark_label};
use crate::analysis::cells::{Cell, Cells, Value};
use crate::analysis::quality;
use crate::analysis::results::Results;
use crate::analysis::verdict::{Cause, Verdict};
use crate::layout::sheet::Sheet;
use crate::model::factors::short_name;
use crate::model::number::{capitalised, joined};
use crate::model::spec::{Dimension, Instances, Judge, Mean, Statistic};
use crate::{Factors, Metric};

pub(super) fn explain(sheet: &mut Sheet, ranking: &Ranking, grid: &Grid, cells: &[Cell]) {
    let (source, spec) = (ranking.source, ranking.source.spec);
    sheet.note(spec.note.clone().unwrap_or_default());
    let any = |test: fn(&Cell) -> bool| cells.iter().any(test);
    let mut sentences = shared_by_all(source, grid, cells);
    let mut say =
        |is_needed: bool, sentence: &str| sentences.extend(is_needed.then(|| sentence.to_owned()));

    let is_geometric = spec.mean == Mean::Geometric;
    let statistic = match spec.statistic {
        Statistic::Mean if is_geometric => "Geometric means".to_owned(),
        Statistic::Max => "Largest values".to_owned(),
        other => capitalised(other.noun()) + "s",
    };
    let is_all = cells
        .iter()
        .all(|cell| cell.is_whole || cell.value == Value::NotApplicable);
    let over = match spec.instances.unwrap_or_default() {
        _ if is_all => "all instances",
        Instances::Own => "the runs that each algorithm finished",
        Instances::Common => "the instances that all algorithms with a figure finished",
    };
    say(
        any(|cell| cell.metric.is_mean() && !cell.metric.takes_unfinished_runs()),
        &format!("{statistic} over {over}."),
    );
    say(
        any(|cell| cell.metric == Metric::Coverage),
        "Coverage is the share of runs with an answer, even if they met a limit afterwards.",
    );
    say(
        any(|cell| cell.metric == Metric::Quality),
        quality::EXPLANATION,
    );
    say(
        any(|cell| cell.metric == Metric::BestCost),
        "The best cost is over the runs that found a path.",
    );
    say(
        is_geometric,
        "A count of 0 is taken as 1, a cost of 0 is left out, and means of errors are arithmetic.",
    );
    say(
        spec.spread && any(|cell| cell.spread.is_some()),
        "In square brackets, the 95% interval of the figure before it.",
    );
    if let Some(metric) = spec.order_by {
        say(
            true,
            &format!(
                "Ordered by the runs that finished, and then by {}.",
                metric.heading().to_lowercase()
            ),
        );
    }
    say(!ranking.winners.is_empty(), "The best is in bold.");
    say(
        !ranking.busy.is_empty(),
        "The machine was busy, so times are ranked by processor time.",
    );
    if let Some(baseline) = spec
        .baseline
        .as_ref()
        .filter(|_| any(|cell| cell.ratio.is_some()))
    {
        let place = spec
            .baseline_benchmark
            .as_ref()
            .map(|label| format!(" on {label}"));
        say(
            true,
            &format!(
                "× is the ratio to {baseline}{}, on the instances that both finished.",
                place.unwrap_or_default()
            ),
        );
        let tested = if is_geometric {
            "ratios"
        } else {
            "differences"
        };
        say(
            spec.spread,
            &format!(
                "Then come the wins, ties and losses against it, and Wilcoxon's signed-rank p for the instances' {tested}."
            ),
        );
    }
    say(
        any(|cell| cell.flag.contains(':')),
        "A mark such as “3 of 50: time limit” counts the runs that did not finish.",
    );
    say(
        any(|cell| cell.value == Value::DidNotFinish),
        "DNF: did not finish enough of them to be compared.",
    );
    say(
        any(|cell| cell.value == Value::TooFew),
        "Too few: it shares too few instances with the others; summary.csv has its own mean.",
    );
    sheet.note(sentences.join(" "));
    sheet.note(key_to_verdicts(source, cells).unwrap_or_default());
}

/// Sentences that name what no heading does, since all cells share it.
fn shared_by_all(source: &Cells, grid: &Grid, cells: &[Cell]) -> Vec<String> {
    let (spec, results, first) = (source.spec, source.results, &cells[0]);
    let mut sentences = Vec::new();
    let pairs = Vec::from_iter(cells.iter().map(|cell| cell.pair).collect::<BTreeSet<_>>());
    let along: Vec<_> = spec
        .factors()
        .filter_map(|name| results.resolve(name, &pairs))
        .collect();
    let families = results.families(&pairs, &along);
    if !grid.shows(&Dimension::Benchmark) {
        let benchmarks = pairs.iter().map(|pair| pair.benchmark).collect();
        let label = benchmark_label(
            source,
            &families.of_benchmark[&first.pair.benchmark],
            &benchmarks,
        );
        sentences.push(format!("On {}.", label.in_full()));
    }
    if !grid.shows(&Dimension::Algorithm) && first.pair.has_algorithm() {
        sentences.push(format!("For {}.", families.of_algorithm[&first.pair]));
    }
    let metric = spec
        .headings
        .get(&first.metric)
        .map_or(first.metric.axis_title(), String::as_str);
    sentences.extend((!grid.shows(&Dimension::Metric)).then(|| format!("{metric}.")));

    sentences
}

fn key_to_verdicts(source: &Cells, cells: &[Cell]) -> Option<String> {
    let findings = || cells.iter().filter_map(|cell| cell.finding.as_ref());
    let meaning = |verdict: Verdict| match verdict {
        Verdict::Equal => "equal at the printed precision".to_owned(),
        Verdict::Close => format!("within {}", tolerances(source)),
        Verdict::CloseInRatio => format!(
            "the ratio is within {}, and the value is not",
            tolerances(source)
        ),
        Verdict::Different => format!("differs by more than {}", tolerances(source)),
        Verdict::Inconclusive => "further off, but not beyond the error of our sample".to_owned(),
        Verdict::New => "where the paper has no figure".to_owned(),
        Verdict::NotComparable => {
            let obstacles: BTreeSet<_> = findings()
                .filter_map(|finding| finding.obstacle.as_deref())
                .collect();
            format!("not comparable ({})", Vec::from_iter(obstacles).join("; "))
        }
    };
    let used =
        Verdict::all().filter(|&verdict| findings().any(|finding| finding.verdict == verdict));
    let meanings: Vec<_> = used
        .map(|verdict| format!("{} {}", verdict.symbol(), meaning(verdict)))
        .collect();
    let subject = if source.spec.judge == Judge::Ratio {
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
fn tolerances(source: &Cells) -> String {
    let metrics = || {
        source
            .spec
            .metrics
            .iter()
            .copied()
            .filter(|metric| !metric.is_time())
    };
    let percent = |metric| format!("{}%", source.tolerance(metric));
    let distinct: BTreeSet<_> = metrics().map(percent).collect();
    if distinct.len() == 1 {
        return distinct.into_iter().collect();
    }
    let each: Vec<_> = metrics()
        .map(|metric| format!("{} ({})", percent(metric), source.spec.heading(metric)))
        .collect();
    each.join(", ")
}

pub(super) fn footnotes(results: &Results, cell: &Cell) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(series) = results
        .series(cell.pair)
        .filter(|_| !cell.metric.is_preprocessing())
    {
        if cell.value == Value::NotApplicable {
            let reason = series
                .runs
                .iter()
                .find_map(|run| run.record.message.as_deref());
            notes.extend(
                reason.map(|reason| format!("Not applicable: {}.", reason.trim_end_matches('.'))),
            );
        } else if series.ceiling {
            notes.push(
                "Run with the optimal cost as a ceiling: it expands the same nodes, but its time and memory are not the plain algorithm's."
                    .into(),
            );
        }
    }
    notes.extend(variant(results, cell));
    if let Some(printed) = cell.printed {
        let renamed = (!printed.printed_as.is_empty())
            .then(|| format!("Beside the paper's {}.", printed.printed_as));
        let parts: Vec<_> = renamed
            .into_iter()
            .chain((!printed.note.is_empty()).then(|| printed.note.clone()))
            .chain(
                cell.finding
                    .as_ref()
                    .and_then(|finding| finding.cause.as_ref().map(Cause::shown)),
            )
            .collect();
        notes.extend((!parts.is_empty()).then(|| parts.join(" ")));
    }
    notes
}

/// How the cell's algorithm differs from what its label means on the first benchmark that has it.
fn variant(results: &Results, cell: &Cell) -> Option<String> {
    let first = results.manifest.algorithms.get(cell.pair.algorithm)?;
    let info = results.benchmark(cell.pair.benchmark);
    let [usual, here]: [Factors; 2] =
        [first, info.variants.get(&first.label)?].map(|each| info.factors(Some(each)));
    let is_another = usual.get("algorithm.name") != here.get("algorithm.name");
    let names: BTreeSet<_> = usual.keys().chain(here.keys()).collect();
    let differing = names
        .into_iter()
        .filter(|&name| usual.get(name) != here.get(name));
    let level = |factors: &Factors, name: &str| {
        factors
            .get(name)
            .map_or("unset".to_owned(), ToString::to_string)
    };
    let shown = differing.filter(|name| !is_another || *name == "algorithm.name");
    let shown: Vec<_> = shown
        .map(|name| {
            format!(
                "{} is {}, not {}",
                short_name(name),
                level(&here, name),
                level(&usual, name)
            )
        })
        .collect();
    (!shown.is_empty()).then(|| format!("Here {}.", joined(&shown)))
}
