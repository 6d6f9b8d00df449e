//! What a reader learns first: whether each paper reproduces, what differs, and what is new.

mod lists;
mod paper;

use serde::Serialize;

use crate::analysis::scorecard::{Score, TALLIES, Tally};
use crate::analysis::verdict::Verdict;
use crate::layout::figure::Figure;
use crate::layout::plot;
use crate::layout::sheet::{Column, Entry, Label, Row, Sheet};
use crate::model::number::capitalised;
use lists::List;
use paper::PaperSummary;
pub(crate) use paper::Segment;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Summary {
    /// Our value over the printed one, for every cell that has both.
    pub picture: Option<Figure>,
    /// What a reader would most want to know.
    pub headlines: Vec<String>,
    pub papers: Vec<PaperSummary>,
    pub lists: Vec<List>,
    /// The figures behind the sentences.
    #[serde(skip)]
    pub counts: Sheet,
}

impl Summary {
    /// `None` if there is neither a printed figure nor a claim of a paper.
    pub(crate) fn of(scores: &[Score]) -> Option<Self> {
        let scores: Vec<_> = scores
            .iter()
            .filter(|score| score.is_of_a_paper())
            .collect();
        (!scores.is_empty()).then(|| Self {
            picture: plot::against_printed(&scores),
            headlines: lists::headlines(&scores),
            papers: scores.iter().copied().map(PaperSummary::of).collect(),
            lists: lists::of(&scores),
            counts: counts(&scores),
        })
    }
}

/// The table of the counts that `scorecard.csv` has.
fn counts(scores: &[&Score]) -> Sheet {
    let mut tallies = TALLIES.map(|(_, tally)| tally);
    tallies.sort_by_key(|&tally| match tally {
        Tally::Figures(verdict) => (0, verdict as usize),
        Tally::Claims(outcome) => (1, outcome as usize),
        Tally::TimeClaims(outcomes) => (2, outcomes[0] as usize),
    });
    let describe = |tally| match tally {
        Tally::Figures(verdict) => ("Figures", verdict.heading().to_owned(), verdict),
        Tally::Claims(outcome) => ("Claims", capitalised(outcome.words()), outcome.tone()),
        Tally::TimeClaims(&[outcome]) => (
            "Claims on time",
            capitalised(outcome.words()),
            outcome.tone(),
        ),
        Tally::TimeClaims(_) => (
            "Claims on time",
            "Undecided".to_owned(),
            Verdict::NotComparable,
        ),
    };
    let column = |(kind, heading, _): (&str, String, _)| Column {
        labels: vec![kind.into(), heading.into()],
        prose: false,
    };
    let row = |score: &&Score| {
        let entry = |tally| Entry {
            tone: (score.count(tally) > 0).then(|| describe(tally).2),
            ..score.count(tally).to_string().into()
        };
        let remarks = Vec::from_iter(score.has_stand_ins.then(|| "with stand-ins".into()));
        Row {
            labels: vec![Label {
                text: score.paper.clone(),
                remarks,
            }],
            entries: tallies.map(entry).into(),
        }
    };
    let mut sheet = Sheet {
        name: "scorecard".into(),
        title: "The counts".into(),
        stubs: vec![String::new()],
        columns: tallies.map(describe).map(column).into(),
        rows: scores.iter().map(row).collect(),
        ..Sheet::default()
    };
    sheet.note(
        "Equal: at the printed precision. Close: within the percentage that its table states. Close in ratio only: on \
         instances of our own, the ratio to the baseline is close and the value is not. Within sampling: further off, but our \
         sample cannot tell the two apart. New: the paper has no figure. Not comparable: other data, fewer instances, another \
         machine's time, or a ratio that the baseline itself would meet. A claim is seen or not seen where the runs are not \
         what it is about, as on a stand-in, or with another program's time. Our own claims are not counted.",
    );
    sheet
}
