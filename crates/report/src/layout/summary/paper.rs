//! One paper's verdict, sentence and bar.

use serde::Serialize;

use crate::analysis::claims::{Kind, Outcome, Part};
use crate::analysis::scorecard::Score;
use crate::analysis::verdict::Verdict;
use crate::model::number::{counted, joined};

/// A paper reproduces if this share of the figures that can be compared agree.
const NEARLY_ALL: f64 = 0.9;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct PaperSummary {
    /// "Siag et al. 2023 reproduces:".
    pub headline: String,
    /// The rest of the sentence.
    pub sentence: String,
    /// Of its figures if any can be compared, and else of its claims.
    pub bar: Vec<Segment>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Segment {
    pub count: usize,
    /// "171 figures equal".
    pub label: String,
    pub tone: Verdict,
    /// What fills it in a terminal.
    pub symbol: &'static str,
}

/// The figures that can be compared.
struct Figures {
    equal: usize,
    close: usize,
    in_ratio: usize,
    undecided: usize,
    explained: usize,
    inferred: usize,
    unexplained: usize,
}

impl PaperSummary {
    pub(super) fn of(score: &Score) -> Self {
        let [explained, inferred, unexplained] = score.differences();
        let figures = Figures {
            equal: score.cells_with(Verdict::Equal),
            close: score.cells_with(Verdict::Close),
            undecided: score.cells_with(Verdict::Inconclusive),
            in_ratio: score.cells_with(Verdict::CloseInRatio),
            explained,
            inferred,
            unexplained,
        };
        let claims = |outcome| score.claims_with(Kind::Paper, outcome);
        let (verdict, first, bar) = if figures.total() > 0 {
            (figures.verdict(score), figures.clause(), figures.bar())
        } else {
            let verdict = match (claims(Outcome::Holds), claims(Outcome::Fails)) {
                (0, 0) if score.has_only_stand_ins => "could be tried only on stand-ins",
                (0, 0) => "is not settled by this run",
                (_, 0) => "is borne out where it could be tested",
                (0, _) => "is contradicted",
                _ => "is partly borne out",
            };
            let first = match score.cells.len() {
                0 => "it has no printed figure to compare".into(),
                count => format!("none of its {} can be compared", counted(count, "figure")),
            };
            (verdict, first, claims_bar(score))
        };
        let clauses: Vec<_> = [first].into_iter().chain(claims_clause(score)).collect();
        Self {
            headline: format!("{} {verdict}:", score.paper),
            sentence: clauses.join("; ") + ".",
            bar,
        }
    }
}

impl Figures {
    fn total(&self) -> usize {
        self.equal + self.close + self.in_ratio + self.undecided + self.different()
    }

    fn different(&self) -> usize {
        self.explained + self.inferred + self.unexplained
    }

    fn verdict(&self, score: &Score) -> &'static str {
        let share = |count: usize| count as f64 / self.total() as f64;
        let (agree, differ) = (share(self.equal + self.close), share(self.different()));
        let untimed = score
            .cells
            .keys()
            .filter(|(_, _, metric)| !metric.is_time());
        match () {
            () if agree >= NEARLY_ALL && 2 * self.total() >= untimed.count() => "reproduces",
            () if agree >= NEARLY_ALL => "reproduces as far as this run tests it",
            () if differ > 0.5 => "does not reproduce",
            () if agree + share(self.in_ratio) > 0.5 => "partly reproduces",
            () => "is not settled by this run",
        }
    }

    fn clause(&self) -> String {
        let parts = [
            tally(self.equal, "is equal", "are equal"),
            tally(self.close, "is close", "are close"),
            tally(
                self.in_ratio,
                "is close in ratio only",
                "are close in ratio only",
            ),
            tally(self.undecided, "is within sampling", "are within sampling"),
            tally(
                self.explained,
                "differs for a known cause",
                "differ for a known cause",
            ),
            tally(
                self.inferred,
                "differs for a likely cause",
                "differ for a likely cause",
            ),
            tally(
                self.unexplained,
                "differs unexplained",
                "differ unexplained",
            ),
        ];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        format!(
            "of {}, {}",
            counted(self.total(), "comparable figure"),
            joined(&parts)
        )
    }

    fn bar(&self) -> Vec<Segment> {
        let parts = [
            (self.equal, "equal", Verdict::Equal, "█"),
            (self.close, "close", Verdict::Close, "▓"),
            (
                self.in_ratio,
                "close in ratio only",
                Verdict::CloseInRatio,
                "░",
            ),
            (
                self.undecided,
                "within sampling",
                Verdict::Inconclusive,
                "?",
            ),
            (self.different(), "different", Verdict::Different, "×"),
        ];
        bar("figure", parts)
    }
}

fn claims_bar(score: &Score) -> Vec<Segment> {
    let claims = |outcome| score.claims_with(Kind::Paper, outcome);
    let undecided = claims(Outcome::Inconclusive) + claims(Outcome::NotJudged);
    let parts = [
        (claims(Outcome::Holds), "upheld", Verdict::Equal, "█"),
        (
            claims(Outcome::Seen),
            "only seen",
            Verdict::CloseInRatio,
            "░",
        ),
        (undecided, "undecided", Verdict::NotComparable, "·"),
        (
            claims(Outcome::NotSeen),
            "not seen",
            Verdict::Inconclusive,
            "?",
        ),
        (
            claims(Outcome::Fails),
            "contradicted",
            Verdict::Different,
            "×",
        ),
    ];
    bar("claim", parts)
}

/// The segments that are not empty. The first says what is counted.
fn bar(noun: &str, parts: [(usize, &str, Verdict, &'static str); 5]) -> Vec<Segment> {
    let segment = |(index, (count, words, tone, symbol))| Segment {
        count,
        label: match index {
            0 => format!("{} {words}", counted(count, noun)),
            _ => format!("{count} {words}"),
        },
        tone,
        symbol,
    };
    parts
        .into_iter()
        .filter(|part| part.0 > 0)
        .enumerate()
        .map(segment)
        .collect()
}

fn claims_clause(score: &Score) -> Option<String> {
    let all = Some(score.claims(Kind::Paper).count()).filter(|&all| all > 0)?;
    let claims = |outcome| score.claims_with(Kind::Paper, outcome);
    let is_own_fault = |part: &Part| part.outcome == Outcome::Fails && part.printed_misses();
    let own_faults = score
        .claims(Kind::Paper)
        .filter(|ruling| ruling.parts.iter().any(is_own_fault));
    let fail =
        tally(claims(Outcome::Fails), "fails", "fail").map(|fail| match own_faults.count() {
            0 => fail,
            count => format!("{fail} ({count} in its own tables too)"),
        });
    let undecided = claims(Outcome::Inconclusive) + claims(Outcome::NotJudged);
    let parts = [
        tally(claims(Outcome::Holds), "holds", "hold"),
        fail,
        tally(claims(Outcome::Seen), "is seen", "are seen"),
        tally(claims(Outcome::NotSeen), "is not seen", "are not seen"),
        tally(undecided, "is undecided", "are undecided"),
    ];
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    Some(format!(
        "of its {}, {}",
        counted(all, "claim"),
        joined(&parts)
    ))
}

/// "1 holds", "2 hold", or nothing for none.
fn tally(count: usize, one: &str, several: &str) -> Option<String> {
    (count > 0).then(|| format!("{count} {}", if count == 1 { one } else { several }))
}
