//! Reading a CSV file of printed figures.

use std::collections::HashMap;

use super::PrintedFigure;
use crate::Metric;
use crate::model::spec::unknown;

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

/// How many of the first [`COLUMNS`] every file has.
const REQUIRED: usize = 4;
const COLUMNS: [&str; 9] = [
    "benchmark",
    "algorithm",
    "metric",
    "printed",
    "unit",
    "printed_as",
    "not_comparable",
    "note",
    "cause",
];

/// Reads the text of a CSV file of printed figures. Semicolons or tabs may separate the columns.
/// Lines above the header, and columns of other names, are ignored.
///
/// # Errors
/// The first row that cannot be read, or that repeats an earlier one's cell.
pub fn parse_printed(text: &str) -> Result<Vec<PrintedFigure>, PrintedError> {
    let lines = (1..)
        .zip(text.trim_start_matches('\u{feff}').lines())
        .filter(|(_, line)| {
            let content = line.trim_start_matches([' ', '\t', ',', ';', '"']);
            !content.is_empty() && !line.trim_start_matches([' ', '"']).starts_with('#')
        });
    let at = |line| move |cause| PrintedError { line, cause };
    let header = Header::among(lines.clone());
    let delimiter = header.delimiter;
    let columns = columns(&header.names).map_err(at(header.line))?;

    let mut seen = HashMap::new();
    lines
        // Files that were joined repeat the header.
        .filter(|&(line, row)| line > header.line && names(row, delimiter) != header.names)
        .map(|(line, row)| {
            let figure = split(row, delimiter)
                .and_then(|row| figure(&columns, row, delimiter))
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

struct Header {
    line: usize,
    delimiter: u8,
    names: Vec<String>,
}

impl Header {
    /// The first line that names the required columns, or else the one that comes nearest.
    fn among<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Self {
        let mut best = Self {
            line: 1,
            delimiter: b',',
            names: Vec::new(),
        };
        for (line, text) in lines {
            for delimiter in *b",;\t" {
                let names = names(text, delimiter);
                let header = Self {
                    line,
                    delimiter,
                    names,
                };
                if header.required() > best.required() {
                    best = header;
                }
            }
            if best.required() == REQUIRED {
                break;
            }
        }
        best
    }

    fn required(&self) -> usize {
        let is_named = |column: &&&str| self.names.iter().any(|name| name == **column);
        COLUMNS[..REQUIRED].iter().filter(is_named).count()
    }
}

/// A line's fields, spelt as the names of columns are.
fn names(line: &str, delimiter: u8) -> Vec<String> {
    let fields = split(line.trim_start_matches('\u{feff}'), delimiter).unwrap_or_default();
    let name = |field: &String| field.to_lowercase().replace([' ', '-'], "_");
    fields.iter().map(name).collect()
}

/// Where in [`COLUMNS`] each of the header's columns is, if it is one of ours.
fn columns(header: &[String]) -> Result<Vec<Option<usize>>, String> {
    let is_absent = |column: &&str| !header.iter().any(|name| name == column);
    let mut columns = Vec::new();
    for name in header {
        let column = COLUMNS.iter().position(|column| name == column);
        // To ignore `units` would be to misread every figure.
        let is_near = |column: &&str| strsim::damerau_levenshtein(name, column) == 1;
        if let Some(meant) = COLUMNS.into_iter().filter(is_absent).find(is_near) {
            return Err(unknown("column", name, [meant]));
        }
        if column.is_some() && columns.contains(&column) {
            return Err(format!("the column {name:?} is there twice"));
        }
        columns.push(column);
    }
    match COLUMNS[..REQUIRED].iter().copied().find(is_absent) {
        Some(column) => Err(format!("the header lacks the column {column:?}")),
        None => Ok(columns),
    }
}

fn could_be_one_number(left: &str, right: &str) -> bool {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    (1..=3).contains(&left.len()) && digits(left) == left.len() && digits(right) == 3
}

fn figure(
    columns: &[Option<usize>],
    row: Vec<String>,
    delimiter: u8,
) -> Result<PrintedFigure, String> {
    // The thousands of 5,322 without quotation marks would land in a column that is ignored.
    if let Some(at) = columns
        .iter()
        .position(|&column| column == Some(REQUIRED - 1))
        && columns.get(at + 1) == Some(&None)
        && let Some([printed, next]) = row.get(at..at + 2)
        && delimiter == b','
        && row.len() <= columns.len()
        && could_be_one_number(printed, next)
    {
        return Err(format!(
            "{printed},{next} could be one figure; if it is, put quotation marks around it, and if not, move the next column or use semicolons"
        ));
    }
    if row.len() > columns.len() {
        return Err(
            "more fields than the header has; put quotation marks around a field with a comma"
                .into(),
        );
    }
    let mut fields: [String; COLUMNS.len()] = Default::default();
    for (column, field) in columns.iter().zip(row) {
        if let Some(column) = *column {
            fields[column] = field;
        }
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
        cause,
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
        cause,
    };
    figure.reading().map(|_| figure)
}
