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
    /// Whether it is drawn hatched, as a milder form of its tone.
    pub is_hatched: bool,
    /// What fills it in a terminal.
    pub symbol: &'static str,
}

/// The figures that can be compared.
struct Figures {
    equal: usize,
    close: usize,
    undecided: usize,
    explained: usize,
    unexplained: usize,
}

impl PaperSummary {
    pub(super) fn of(score: &Score) -> Self {
        let figures = Figures {
            equal: score.cells_with(Verdict::Equal),
            close: score.cells_with(Verdict::Close),
            undecided: score.cells_with(Verdict::Inconclusive),
            explained: score.explained(),
            unexplained: score.cells_with(Verdict::Different) - score.explained(),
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
        self.equal + self.close + self.undecided + self.explained + self.unexplained
    }

    fn verdict(&self, score: &Score) -> &'static str {
        let share = |count: usize| count as f64 / self.total() as f64;
        let (agree, differ) = (
            share(self.equal + self.close),
            share(self.explained + self.unexplained),
        );
        let untimed = score
            .cells
            .keys()
            .filter(|(_, _, metric)| !metric.is_time());
        match () {
            () if agree >= NEARLY_ALL && 2 * self.total() >= untimed.count() => "reproduces",
            () if agree >= NEARLY_ALL => "reproduces as far as this run tests it",
            () if differ > 0.5 => "does not reproduce",
            () if agree > 0.5 => "partly reproduces",
            () => "is not settled by this run",
        }
    }

    fn clause(&self) -> String {
        let all = counted(self.total(), "comparable figure");
        let agree = self.equal + self.close;
        let parts = [
            Some(format!(
                "{agree} of {all} {}",
                verb(agree, "agrees", "agree")
            )),
            tally(self.undecided, "is within sampling", "are within sampling"),
            tally(
                self.explained,
                "differs for a known cause",
                "differ for a known cause",
            ),
            tally(
                self.unexplained,
                "differs unexplained",
                "differ unexplained",
            ),
        ];
        joined(&parts.into_iter().flatten().collect::<Vec<_>>())
    }

    fn bar(&self) -> Vec<Segment> {
        bar(
            "figure",
            [
                (self.equal, "equal", Verdict::Equal, false),
                (self.close, "close", Verdict::Equal, true),
                (
                    self.undecided,
                    "within sampling",
                    Verdict::NotComparable,
                    false,
                ),
                (
                    self.explained,
                    "different, cause known",
                    Verdict::Different,
                    true,
                ),
                (
                    self.unexplained,
                    "different, unexplained",
                    Verdict::Different,
                    false,
                ),
            ],
        )
    }
}

fn claims_bar(score: &Score) -> Vec<Segment> {
    let claims = |outcome| score.claims_with(Kind::Paper, outcome);
    let undecided = claims(Outcome::Inconclusive) + claims(Outcome::NotJudged);
    bar(
        "claim",
        [
            (claims(Outcome::Holds), "upheld", Verdict::Equal, false),
            (claims(Outcome::Seen), "seen", Verdict::Equal, true),
            (undecided, "undecided", Verdict::NotComparable, false),
            (
                claims(Outcome::NotSeen),
                "not seen",
                Verdict::Inconclusive,
                true,
            ),
            (
                claims(Outcome::Fails),
                "contradicted",
                Verdict::Different,
                false,
            ),
        ],
    )
}

/// The segments that are not empty. The first says what is counted.
fn bar(noun: &str, parts: [(usize, &str, Verdict, bool); 5]) -> Vec<Segment> {
    let parts = parts.into_iter().zip(["█", "▓", "·", "░", "×"]);
    let parts = parts.filter(|(part, _)| part.0 > 0).enumerate();
    let segment = |(index, ((count, words, tone, is_hatched), symbol))| Segment {
        count,
        label: match index {
            0 => format!("{} {words}", counted(count, noun)),
            _ => format!("{count} {words}"),
        },
        tone,
        is_hatched,
        symbol,
    };
    parts.map(segment).collect()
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

fn verb<'a>(count: usize, one: &'a str, several: &'a str) -> &'a str {
    if count == 1 { one } else { several }
}

/// "1 holds", "2 hold", or nothing for none.
fn tally(count: usize, one: &str, several: &str) -> Option<String> {
    (count > 0).then(|| format!("{count} {}", verb(count, one, several)))
}
