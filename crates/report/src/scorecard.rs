//! For each paper, how many cells got each verdict, and how many claims hold.

use std::collections::BTreeMap;

use crate::Metric;
use crate::claims::Ruling;
use crate::results::Results;
use crate::sheet::{Column, Entry, Label, Row, Sheet};
use crate::table::Cell;
use crate::verdict::Verdict;

/// The verdicts and rulings on one paper.
#[derive(Clone, Debug, Default)]
pub(crate) struct Score {
    pub paper: String,
    /// By benchmark, algorithm and metric, so that a cell shown in two tables counts once.
    cells: BTreeMap<(String, String, Metric), Verdict>,
    rulings: Vec<Ruling>,
    stand_ins: bool,
}

pub(crate) const COLUMNS: [&str; 9] = [
    "paper",
    "equal",
    "close",
    "different",
    "new",
    "not_comparable",
    "claims_hold",
    "claims_fail",
    "claims_unjudged",
];

impl Score {
    pub(crate) fn new<'a>(
        results: &Results,
        cells: impl Iterator<Item = &'a Cell<'a>>,
        rulings: Vec<Ruling>,
    ) -> Self {
        let manifest = results.manifest;
        let mut score = Self {
            paper: manifest
                .report
                .paper
                .clone()
                .unwrap_or_else(|| manifest.name.clone()),
            cells: BTreeMap::new(),
            rulings,
            stand_ins: manifest
                .benchmarks
                .iter()
                .any(|info| info.stand_in.is_some()),
        };
        for (printed, finding) in cells.filter_map(|cell| cell.printed.zip(cell.finding.as_ref())) {
            score.add(
                (
                    printed.benchmark.clone(),
                    printed.algorithm.clone(),
                    printed.metric,
                ),
                finding.verdict,
            );
        }
        score
    }

    /// The first table that can compare a cell decides its verdict.
    fn add(&mut self, cell: (String, String, Metric), verdict: Verdict) {
        let known = self.cells.entry(cell).or_insert(verdict);
        if *known == Verdict::NotComparable {
            *known = verdict;
        }
    }

    /// The counts of [`COLUMNS`], after the paper.
    pub(crate) fn counts(&self) -> Vec<usize> {
        let cells = Verdict::ALL.map(|wanted| {
            self.cells
                .values()
                .filter(|&&verdict| verdict == wanted)
                .count()
        });
        let claims = [Ruling::Holds, Ruling::Fails, Ruling::Unjudged].map(|wanted| {
            self.rulings
                .iter()
                .filter(|&&ruling| ruling == wanted)
                .count()
        });
        [&cells[..], &claims].concat()
    }
}

/// One score for each paper that has a printed figure or a claim.
pub(crate) fn by_paper<'a>(scores: impl IntoIterator<Item = &'a Score>) -> Vec<Score> {
    let mut papers: Vec<Score> = Vec::new();
    for score in scores {
        let Some(paper) = papers.iter_mut().find(|paper| paper.paper == score.paper) else {
            papers.push(score.clone());
            continue;
        };
        for (cell, &verdict) in &score.cells {
            paper.add(cell.clone(), verdict);
        }
        paper.rulings.extend(&score.rulings);
        paper.stand_ins |= score.stand_ins;
    }
    papers.retain(|paper| !paper.cells.is_empty() || !paper.rulings.is_empty());
    papers
}

pub(crate) fn sheet(papers: &[Score]) -> Option<Sheet> {
    let cells =
        Verdict::ALL.map(|verdict| ("Cells beside a printed figure", verdict.heading(), verdict));
    let claims = [
        ("Claims", "Hold", Verdict::Equal),
        ("Claims", "Fail", Verdict::Different),
        ("Claims", "Not judged", Verdict::NotComparable),
    ];
    let columns = [&cells[..], &claims].concat();
    let row = |paper: &Score| {
        let entries = paper.counts().into_iter().zip(&columns);
        let remarks = paper.stand_ins.then(|| "with stand-ins".to_owned());
        Row {
            labels: vec![Label {
                text: paper.paper.clone(),
                remarks: remarks.into_iter().collect(),
            }],
            entries: entries
                .map(|(count, column)| Entry {
                    tone: (count > 0).then_some(column.2),
                    ..count.to_string().into()
                })
                .collect(),
        }
    };
    let mut sheet = Sheet {
        name: "scorecard".into(),
        title: "Scorecard".into(),
        stubs: vec![String::new()],
        columns: columns
            .iter()
            .map(|&(group, heading, _)| Column {
                labels: vec![group.into(), heading.into()],
                prose: false,
            })
            .collect(),
        rows: papers.iter().map(row).collect(),
        ..Sheet::default()
    };
    sheet.note(
        "Equal: at the printed precision. Close: within the percentage that its table states. New: the paper has no figure. \
         Not comparable: other data, fewer instances, or another machine's time.",
    );
    (!papers.is_empty()).then_some(sheet)
}
