//! What can come of a claim.

use crate::analysis::estimate::Estimate;
use crate::analysis::verdict::Verdict;
use crate::model::number::Unit;
use crate::model::spec::ClaimSpec;

/// From best to worst: a claim on several benchmarks is as good as its worst part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    Holds,
    /// It would hold, but the runs are not what the claim is about.
    Seen,
    NotJudged,
    /// The interval lies on both sides of a bound, or the sample is too small.
    Inconclusive,
    /// It would fail, but the runs are not what the claim is about.
    NotSeen,
    Fails,
}

impl Outcome {
    pub(crate) fn words(self) -> &'static str {
        [
            "holds",
            "seen",
            "cannot be judged",
            "inconclusive",
            "not seen",
            "fails",
        ][self as usize]
    }

    /// The column `outcome` of `claims.csv`.
    pub(crate) fn name(self) -> &'static str {
        [
            "holds",
            "seen",
            "not_judged",
            "inconclusive",
            "not_seen",
            "fails",
        ][self as usize]
    }

    /// The column `verdict`, in which runs that the claim is not about judge nothing.
    pub(crate) fn verdict(self) -> &'static str {
        match self {
            Self::Seen | Self::NotSeen => Self::NotJudged.name(),
            _ => self.name(),
        }
    }

    pub(crate) fn tone(self) -> Verdict {
        match self {
            Self::Holds => Verdict::Equal,
            Self::Seen => Verdict::CloseInRatio,
            Self::NotJudged => Verdict::NotComparable,
            Self::Inconclusive | Self::NotSeen => Verdict::Inconclusive,
            Self::Fails => Verdict::Different,
        }
    }
}

/// Claims of each kind stand in a table of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The paper's, about counts or costs.
    Paper,
    /// The paper's, about the speed of its authors' program.
    Timing,
    Ours,
}

/// A claim, and what came of it on each benchmark.
#[derive(Clone, Debug)]
pub(crate) struct Ruling {
    pub claim: ClaimSpec,
    pub kind: Kind,
    /// At least one.
    pub parts: Vec<Part>,
}

/// A claim on one benchmark.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// The benchmark's label; with the divisor's, if that has another.
    pub benchmark: String,
    /// What stands in for it, or that it is scaled down.
    pub caveat: Option<String>,
    pub outcome: Outcome,
    pub estimate: Option<Estimate>,
    pub unit: Unit,
    /// What was left out, or why there is no value.
    pub remarks: Vec<String>,
    pub printed: Option<PrintedValue>,
}

/// The claim's value in the paper's own figures.
#[derive(Clone, Debug)]
pub(crate) struct PrintedValue {
    pub shown: String,
    pub value: Option<f64>,
    /// Whether the paper's claim is beyond its own figures, however they were rounded.
    pub misses: bool,
}

impl Ruling {
    pub(crate) fn outcome(&self) -> Outcome {
        let outcomes = self.parts.iter().map(|part| part.outcome);
        outcomes.max().unwrap_or(Outcome::NotJudged)
    }

    /// A value with the digits that it takes to tell it from the claim's bounds.
    pub(crate) fn show(&self, part: &Part, value: f64) -> String {
        let is_near = |(_, bound): (_, f64)| (1e-9..0.005).contains(&(value / bound - 1.0).abs());
        match part.unit {
            Unit::Times if self.claim.bounds().any(is_near) => format!("{value:.4}×"),
            unit => unit.show(value),
        }
    }
}

impl Part {
    pub(crate) fn printed_misses(&self) -> bool {
        self.printed.as_ref().is_some_and(|printed| printed.misses)
    }
}
