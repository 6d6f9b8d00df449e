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
    /// Our value over the printed one, if both are positive numbers.
    pub over_printed: Option<f64>,
    /// Whether it is on all of the paper's data, and not on a stand-in or a part.
    pub is_whole: bool,
}

/// What one of the scorecard's counts is of.
#[derive(Clone, Copy)]
pub(crate) enum Tally {
    Figures(Verdict),
    Claims(Outcome),
    TimeClaims(&'static [Outcome]),
}

/// The counts of a paper, by their columns in `scorecard.csv`. Its table has the same ones.
pub(crate) const TALLIES: [(&str, Tally); 16] = [
    ("equal", Tally::Figures(Verdict::Equal)),
    ("close", Tally::Figures(Verdict::Close)),
    ("different", Tally::Figures(Verdict::Different)),
    ("new", Tally::Figures(Verdict::New)),
    ("not_comparable", Tally::Figures(Verdict::NotComparable)),
    ("claims_hold", Tally::Claims(Outcome::Holds)),
    ("claims_fail", Tally::Claims(Outcome::Fails)),
    ("claims_unjudged", Tally::Claims(Outcome::NotJudged)),
    ("close_in_ratio", Tally::Figures(Verdict::CloseInRatio)),
    ("inconclusive", Tally::Figures(Verdict::Inconclusive)),
    ("claims_seen", Tally::Claims(Outcome::Seen)),
    ("claims_not_seen", Tally::Claims(Outcome::NotSeen)),
    ("claims_inconclusive", Tally::Claims(Outcome::Inconclusive)),
    ("time_claims_seen", Tally::TimeClaims(&[Outcome::Seen])),
    (
        "time_claims_not_seen",
        Tally::TimeClaims(&[Outcome::NotSeen]),
    ),
    (
        "time_claims_undecided",
        Tally::TimeClaims(&[Outcome::Inconclusive, Outcome::NotJudged]),
    ),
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
                over_printed: (cell.value.number().zip(printed.value()))
                    .map(|(ours, theirs)| ours / theirs)
                    .filter(|ratio| ratio.is_normal()),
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

    /// Whether it has a printed figure, or a claim of a paper.
    pub(crate) fn is_of_a_paper(&self) -> bool {
        !self.cells.is_empty() || self.rulings.iter().any(|ruling| ruling.kind != Kind::Ours)
    }

    pub(crate) fn cells_with(&self, verdict: Verdict) -> usize {
        self.cells
            .values()
            .filter(|cell| cell.finding.verdict == verdict)
            .count()
    }

    /// The cells that differ for a cause that was measured, for one that is inferred, and for none.
    pub(crate) fn differences(&self) -> [usize; 3] {
        let findings = self.cells.values().map(|cell| &cell.finding);
        let mut counts = [0; 3];
        for finding in findings.filter(|finding| finding.verdict == Verdict::Different) {
            counts[finding
                .cause
                .as_ref()
                .map_or(2, |cause| usize::from(cause.is_inferred))] += 1;
        }
        counts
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

    pub(crate) fn count(&self, tally: Tally) -> usize {
        match tally {
            Tally::Figures(verdict) => self.cells_with(verdict),
            Tally::Claims(outcome) => self.claims_with(Kind::Paper, outcome),
            Tally::TimeClaims(outcomes) => outcomes
                .iter()
                .map(|&outcome| self.claims_with(Kind::Timing, outcome))
                .sum(),
        }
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
    papers.retain(Score::is_of_a_paper);
    papers.sort_by_cached_key(|paper| {
        Reverse((
            paper.cells_with(Verdict::Equal),
            paper.cells.len(),
            paper.claims(Kind::Paper).count(),
        ))
    });
    papers
}
