//! How one of our cells compares with the paper's figure.

use serde::Serialize;

use crate::printed::Reading;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Verdict {
    Equal,
    Close,
    Different,
    New,
    NotComparable,
}

impl Verdict {
    pub(crate) const ALL: [Self; 5] = [
        Self::Equal,
        Self::Close,
        Self::Different,
        Self::New,
        Self::NotComparable,
    ];

    pub(crate) fn symbol(self) -> &'static str {
        ["=", "≈", "≠", "new", "n/c"][self as usize]
    }

    pub(crate) fn name(self) -> &'static str {
        ["equal", "close", "different", "new", "not_comparable"][self as usize]
    }

    pub(crate) fn heading(self) -> &'static str {
        ["Equal", "Close", "Different", "New", "Not comparable"][self as usize]
    }
}

/// A verdict with its grounds.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Finding {
    pub verdict: Verdict,
    /// By how many percent ours is above the paper's, if close or different.
    pub deviation: Option<f64>,
    /// Why they are not comparable.
    pub obstacle: Option<String>,
}

impl From<Verdict> for Finding {
    fn from(verdict: Verdict) -> Self {
        Self {
            verdict,
            deviation: None,
            obstacle: None,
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

    /// Close or different, by a tolerance in percent.
    pub(crate) fn by_deviation(ours: f64, theirs: f64, tolerance: f64) -> Self {
        let deviation = 100.0 * (ours - theirs) / theirs;
        let close = deviation.abs() <= tolerance + SLACK || (ours - theirs).abs() == 0.0;
        let verdict = if close {
            Verdict::Close
        } else {
            Verdict::Different
        };
        Self {
            deviation: deviation.is_finite().then_some(deviation),
            ..verdict.into()
        }
    }

    pub(crate) fn of_number(ours: f64, printed: Reading, tolerance: f64) -> Self {
        match printed {
            Reading::Number { value, step } if (ours - value).abs() <= step * (0.5 + SLACK) => {
                Verdict::Equal.into()
            }
            Reading::Below(limit) if ours < limit => Verdict::Equal.into(),
            Reading::Number { value, .. } | Reading::Below(value) => {
                Self::by_deviation(ours, value, tolerance)
            }
            Reading::Absent => Verdict::New.into(),
            Reading::Guarantee { .. } => Verdict::Different.into(),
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
