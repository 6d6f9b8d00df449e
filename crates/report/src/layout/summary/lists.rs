//! The lists under the scorecard: what differs from the papers, and what is new.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::analysis::claims::{Kind, Outcome, Part, Ruling};
use crate::analysis::scorecard::Score;
use crate::analysis::verdict::{Cause, Verdict};
use crate::model::number::{counted, joined, listed};

/// A list names at most this many new cells with their values.
const MOST_NAMED: usize = 6;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct List {
    pub title: &'static str,
    pub items: Vec<String>,
    /// Whether a terminal shows it too.
    pub is_news: bool,
}

pub(super) fn of(scores: &[&Score]) -> Vec<List> {
    let list = |title, is_news, items: fn(&Score) -> Vec<String>| {
        let of_paper = |score: &&Score| {
            let paper = if scores.len() > 1 {
                format!("{}: ", score.paper)
            } else {
                String::new()
            };
            items(score)
                .into_iter()
                .map(move |item| format!("{paper}{item}"))
        };
        List {
            title,
            items: scores.iter().flat_map(of_paper).collect(),
            is_news,
        }
    };
    let mut lists = vec![
        list(
            "Claims that the runs or the paper's own figures contradict",
            false,
            contradictions,
        ),
        list("New findings", true, findings),
        list("Figures that differ", false, differences),
        List {
            title: "How far this run goes",
            items: limits(scores),
            is_news: true,
        },
    ];
    lists.retain(|list| !list.items.is_empty());
    lists
}

/// The claims that a config marks as headlines, where the runs go against them.
pub(super) fn headlines(scores: &[&Score]) -> Vec<String> {
    let mut headlines = Vec::new();
    for score in scores {
        for ruling in score.rulings.iter().filter(|ruling| ruling.claim.headline) {
            let is_against =
                |part: &Part| part.outcome >= Outcome::NotSeen && part.caveat.is_none();
            headlines.extend(values(ruling, is_against).map(|values| {
                let (claim, cause) = (
                    &ruling.claim,
                    ruling.claim.cause.as_deref().unwrap_or_default(),
                );
                let text = format!(
                    "Against {}: {}. Our runs say otherwise ({values}). {cause}",
                    score.paper,
                    claim.text.trim_end_matches('.')
                );
                text.trim_end().to_owned()
            }));
        }
    }
    headlines
}

/// Why some figures cannot be compared and some claims are undecided.
fn limits(scores: &[&Score]) -> Vec<String> {
    let any = |test: fn(&&Score) -> bool| scores.iter().any(test);
    let items = [
        (
            any(|score| score.is_cut_short),
            "This is the quick profile, which runs only part of the instances. More can be compared and decided with --profile full.",
        ),
        (
            any(|score| score.has_stand_ins),
            "Where a paper's data are missing or were never published, other data stand in. On them a claim is only seen or not seen, which contradicts no paper.",
        ),
    ];
    let items = items.into_iter().filter(|&(applies, _)| applies);
    items.map(|(_, text)| text.to_owned()).collect()
}

/// Our own claims that hold, and the cells that the paper left empty.
fn findings(score: &Score) -> Vec<String> {
    let holding = score
        .claims(Kind::Ours)
        .filter(|ruling| ruling.outcome() == Outcome::Holds);
    let finding = |ruling: &Ruling| {
        let values = values(ruling, |_| true).filter(|_| ruling.parts.len() <= MOST_NAMED);
        let values = values
            .map(|values| format!(" ({values})"))
            .unwrap_or_default();
        format!("{}{values}.", ruling.claim.text.trim_end_matches('.'))
    };
    new_cells(score)
        .into_iter()
        .chain(holding.map(finding))
        .collect()
}

