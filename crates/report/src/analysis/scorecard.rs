//! For each paper, what came of its figures and of its claims.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::Metric;
use crate::analysis::cells::Cell;
use crate::analysis::claims::{Kind, Outcome, Ruling};
use crate::analysis::results::Results;
use crate::analysis::verdict::{Finding, Verdict};

/// The verdicts and rulings on one paper.
#[derive(Clone, Debug, Default)]
pub(crate) struct Score {
    pub paper: String,
    /// By benchmark, algorithm and metric, so that a cell shown in two tables counts once.
    pub cells: BTreeMap<(String, String, Metric), Scored>,
    pub rulings: Vec<Ruling>,
    pub has_stand_ins: bool,
    pub has_only_stand_ins: bool,
    /// Whether it is the quick profile, and leaves out instances.
    pub is_cut_short: bool,
}

/// A cell beside a printed figure.
#[derive(Clone, Debug)]
pub(crate) struct Scored {
    pub finding: Finding,
    /// Our value.
    pub shown: String,
    /// Whether it is on all of the paper's data, and not on a stand-in or a part.
    pub is_whole: bool,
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
        let benchmarks = || manifest.benchmarks.iter();
        let mut score = Self {
            paper: manifest
                .report
                .paper
                .clone()
                .unwrap_or_else(|| manifest.name.clone()),
            cells: BTreeMap::new(),
            rulings,
            has_stand_ins: benchmarks().any(|info| info.stand_in.is_some()),
            has_only_stand_ins: benchmarks().all(|info| info.stand_in.is_some()),
            is_cut_short: manifest.profile.as_deref() == Some("quick")
                && benchmarks().any(|info| info.subset_of.is_some() || info.altered),
        };
        for cell in cells {
            let Some((printed, finding)) = cell.printed.zip(cell.finding.clone()) else {
                continue;
            };
            let benchmark = cell.pair.benchmark;
            let scored = Scored {
                finding,
                shown: cell.value.shown(cell.metric.unit()),
                is_whole: results.caveat(benchmark).is_none()
                    && results.benchmark(benchmark).subset_of.is_none(),
            };
            score.add(
                (
                    printed.benchmark.clone(),
                    printed.algorithm.clone(),
                    printed.metric,
                ),
                scored,
            );
        }
        score
    }

    /// The first table that can compare a cell decides its verdict.
    fn add(&mut self, cell: (String, String, Metric), scored: Scored) {
        let known = self.cells.get(&cell);
        if known.is_none_or(|known| known.finding.verdict == Verdict::NotComparable) {
            self.cells.insert(cell, scored);
        }
    }

    pub(crate) fn cells_with(&self, verdict: Verdict) -> usize {
        self.cells
            .values()
            .filter(|cell| cell.finding.verdict == verdict)
            .count()
    }

    /// The cells that differ for a known cause.
    pub(crate) fn explained(&self) -> usize {
        let findings = self.cells.values().map(|cell| &cell.finding);
        findings
            .filter(|finding| finding.verdict == Verdict::Different && finding.cause.is_some())
            .count()
    }

    pub(crate) fn claims(&self, kind: Kind) -> impl Iterator<Item = &Ruling> {
        self.rulings
            .iter()
            .filter(move |ruling| ruling.kind == kind)
    }

    pub(crate) fn claims_with(&self, kind: Kind, outcome: Outcome) -> usize {
        self.claims(kind)
            .filter(|ruling| ruling.outcome() == outcome)
            .count()
    }

    /// The counts of [`COLUMNS`], after the paper. Our own claims are not among them.
    pub(crate) fn counts(&self) -> [usize; 8] {
        let [hold, fail] =
            [Outcome::Holds, Outcome::Fails].map(|outcome| self.claims_with(Kind::Paper, outcome));
        [
            self.cells_with(Verdict::Equal),
            self.cells_with(Verdict::Close),
            self.cells_with(Verdict::Different),
            self.cells_with(Verdict::New),
            self.cells_with(Verdict::NotComparable) + self.cells_with(Verdict::Inconclusive),
            hold,
            fail,
            self.rulings.len() - self.claims(Kind::Ours).count() - hold - fail,
        ]
    }
}

/// One score for each paper that has a printed figure or a claim. Those that could be checked most
/// closely come first.
pub(crate) fn by_paper<'a>(scores: impl IntoIterator<Item = &'a Score>) -> Vec<Score> {
    let mut papers: Vec<Score> = Vec::new();
    for score in scores {
        let Some(paper) = papers.iter_mut().find(|paper| paper.paper == score.paper) else {
            papers.push(score.clone());
            continue;
        };
        for (cell, scored) in &score.cells {
            paper.add(cell.clone(), scored.clone());
        }
        paper.rulings.extend(score.rulings.iter().cloned());
        paper.has_stand_ins |= score.has_stand_ins;
        paper.has_only_stand_ins &= score.has_only_stand_ins;
        paper.is_cut_short |= score.is_cut_short;
    }
    papers.retain(|paper| !paper.cells.is_empty() || !paper.rulings.is_empty());
    papers.sort_by_cached_key(|paper| {
        Reverse((
            paper.cells_with(Verdict::Equal),
            paper.cells.len(),
            paper.claims(Kind::Paper).count(),
        ))
    });
    papers
}
