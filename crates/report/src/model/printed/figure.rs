//! One printed figure, and what it says.

use serde::{Deserialize, Serialize};

use crate::Metric;
use crate::model::number::{Unit, without_rounding_error};
use crate::model::spec::unknown;

/// One figure of a paper, and the cell of ours that it stands beside.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PrintedFigure {
    /// Our benchmark's label.
    pub benchmark: String,
    /// Our algorithm's label; empty for preprocessing.
    pub algorithm: String,
    /// The metric.
    pub metric: Metric,
    /// The figure as printed, such as `1,926K`.
    pub printed: String,
    /// Its unit, such as `ms`; empty if it is the metric's own.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub unit: String,
    /// The paper's name for the row, if that is another algorithm's.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub printed_as: String,
    /// Why it cannot be compared, if it cannot.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub not_comparable: String,
    /// A footnote to the cell.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
    /// Why our cell differs from it, if that is known.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub cause: String,
}

/// What a printed figure says, in the metric's own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reading {
    /// N/A or DNF.
    Absent,
    /// A value rounded, or cut off, to a multiple of `step`.
    Number { value: f64, step: f64 },
    /// Less than this.
    Below(f64),
    /// The slack is `None` where the paper gives a symbol.
    Guarantee { alpha: f64, beta: Option<f64> },
}

/// Each unit's name, its size, what it measures, and how it is shown after a figure.
const UNITS: [(&str, f64, Unit, &str); 9] = [
    ("thousands", 1e3, Unit::Plain, "K"),
    ("millions", 1e6, Unit::Plain, "M"),
    ("s", 1.0, Unit::Seconds, " s"),
    ("ms", 1e-3, Unit::Seconds, " ms"),
    ("min", 60.0, Unit::Seconds, " min"),
    ("h:m", 60.0, Unit::Seconds, " h"),
    ("/ms", 1e3, Unit::PerSecond, "/ms"),
    ("MB", 1e6, Unit::Bytes, " MB"),
    ("GB", 1e9, Unit::Bytes, " GB"),
];

impl PrintedFigure {
    pub(crate) fn reading(&self) -> Result<Reading, String> {
        let text = self.printed.as_str();
        if ["N/A", "DNF"]
            .iter()
            .any(|absent| text.eq_ignore_ascii_case(absent))
        {
            return Ok(Reading::Absent);
        }
        let size = self.unit_size()?;
        let reading = if self.metric == Metric::Guarantee {
            guarantee(text)
        } else if let Some(limit) = text.strip_prefix('<') {
            number(limit.trim()).map(|(value, _)| Reading::Below(value * size))
        } else {
            let read = if self.unit == "h:m" {
                minutes(text)
            } else {
                number(text)
            };
            read.map(|(value, step)| Reading::Number {
                value: value * size,
                step: step * size,
            })
        };
        reading.ok_or_else(|| {
            format!("cannot read the figure {text:?}; write it like 5,322 or 1,926K, 2.28, 30e3, < 0.01, N/A or (1, 0)")
        })
    }

    fn unit_size(&self) -> Result<f64, String> {
        match UNITS.iter().find(|unit| unit.0 == self.unit) {
            _ if self.unit.is_empty() => Ok(1.0),
            None => Err(unknown("unit", &self.unit, UNITS.map(|unit| unit.0))),
            Some(&(_, size, measures, _)) if measures == self.metric.unit() => Ok(size),
            // Thousands of anything; and an error in travel time has no unit that we could convert.
            Some(&(_, size, Unit::Plain, _)) => Ok(size),
            Some(_) if self.metric.is_error() && self.unit == "min" => Ok(1.0),
            Some(_) => Err(format!(
                "{} is not measured in {}",
                self.metric.name(),
                self.unit
            )),
        }
    }

    /// The figure, if it is a number.
    pub(crate) fn value(&self) -> Option<f64> {
        match self.reading() {
            Ok(Reading::Number { value, .. }) => Some(value),
            _ => None,
        }
    }

    /// The least and the greatest value that would be printed so.
    pub(crate) fn range(&self, is_cut_off: bool) -> Option<[f64; 2]> {
        let tidy = without_rounding_error;
        match self.reading().ok()? {
            Reading::Number { value, step } if is_cut_off => {
                Some([tidy(value), tidy(value + step).next_down()])
            }
            Reading::Number { value, step } => {
                Some([tidy(value - step / 2.0).max(0.0), tidy(value + step / 2.0)])
            }
            Reading::Below(limit) => Some([0.0, tidy(limit).next_down()]),
            Reading::Absent | Reading::Guarantee { .. } => None,
        }
    }

    /// The figure as printed, with its unit.
    pub(crate) fn shown(&self) -> String {
        let suffix = match (
            UNITS.iter().find(|unit| unit.0 == self.unit),
            self.metric.unit(),
        ) {
            _ if self.reading() == Ok(Reading::Absent) => "",
            (Some(unit), _) => unit.3,
            (None, Unit::Seconds) => " s",
            (None, Unit::PerSecond) => "/s",
            (None, _) => "",
        };
        match self.printed.strip_suffix("e3") {
            Some(digits) if suffix == "K" => format!("{digits}M"),
            _ => format!("{}{suffix}", self.printed),
        }
    }
}

/// A number's value, and that of its last digit.
fn number(text: &str) -> Option<(f64, f64)> {
    let (text, factor) = match text.chars().last()? {
        'K' | 'k' => (&text[..text.len() - 1], 1e3),
        'M' => (&text[..text.len() - 1], 1e6),
        '%' => (&text[..text.len() - 1], 1.0),
        _ => (text, 1.0),
    };
    let (digits, exponent) = text
        .trim_end()
        .split_once(['e', 'E'])
        .unwrap_or((text.trim_end(), "0"));
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    // A comma that does not set off thousands is a decimal comma, and would be misread.
    let grouped = whole.split(',').skip(1).all(|group| group.len() == 3)
        && !(whole.contains(',') && whole.starts_with(['0', ',']));
    let digits = whole.replace(',', "") + decimals;
    let last_digit =
        i32::from(exponent.parse::<i8>().ok()?) - i32::from(u8::try_from(decimals.len()).ok()?);
    let step = factor * 10_f64.powi(last_digit);
    grouped.then_some((digits.parse::<u64>().ok()? as f64 * step, step))
}

fn minutes(text: &str) -> Option<(f64, f64)> {
    let (hours, minutes) = text.split_once(':')?;
    Some((number(hours)?.0 * 60.0 + number(minutes)?.0, 1.0))
}

fn guarantee(text: &str) -> Option<Reading> {
    let (alpha, beta) = text.strip_prefix('(')?.strip_suffix(')')?.split_once(',')?;
    let beta = number(beta.trim()).map(|(value, _)| value);
    Some(Reading::Guarantee {
        alpha: number(alpha.trim())?.0,
        beta,
    })
}
