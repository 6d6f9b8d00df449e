//! Reading a CSV file of printed figures.

use std::collections::HashMap;

use halfway_text::{
    Cells, Layout, NamedColumns, ReadError, Separator, Table, Text, is_among, plain_name,
    short_digits,
};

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
const PRINTED: usize = 3;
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

/// Reads the text of a table of printed figures. A title, and columns of other names, are ignored.
///
/// # Errors
/// The first row that cannot be read, or that repeats an earlier one's cell.
pub fn parse_printed(text: &str) -> Result<Vec<PrintedFigure>, PrintedError> {
    read(Text::from_bytes("", text)).map_err(|error| PrintedError {
        line: error.line().unwrap_or(1) as usize,
        cause: error.cause().to_owned(),
    })
}

fn read(text: Text<'_>) -> Result<Vec<PrintedFigure>, ReadError> {
    let required = NamedColumns(&COLUMNS[..REQUIRED]);
    let (mut table, layout) = Table::open(text, &required)?;
    let columns = columns(&layout)?;
    let printed = layout.column(COLUMNS[PRINTED])?;
    let has_decimal_commas = layout.cells(printed).any(has_decimal_comma);
    let (mut figures, mut seen) = (Vec::new(), HashMap::new());
    while let Some((line, cells)) = table.next_row()? {
        check_unsplit(&layout, cells, printed).map_err(|cause| line.error(cause))?;
        let fields = columns.map(|column| column.map_or("", |column| cells.get(column)).to_owned());
        let figure = figure(fields, has_decimal_commas).map_err(|cause| line.error(cause))?;
        let cell = (
            figure.benchmark.clone(),
            figure.algorithm.clone(),
            figure.metric,
        );
        if let Some(first) = seen.insert(cell, line.number()) {
            return Err(line.error(format!("line {first} already gives this cell's figure")));
        }
        figures.push(figure);
    }
    Ok(figures)
}

/// Where each of [`COLUMNS`] is, if the file has it.
fn columns(layout: &Layout) -> Result<[Option<usize>; COLUMNS.len()], ReadError> {
    let names: Vec<_> = layout.header.iter().map(|name| plain_name(name)).collect();
    let mut columns = [None; COLUMNS.len()];
    for (index, column) in COLUMNS.into_iter().enumerate() {
        let wanted = plain_name(column);
        // To ignore `units` would be to misread every figure.
        let near = names
            .iter()
            .find(|name| strsim::damerau_levenshtein(name, &wanted) == 1);
        match (names.contains(&wanted), near) {
            (false, Some(near)) => return Err(layout.error(unknown("column", near, [column]))),
            (false, None) if index >= REQUIRED => {}
            _ => columns[index] = Some(layout.column(column)?),
        }
    }
    Ok(columns)
}

/// Refuses a row in which the comma of 5,322 or 1023,5 may have been taken for a separator.
fn check_unsplit(layout: &Layout, cells: &Cells, printed: usize) -> Result<(), String> {
    let (left, right) = (cells.get(printed), cells.get(printed + 1));
    let digits = right.bytes().take_while(u8::is_ascii_digit).count();
    if layout.separator != Separator::Mark(b',') || short_digits(left).is_none() || digits == 0 {
        return Ok(());
    }
    let next = plain_name(&layout.header[printed + 1]);
    let is_ours = COLUMNS.iter().any(|column| plain_name(column) == next);
    let is_prose = is_ours && next != "unit" && right.contains(' ');
    let holds_numbers = is_among("page table figure row column line year id no", &next)
        || !is_ours
            && layout.rows.len() > 1
            && layout.cells(printed + 1).count() == layout.rows.len();
    if is_prose || holds_numbers && (digits != 3 || left.len() > 3) {
        return Ok(());
    }
    Err(format!(
        "{left},{right} could be one figure; if it is, put quotation marks around \"{left},{right}\", \
         and if not, move the next column or use semicolons"
    ))
}

/// Whether a figure has one comma, which cannot stand between thousands.
fn has_decimal_comma(printed: &str) -> bool {
    let figure = printed.trim_start_matches(['<', ' ']);
    figure.split_once(',').is_some_and(|(whole, rest)| {
        let decimals = rest.bytes().take_while(u8::is_ascii_digit).count();
        let is_number = short_digits(whole).is_some() && decimals > 0 && !rest.contains([',', '.']);
        is_number && (decimals != 3 || whole.len() > 3 || whole.starts_with('0'))
    })
}

fn figure(
    fields: [String; COLUMNS.len()],
    has_decimal_commas: bool,
) -> Result<PrintedFigure, String> {
    let [
        benchmark,
        algorithm,
        metric,
        mut printed,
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
    let is_thousands =
        |(_, rest): (&str, &str)| rest.bytes().take_while(u8::is_ascii_digit).count() == 3;
    if has_decimal_comma(&printed) {
        printed = printed.replace(',', ".");
    } else if has_decimal_commas && printed.split_once([',', '.']).is_some_and(is_thousands) {
        return Err(format!(
            "the mark in {printed:?} could set off decimals or thousands, since another figure has \
             a decimal comma; write decimal points throughout"
        ));
    }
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
