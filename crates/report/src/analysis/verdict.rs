//! How one of our cells compares with the paper's figure.

use serde::Serialize;

use crate::analysis::statistics::Interval;
use crate::model::printed::Reading;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    Equal,
    Close,
    Different,
    New,
    NotComparable,
    /// Beyond the tolerance, but not beyond the error of our sample.
    Inconclusive,
}

impl Verdict {
    pub(crate) const ALL: [Self; 6] = [
        Self::Equal,
        Self::Close,
        Self::Inconclusive,
        Self::Different,
        Self::New,
        Self::NotComparable,
    ];

    pub(crate) fn symbol(self) -> &'static str {
        ["=", "≈", "≠", "new", "n/c", "?"][self as usize]
    }

    pub(crate) fn name(self) -> &'static str {
        [
            "equal",
            "close",
            "different",
            "new",
            "not_comparable",
            "inconclusive",
        ][self as usize]
    }

    pub(crate) fn heading(self) -> &'static str {
        [
            "Equal",
            "Close",
            "Different",
            "New",
            "Not comparable",
            "Within sampling",
        ][self as usize]
    }
}

/// A printed figure, or a ratio of two, to compare with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub value: f64,
    /// The least and the greatest value that would be printed so.
    pub range: [f64; 2],
    /// In percent.
    pub tolerance: f64,
    /// A ratio was never printed, so it can only be close.
    pub can_be_equal: bool,
}

/// A verdict with its grounds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub verdict: Verdict,
    /// By how many percent ours is above the paper's, if close or different.
    pub deviation: Option<f64>,
    /// Why they are not comparable.
    pub obstacle: Option<String>,
    /// Why they differ, if that is known.
    pub cause: Option<String>,
}

impl From<Verdict> for Finding {
    fn from(verdict: Verdict) -> Self {
        Self {
            verdict,
            deviation: None,
            obstacle: None,
            cause: None,
        }
    }
}

impl Finding {
    pub(crate) fn not_comparable(obstacle: &str) -> Self {
        Self {
            obstacle: Some(obstacle.to_owned()),
            ..Verdict::NotComparable.into()
        }
    }

    /// `ours` lies within `sampled`, or anywhere if that is `None`.
    pub(crate) fn of_number(ours: f64, sampled: Option<Interval>, theirs: Target) -> Self {
        let [low, high] = theirs.range;
        let slack = (high - low) * SLACK;
        let is_as_printed = (low - slack..=high + slack).contains(&ours);
        if is_as_printed && theirs.can_be_equal {
            return Verdict::Equal.into();
        }
        let margin = theirs.value * (theirs.tolerance + SLACK) / 100.0;
        let (low, high) = (
            low.min(theirs.value - margin),
            high.max(theirs.value + margin),
        );
        let verdict = if (low..=high).contains(&ours) {
            Verdict::Close
        } else if sampled.is_some_and(|ours| ours.high < low || ours.low > high) {
            Verdict::Different
        } else {
            Verdict::Inconclusive
        };
        let deviation = 100.0 * (ours - theirs.value) / theirs.value;
        Self {
            deviation: deviation.is_finite().then_some(deviation),
            ..verdict.into()
        }
    }

    pub(crate) fn of_guarantee(alpha: f64, beta: f64, printed: Reading) -> Self {
        let same = |ours: f64, theirs: f64| (ours - theirs).abs() < SLACK;
        match printed {
            Reading::Guarantee {
                alpha: a,
                beta: Some(b),
            } if same(alpha, a) && same(beta, b) => Verdict::Equal.into(),
            Reading::Guarantee {
                alpha: a,
                beta: None,
            } if same(alpha, a) && beta > 0.0 => {
                Self::not_comparable("the paper gives no number for the slack")
            }
            _ => Verdict::Different.into(),
        }
    }

    /// "=", or "≈ +1.2%".
    pub(crate) fn shown(&self) -> String {
        let symbol = self.verdict.symbol();
        match self.deviation {
            None => symbol.to_owned(),
            Some(percent) => {
                let decimals = if percent.abs() < 0.1 {
                    2
                } else {
                    usize::from(percent.abs() < 20.0)
                };
                format!("{symbol} {percent:+.decimals$}%").replace('-', "−")
            }
        }
    }
}

/// Keeps a value that lies exactly on a boundary inside it, whatever binary rounding does.
const SLACK: f64 = 1e-9;
