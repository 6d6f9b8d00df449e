//! The tables of claims: the paper's, those about its program's speed, and our own.

use crate::analysis::claims::{Kind, Outcome, Part, Ruling};
use crate::analysis::statistics::WinLoss;
use crate::analysis::verdict::Verdict;
use crate::layout::sheet::{Column, Entry, Label, Row, Sheet};
use crate::model::number::listed;
use crate::model::spec::{CellSpec, ClaimSpec};

/// The stems of their files. The first table that a report has is always `claims`.
pub(crate) const NAMES: [&str; 3] = ["claims", "claims-on-time", "claims-of-ours"];
const KINDS: [(Kind, &str); 3] = [
    (Kind::Paper, "The paper's claims"),
    (
        Kind::Timing,
        "The paper's claims about its own program's time",
    ),
    (Kind::Ours, "Our own claims"),
];
const HEADINGS: [&str; 5] = [
    "Verdict",
    "Ours",
    "95% interval",
    "Wins–ties–losses",
    "Paper",
];

pub(crate) fn tables(rulings: &[Ruling]) -> Vec<Sheet> {
    let mut tables = Vec::new();
    for (name, (kind, title)) in NAMES.into_iter().zip(KINDS) {
        let of_kind: Vec<_> = rulings
            .iter()
            .filter(|ruling| ruling.kind == kind)
            .collect();
        if of_kind.is_empty() {
            continue;
        }
        let mut sheet = Sheet {
            name: if tables.is_empty() { NAMES[0] } else { name }.into(),
            title: if of_kind.len() == rulings.len() && kind == Kind::Ours {
                "Claims"
            } else {
                title
            }
            .into(),
            stubs: vec!["Claim".into(), "Benchmark".into()],
            columns: HEADINGS.map(Column::figures).into(),
            has_long_labels: true,
            ..Sheet::default()
        };
        sheet.columns[0].prose = true;
        sheet.columns[4].prose = true;
        sheet.note(key(kind, &of_kind));
        for ruling in of_kind {
            for (index, part) in ruling.parts.iter().enumerate() {
                let row = row(&mut sheet, ruling, part, index == 0);
                sheet.rows.push(row);
            }
        }
        sheet.drop_empty_columns();
        tables.push(sheet);
    }
    tables
}

fn row(sheet: &mut Sheet, ruling: &Ruling, part: &Part, is_first: bool) -> Row {
    let claim = &ruling.claim;
    let show = |value| ruling.show(part, value);
    let mut verdict = Entry {
        bold: matches!(part.outcome, Outcome::Holds | Outcome::Fails),
        tone: Some(part.outcome.tone()),
        ..part.outcome.words().into()
    };
    let note = claim.note.as_ref().filter(|_| is_first);
    let cause = claim
        .cause
        .as_ref()
        .filter(|_| part.outcome >= Outcome::NotSeen);
    for text in note.into_iter().chain(cause) {
        sheet.footnote(&mut verdict, text);
    }
    let estimate = part.estimate.as_ref();
    let interval = match estimate {
        Some(estimate) if !estimate.is_sampled && estimate.is_whole => "exact".into(),
        _ => estimate
            .and_then(|estimate| Some(estimate.interval?.shown(show)))
            .unwrap_or_default(),
    };
    let duel = estimate
        .and_then(|estimate| estimate.win_loss)
        .map(WinLoss::shown);
    let printed = part.printed.as_ref().map(|printed| printed.shown.clone());
    let stated = claim.paper.clone().filter(|_| is_first);
    let mut theirs = Entry::from(stated.or(printed).unwrap_or_default());
    if let Some(printed) = part.printed.as_ref().filter(|printed| printed.misses) {
        theirs = Entry {
            tone: Some(Verdict::Different),
            ..format!("{}, against its own claim", printed.shown).into()
        };
    }
    Row {
        labels: vec![
            Label {
                text: claim.text.clone(),
                remarks: claim.place.iter().cloned().chain([test(claim)]).collect(),
            },
            Label {
                text: part.benchmark.clone(),
                remarks: part.caveat.iter().chain(&part.remarks).cloned().collect(),
            },
        ],
        entries: vec![
            verdict,
            estimate
                .map(|estimate| show(estimate.value))
                .unwrap_or_default()
                .into(),
            interval.into(),
            duel.unwrap_or_default().into(),
            theirs,
        ],
    }
}

/// What the words and figures in a table mean.
fn key(kind: Kind, rulings: &[&Ruling]) -> String {
    let any = |test: fn(&Part) -> bool| rulings.iter().any(|ruling| ruling.parts.iter().any(test));
    let is_seen = any(|part| matches!(part.outcome, Outcome::Seen | Outcome::NotSeen));
    let sentences = [
        (
            kind == Kind::Timing,
            "Our program is not the authors', so these are seen or not seen, and contradict nothing.",
        ),
        (
            kind != Kind::Timing && is_seen,
            "A claim is only seen or not seen where the runs are not what it is about: on a stand-in, on part of the instances, or without some of its algorithms.",
        ),
        (
            rulings.iter().any(|ruling| ruling.claim.our_reading),
            "Where the paper gives no number, a value beyond our reading of its words is not seen, and contradicts nothing.",
        ),
        (
            any(|part| part.estimate.is_some_and(|estimate| estimate.is_sampled)),
            "On a sample, a claim is decided only if its whole interval is on one side, and is inconclusive otherwise.",
        ),
        (
            any(|part| {
                part.estimate
                    .is_some_and(|estimate| estimate.win_loss.is_some())
            }),
            "A win is an instance on which the first of the two does better; p is that of Wilcoxon's signed-rank test.",
        ),
        (
            any(|part| part.printed.is_some()),
            "Under Paper is the same value in the printed figures.",
        ),
    ];
    let needed = sentences
        .into_iter()
        .filter_map(|(is_needed, text)| is_needed.then_some(text));
    needed.collect::<Vec<_>>().join(" ")
}

/// What is tested, as in "Expanded: BAE* / A* < 1".
pub(crate) fn test(claim: &ClaimSpec) -> String {
    let metric = claim.of.metric;
    let over = claim.over.as_ref();
    let one_metric = over
        .and_then(|cell| cell.metric)
        .is_none_or(|other| Some(other) == metric);
    let two_benchmarks =
        over.is_some_and(|cell| cell.benchmark.is_some() && cell.benchmark != claim.of.benchmark);
    let describe = |cell: &CellSpec| {
        let naming = claim.naming(cell);
        let pick = if naming.worst_of.is_empty() {
            "best"
        } else {
            "worst"
        };
        let algorithm = match naming.algorithms() {
            [] => None,
            [one] => Some(one.clone()),
            several => Some(format!("{pick} of {}", listed(several, "algorithm"))),
        };
        let benchmark = cell.benchmark.as_ref().filter(|_| two_benchmarks);
        let metric = cell.metric.filter(|_| !one_metric);
        let words = [
            algorithm,
            metric.map(|metric| metric.heading().to_lowercase()),
            benchmark.map(|label| format!("on {label}")),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    };
    let cells: Vec<_> = claim.cells().map(describe).collect();
    let bounds: Vec<_> = claim
        .bounds()
        .map(|(sign, bound)| format!("{sign}\u{a0}{bound}"))
        .collect();
    let prefix = metric
        .filter(|_| one_metric)
        .map(|metric| format!("{}: ", metric.heading()));
    format!(
        "{}{} {}",
        prefix.unwrap_or_default(),
        cells.join(" / "),
        bounds.join(" and ")
    )
}