fn new_cells(score: &Score) -> Option<String> {
    let new = score
        .cells
        .iter()
        .filter(|(_, cell)| cell.finding.verdict == Verdict::New);
    let (whole, others): (Vec<_>, Vec<_>) = new.partition(|(_, cell)| cell.is_whole);
    let named = whole
        .iter()
        .take(MOST_NAMED)
        .map(|((benchmark, algorithm, metric), cell)| {
            format!(
                "{algorithm} on {benchmark} ({} {})",
                metric.heading().to_lowercase(),
                cell.shown
            )
        });
    let mut named: Vec<_> = named.collect();
    named.extend((whole.len() > MOST_NAMED).then(|| format!("{} more", whole.len() - MOST_NAMED)));
    let elsewhere = |noun| {
        format!(
            "{} on a stand-in or on part of the instances",
            counted(others.len(), noun)
        )
    };
    match (whole.len(), others.len()) {
        (0, 0) => None,
        (0, _) => Some(format!(
            "Where the paper has no figure, we fill {}.",
            elsewhere("cell")
        )),
        (count, rest) => {
            let rest = if rest > 0 {
                format!("; and {}", elsewhere("other"))
            } else {
                String::new()
            };
            Some(format!(
                "Where the paper has no figure, we fill {}: {}{rest}.",
                counted(count, "cell"),
                joined(&named)
            ))
        }
    }
}

/// "DAO 1.08×, Roads 1.75×".
fn values(ruling: &Ruling, is_wanted: fn(&Part) -> bool) -> Option<String> {
    let value = |part: &Part| {
        let extent = part
            .remarks
            .first()
            .filter(|remark| remark.starts_with("on "));
        let extent = extent
            .map(|extent| format!(" {extent}"))
            .unwrap_or_default();
        Some(format!(
            "{}: {}{extent}",
            part.benchmark,
            ruling.show(part, part.estimate?.value)
        ))
    };
    let values: Vec<_> = ruling
        .parts
        .iter()
        .filter(|part| is_wanted(part))
        .filter_map(value)
        .collect();
    (!values.is_empty()).then(|| values.join("; "))
}

fn contradictions(score: &Score) -> Vec<String> {
    let contradiction = |ruling: &Ruling| {
        let claim = &ruling.claim;
        let ours = values(ruling, |part| part.outcome == Outcome::Fails);
        let missing = ruling.parts.iter().filter(|part| part.printed_misses());
        let theirs = missing.filter_map(|part| {
            Some(format!(
                "{}: {}",
                part.benchmark,
                part.printed.as_ref()?.shown
            ))
        });
        let theirs = theirs.collect::<Vec<_>>().join("; ");
        let sentences = [
            ours.as_ref()
                .map(|ours| format!("It fails in our runs ({ours}).")),
            (!theirs.is_empty()).then(|| format!("The paper's own figures miss it ({theirs}).")),
            claim.cause.clone().filter(|_| ours.is_some()),
            claim
                .note
                .clone()
                .filter(|_| ours.is_some() || !theirs.is_empty()),
        ];
        let sentences: Vec<_> = sentences.into_iter().flatten().collect();
        let place = claim
            .place
            .as_ref()
            .map(|place| format!(" ({place})"))
            .unwrap_or_default();
        // The text is ours, and so has no quotation marks.
        (!sentences.is_empty()).then(|| format!("{}{place}. {}", claim.text, sentences.join(" ")))
    };
    let of_paper = score
        .rulings
        .iter()
        .filter(|ruling| ruling.kind != Kind::Ours);
    of_paper.filter_map(contradiction).collect()
}

/// The cells that differ, by their cause, with the unexplained ones first.
fn differences(score: &Score) -> Vec<String> {
    let mut by_cause: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for ((benchmark, algorithm, _), cell) in &score.cells {
        if cell.finding.verdict == Verdict::Different {
            by_cause
                .entry(&cell.finding.cause)
                .or_default()
                .push([algorithm, benchmark]);
        }
    }
    let item = |(cause, cells): (&Option<Cause>, Vec<[&String; 2]>)| {
        let distinct = |index: usize, noun| {
            let mut labels: Vec<_> = cells.iter().map(|cell| cell[index]).collect();
            labels.sort();
            labels.dedup();
            listed(&labels, noun)
        };
        let (algorithms, benchmarks) = (distinct(0, "algorithm"), distinct(1, "benchmark"));
        let cause = cause
            .as_ref()
            .map_or("Unexplained.".to_owned(), Cause::shown);
        format!(
            "{}, of {algorithms} on {benchmarks}. {cause}",
            counted(cells.len(), "figure")
        )
    };
    by_cause.into_iter().map(item).collect()
}
