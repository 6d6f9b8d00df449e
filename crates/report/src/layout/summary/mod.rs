//! What a reader learns first: whether each paper reproduces, what differs, and what is new.

mod lists;
mod paper;

use serde::Serialize;

use crate::analysis::claims::{Kind, Outcome};
use crate::analysis::scorecard::Score;
use crate::analysis::verdict::Verdict;
use crate::layout::sheet::{Column, Entry, Label, Row, Sheet};
use lists::List;
use paper::PaperSummary;
pub(crate) use paper::Segment;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Summary {
    pub papers: Vec<PaperSummary>,
    pub lists: Vec<List>,
    /// The figures behind the sentences.
    #[serde(skip)]
    pub counts: Sheet,
}

impl Summary {
    /// `None` if there is neither a printed figure nor a claim of a paper.
    pub(crate) fn of(scores: &[Score]) -> Option<Self> {
        let is_of_a_paper = |score: &&Score| {
            !score.cells.is_empty() || score.rulings.iter().any(|ruling| ruling.kind != Kind::Ours)
        };
        let scores: Vec<_> = scores.iter().filter(is_of_a_paper).collect();
        (!scores.is_empty()).then(|| Self {
            papers: scores.iter().copied().map(PaperSummary::of).collect(),
            lists: lists::of(&scores),
            counts: counts(&scores),
        })
    }
}

fn counts(scores: &[&Score]) -> Sheet {
    const OUTCOMES: [(Outcome, &str); 6] = [
        (Outcome::Holds, "Hold"),
        (Outcome::Fails, "Fail"),
        (Outcome::Seen, "Seen"),
        (Outcome::NotSeen, "Not seen"),
        (Outcome::Inconclusive, "Inconclusive"),
        (Outcome::NotJudged, "Not judged"),
    ];
    let column = |group: &str, heading: &str| Column {
        labels: vec![group.into(), heading.into()],
        prose: false,
    };
    let cells = Verdict::ALL.map(|verdict| column("Figures", verdict.heading()));
    let claims = OUTCOMES.map(|(_, heading)| column("Claims", heading));
    let row = |score: &&Score| {
        let cells = Verdict::ALL.map(|verdict| (score.cells_with(verdict), verdict));
        let claims =
            OUTCOMES.map(|(outcome, _)| (score.claims_with(Kind::Paper, outcome), outcome.tone()));
        let entry = |(count, tone): (usize, Verdict)| Entry {
            tone: (count > 0).then_some(tone),
            ..count.to_string().into()
        };
        Row {
            labels: vec![Label {
                text: score.paper.clone(),
                remarks: score
                    .has_stand_ins
                    .then(|| "with stand-ins".into())
                    .into_iter()
                    .collect(),
            }],
            entries: cells.into_iter().chain(claims).map(entry).collect(),
        }
    };
    let mut sheet = Sheet {
        name: "scorecard".into(),
        title: "The counts".into(),
        stubs: vec![String::new()],
        columns: cells.into_iter().chain(claims).collect(),
        rows: scores.iter().map(row).collect(),
        ..Sheet::default()
    };
    sheet.note(
        "Equal: at the printed precision. Close: within the percentage that its table states. Within sampling: further off, \
         but our sample cannot tell the two apart. New: the paper has no figure. Not comparable: other data, fewer instances, \
         or another machine's time. A claim is seen or not seen where the runs are not what it is about, as on a stand-in. \
         Claims about the speed of the authors' programs, and our own claims, are not counted.",
    );
    sheet
}
