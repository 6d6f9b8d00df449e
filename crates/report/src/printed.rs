//! A paper's figures, as it printed them.

use std::collections::{BTreeSet, HashMap};

use serde::{Deserialize, Serialize};

use crate::number::Unit;
use crate::spec::unknown;
use crate::{Manifest, Metric};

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
}

/// What a printed figure says, in the metric's own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reading {
    /// N/A or DNF.
    Absent,
    /// A value rounded to a multiple of `step`.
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

/// Warnings of figures that seem meant for this experiment and stand beside no cell. Other
/// labels are no fault, since experiments can share a file.
pub(crate) fn strays(manifest: &Manifest) -> Vec<String> {
    let benchmarks: Vec<_> = manifest.benchmarks.iter().map(|info| &info.label).collect();
    let algorithms: Vec<_> = manifest.algorithms.iter().map(|info| &info.label).collect();
    let letters = |label: &str| {
        label
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
    let mut warnings = BTreeSet::new();
    let mut any_used = manifest.printed.is_empty();
    for figure in &manifest.printed {
        any_used |= benchmarks.contains(&&figure.benchmark)
            && (figure.algorithm.is_empty() || algorithms.contains(&&figure.algorithm));
        for (label, known) in [
            (&figure.benchmark, &benchmarks),
            (&figure.algorithm, &algorithms),
        ] {
            if !known.contains(&label)
                && let Some(near) = known.iter().find(|other| letters(other) == letters(label))
            {
                warnings.insert(format!(
                    "The printed figures of {label:?} are not used: the label here is {near:?}."
                ));
            }
        }
    }
    warnings
        .extend((!any_used).then(|| "No printed figure has the labels of a cell here.".to_owned()));
    warnings.into_iter().collect()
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

/// A fault in a file of printed figures.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
#[non_exhaustive]
pub struct PrintedError {
    /// The line, from 1.
    pub line: usize,
    /// What is wrong.
    pub cause: String,
}

/// The first four are required.
const COLUMNS: [&str; 8] = [
    "benchmark",
    "algorithm",
    "metric",
    "printed",
    "unit",
    "printed_as",
    "not_comparable",
    "note",
];

/// Reads the text of a CSV file of printed figures. Semicolons or tabs may separate the columns.
///
/// # Errors
/// The first row that cannot be read, or that repeats an earlier one's cell.
pub fn parse_printed(text: &str) -> Result<Vec<PrintedFigure>, PrintedError> {
    let mut lines = (1..)
        .zip(text.trim_start_matches('\u{feff}').lines())
        .filter(|(_, line)| {
            let content = line.trim_start_matches([' ', '\t', ',', ';', '"']);
            !content.is_empty() && !line.trim_start_matches([' ', '"']).starts_with('#')
        });
    let at = |line| move |cause| PrintedError { line, cause };
    let (line, header) = lines.next().unwrap_or((1, ""));
    let delimiter = header
        .bytes()
        .find(|byte| b",;\t".contains(byte))
        .unwrap_or(b',');
    let columns = columns(&split(header, delimiter).map_err(at(line))?).map_err(at(line))?;

    let mut seen = HashMap::new();
    lines
        .map(|(line, row)| {
            let figure = split(row, delimiter)
                .and_then(|row| figure(&columns, row))
                .map_err(at(line))?;
            let cell = (
                figure.benchmark.clone(),
                figure.algorithm.clone(),
                figure.metric,
            );
            match seen.insert(cell, line) {
                Some(first) => Err(at(line)(format!(
                    "line {first} already gives this cell's figure"
                ))),
                None => Ok(figure),
            }
        })
        .collect()
}

/// A line's fields, without the empty ones at its end.
fn split(line: &str, delimiter: u8) -> Result<Vec<String>, String> {
    if line.matches('"').count() % 2 == 1 {
        return Err("a quotation mark is not closed on this line".into());
    }
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder
        .has_headers(false)
        .delimiter(delimiter)
        .from_reader(line.as_bytes());
    let record = reader
        .into_records()
        .next()
        .transpose()
        .map_err(|error| error.to_string())?;
    let mut fields: Vec<_> = record
        .iter()
        .flatten()
        .map(|field| field.trim().to_owned())
        .collect();
    while fields.last().is_some_and(String::is_empty) {
        fields.pop();
    }
    Ok(fields)
}

/// Where in [`COLUMNS`] each of the header's columns is.
fn columns(header: &[String]) -> Result<Vec<usize>, String> {
    let mut columns = Vec::new();
    for name in header {
        let known = COLUMNS
            .iter()
            .position(|column| name.eq_ignore_ascii_case(column));
        let column = known.ok_or_else(|| unknown("column", name, COLUMNS))?;
        if columns.contains(&column) {
            return Err(format!("the column {name:?} is there twice"));
        }
        columns.push(column);
    }
    match (0..4).find(|column| !columns.contains(column)) {
        Some(column) => Err(format!("the header lacks the column {:?}", COLUMNS[column])),
        None => Ok(columns),
    }
}

fn figure(columns: &[usize], row: Vec<String>) -> Result<PrintedFigure, String> {
    if row.len() > columns.len() {
        return Err(
            "more fields than the header has; put quotation marks around a field with a comma"
                .into(),
        );
    }
    let mut fields: [String; COLUMNS.len()] = Default::default();
    for (&column, field) in columns.iter().zip(row) {
        fields[column] = field;
    }
    let [
        benchmark,
        algorithm,
        metric,
        printed,
        unit,
        printed_as,
        not_comparable,
        note,
    ] = fields;
    let metric = Metric::from_name(&metric.to_ascii_lowercase())
        .ok_or_else(|| unknown("metric", &metric, Metric::all().map(Metric::name)))?;
    if benchmark.is_empty() || (algorithm.is_empty() && !metric.is_preprocessing()) {
        return Err("the figure needs a benchmark and an algorithm".into());
    }
    if unit.starts_with(|c: char| c.is_ascii_digit()) {
        return Err(format!("put quotation marks around \"{printed},{unit}\""));
    }
    let algorithm = if metric.is_preprocessing() {
        String::new()
    } else {
        algorithm
    };
    let figure = PrintedFigure {
        benchmark,
        algorithm,
        metric,
        printed,
        unit,
        printed_as,
        not_comparable,
        note,
    };
    figure.reading().map(|_| figure)
}
