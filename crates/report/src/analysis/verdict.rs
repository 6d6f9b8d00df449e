//! How one of our cells compares with the paper's figure.

use serde::Serialize;

use crate::analysis::statistics::Interval;
use crate::model::number::without_rounding_error;
use crate::model::printed::Reading;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    Equal,
    Close,
    /// Its ratio to the baseline is close, and its value is not.
    CloseInRatio,
    /// Beyond the tolerance, but not beyond the error of our sample.
    Inconclusive,
    Different,
    New,
    NotComparable,
}

/// Each verdict with its symbol, its name in CSV files and its heading, in the order of declaration.
const VERDICTS: [(Verdict, &str, &str, &str); 7] = [
    (Verdict::Equal, "=", "equal", "Equal"),
    (Verdict::Close, "≈", "close", "Close"),
    (
        Verdict::CloseInRatio,
        "∝",
        "close_in_ratio",
        "Close in ratio only",
    ),
    (
        Verdict::Inconclusive,
        "?",
        "inconclusive",
        "Within sampling",
    ),
    (Verdict::Different, "≠", "different", "Different"),
    (Verdict::New, "new", "new", "New"),
    (
        Verdict::NotComparable,
        "n/c",
        "not_comparable",
        "Not comparable",
    ),
];

impl Verdict {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        VERDICTS.iter().map(|row| row.0)
    }

    pub(crate) fn symbol(self) -> &'static str {
        VERDICTS[self as usize].1
    }

    pub(crate) fn name(self) -> &'static str {
        VERDICTS[self as usize].2
    }

    pub(crate) fn heading(self) -> &'static str {
        VERDICTS[self as usize].3
    }
}

/// Why a cell differs from its printed figure.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cause {
    /// Whether nobody has measured that it gives the printed figure.
    pub is_inferred: bool,
    pub text: String,
}

impl Cause {
    pub(crate) fn shown(&self) -> String {
        let hedge = if self.is_inferred {
            " This cause is inferred, and was not measured."
        } else {
            ""
        };
        format!("{}{hedge}", self.text)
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
    pub cause: Option<Cause>,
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
        let (ours, [low, high]) = (without_rounding_error(ours), theirs.range);
        if theirs.can_be_equal && (low..=high).contains(&ours) {
            return Verdict::Equal.into();
        }
        let margin = theirs.value * theirs.tolerance / 100.0;
        let low = low.min(without_rounding_error(theirs.value - margin));
        let high = high.max(without_rounding_error(theirs.value + margin));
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
        let same = |ours: f64, theirs: f64| (ours - theirs).abs() < 1e-9;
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
