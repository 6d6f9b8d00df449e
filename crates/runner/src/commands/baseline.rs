//! The baseline of `halfway check`: a CSV file, which a spreadsheet may have saved again.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use halfway_graphs::text::{self, ReadError};
use halfway_report::Count;

use crate::error::{Result, write_file};
use crate::results::{Results, Run, cost_text, plain};

/// The columns that name a run.
const NAMES: [&str; 3] = ["benchmark", "instance", "algorithm"];

/// The columns that are compared: those of `runs.csv` that are the same on every machine.
fn value_columns() -> impl Iterator<Item = &'static str> {
    ["status", "cost"]
        .into_iter()
        .chain(Count::MAIN.map(Count::name))
}

/// A spreadsheet takes a cell that begins so for a formula, unless an apostrophe comes first.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub(super) struct Baseline {
    rows: Vec<Row>,
}

struct Row {
    names: [String; 3],
    /// Numbers are in their plainest form, and empty where there is none.
    values: [String; 2 + Count::MAIN.len()],
}

impl Row {
    /// The names, but for what a spreadsheet may do to them.
    fn key(&self) -> [String; 3] {
        self.names.each_ref().map(|name| {
            let name = name.trim().trim_start_matches('\'').trim();
            let whole = name.strip_suffix(".0").filter(|n| n.parse::<u64>().is_ok());
            let words = whole.unwrap_or(name).split_whitespace();
            words.collect::<Vec<_>>().join(" ")
        })
    }
}

impl Baseline {
    pub(super) fn of(results: &Results) -> Self {
        let row = |run: Run<'_>| {
            let record = run.record;
            let cost = record.cost.map(|cost| cost_text(record, cost));
            let count = |count| record.counts[count].map_or(String::new(), |n| n.to_string());
            let mut values = [record.status.name().to_owned(), cost.unwrap_or_default()]
                .into_iter()
                .chain(Count::MAIN.map(count));
            Row {
                names: [run.benchmark(), run.instance(), run.algorithm()].map(str::to_owned),
                values: std::array::from_fn(|_| values.next().unwrap_or_default()),
            }
        };
        let rows = results.runs().map(row).collect();
        Self { rows }
    }

    pub(super) fn write(&self, file: &Path) -> Result<()> {
        write_file(file, |out| {
            let mut csv = csv::Writer::from_writer(out);
            csv.write_record(NAMES.into_iter().chain(value_columns()))?;
            for row in &self.rows {
                for name in &row.names {
                    let guard = if name.starts_with(FORMULA_STARTS) {
                        "'"
                    } else {
                        ""
                    };
                    csv.write_field(format!("{guard}{name}"))?;
                }
                csv.write_record(&row.values)?;
            }
            csv.flush()
        })
    }

    pub(super) fn read(file: &Path) -> Result<Self> {
        let text = text::read_to_string(file)?;
        let fault = |line, cause: String| ReadError::new(file, Some(line), cause);
        let Some((delimiter, header_line, header)) = find_header(&text) else {
            let cause = format!("no line names the columns {}", NAMES.join(", "));
            return Err(fault(1, cause).into());
        };
        let mut columns = Vec::new();
        for name in NAMES.into_iter().chain(value_columns()) {
            let mut found = (0..header.len()).filter(|&column| header[column] == name);
            match (found.next(), found.next()) {
                (Some(column), None) => columns.push(column),
                (None, _) => Err(fault(header_line, format!("there is no column `{name}`")))?,
                _ => Err(fault(
                    header_line,
                    format!("two columns are named `{name}`"),
                ))?,
            }
        }
        let (mut rows, mut seen) = (Vec::new(), HashSet::new());
        for (line, record) in records(&text, delimiter).filter(|(line, _)| *line > header_line) {
            if record.iter().all(str::is_empty) || column_names(&record) == header {
                continue;
            }
            let cell = |index: usize| record.get(columns[index]).unwrap_or_default();
            if record
                .iter()
                .skip(header.len())
                .any(|cell| !cell.is_empty())
            {
                Err(fault(
                    line,
                    "this row has more cells than the header".to_owned(),
                ))?;
            }
            let mut row = Row {
                names: std::array::from_fn(|index| cell(index).to_owned()),
                values: std::array::from_fn(|index| cell(NAMES.len() + index).to_lowercase()),
            };
            if row.names.contains(&String::new()) || row.values[0].is_empty() {
                let cause = "this row lacks its benchmark, instance, algorithm or status";
                Err(fault(line, cause.to_owned()))?;
            }
            for (name, value) in value_columns().zip(&mut row.values).skip(1) {
                *value = number(value, name == "cost", delimiter != b',')
                    .map_err(|cause| fault(line, format!("`{name}` is `{value}`, {cause}")))?;
            }
            if !seen.insert(row.key()) {
                Err(fault(line, "an earlier row is of the same run".to_owned()))?;
            }
            rows.push(row);
        }
        Ok(Self { rows })
    }

    /// A row of a table for each way in which `now` differs.
    pub(super) fn differences(&self, now: &Self) -> Vec<Vec<String>> {
        let mut expected: HashMap<_, &Row> = self.rows.iter().map(|row| (row.key(), row)).collect();
        let mut table = Vec::new();
        let mut add = |row: &Row, cells: [&str; 4]| {
            table.push([&row.names[..], &cells.map(str::to_owned)].concat());
        };
        for row in &now.rows {
            let Some(old) = expected.remove(&row.key()) else {
                add(row, ["run", "absent", "present", ""]);
                continue;
            };
            for (name, (old, new)) in value_columns().zip(old.values.iter().zip(&row.values)) {
                if !is_same(old, new) {
                    add(row, [name, old, new, &change(old, new)]);
                }
            }
        }
        for row in self
            .rows
            .iter()
            .filter(|row| expected.contains_key(&row.key()))
        {
            add(row, ["run", "present", "absent", ""]);
        }
        // A changed count must not be lost among many new or dropped runs.
        table.sort_by_key(|row| row[NAMES.len()] == "run");
        table
    }
}

/// Each record with the number of its first line.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (u64, csv::StringRecord)> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).trim(csv::Trim::All);
    let reader = builder
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    // Valid text in memory, with rows of any length, leaves nothing that can fail.
    reader.into_records().flatten().map(|record| {
        let (line, byte) = record
            .position()
            .map_or((1, 0), |at| (at.line(), at.byte()));
        let blank = text
            .bytes()
            .skip(byte as usize)
            .take_while(|&byte| byte == b'\n');
        (line + blank.count() as u64, record)
    })
}

fn column_names(record: &csv::StringRecord) -> Vec<String> {
    let name = |cell: &str| cell.to_lowercase().replace([' ', '-'], "_");
    record.iter().map(name).collect()
}

/// The delimiter, and the line and names of the header, which a title may precede.
fn find_header(text: &str) -> Option<(u8, u64, Vec<String>)> {
    b",;\t|".iter().find_map(|&delimiter| {
        records(text, delimiter)
            .take(20)
            .find_map(|(line, record)| {
                let names = column_names(&record);
                let is_header = NAMES.iter().all(|name| names.iter().any(|n| n == name));
                is_header.then_some((delimiter, line, names))
            })
    })
}

/// A number in its plainest form, however a spreadsheet grouped its digits and marked its fraction.
fn number(
    cell: &str,
    may_have_fraction: bool,
    comma_is_free: bool,
) -> Result<String, &'static str> {
    let cell = cell.replace([' ', '\'', '’', '_', '\u{a0}', '\u{202f}'], "");
    if matches!(cell.as_str(), "" | "na" | "n/a" | "nan" | "null" | "-") {
        return Ok(String::new());
    }
    if let Some((mantissa, _)) = cell.split_once('e')
        && let Ok(value) = cell.replace(',', ".").parse::<f64>()
    {
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).count();
        if value >= 10_f64.powi(digits.min(15) as i32) {
            return Err("which may have lost digits; save the column as plain numbers");
        }
        return number(&format!("{value:.6}"), may_have_fraction, comma_is_free);
    }
    let is_grouped = |text: &str, mark: char| {
        let mut groups = text.split(mark);
        let first = groups.next().unwrap_or_default();
        (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(|g| g.len() == 3)
    };
    let (whole, fraction) = match cell
        .rfind([',', '.'])
        .map(|at| (at, char::from(cell.as_bytes()[at])))
    {
        None => (&*cell, ""),
        Some((at, mark)) => {
            // In a cost, `1.234` has a fraction, and so has `1,234` where commas part no cells.
            let is_lone = cell.matches(mark).count() == 1;
            let marks_fraction = may_have_fraction && is_lone && (mark == '.' || comma_is_free);
            if is_grouped(&cell, mark) && !marks_fraction {
                (&*cell, "")
            } else {
                (&cell[..at], &cell[at + 1..])
            }
        }
    };
    let mut marks = whole.chars().filter(|c| matches!(c, ',' | '.'));
    let digits = whole.replace([',', '.'], "");
    let is_number = marks.all(|mark| is_grouped(whole, mark))
        && (digits.bytes().chain(fraction.bytes())).all(|byte| byte.is_ascii_digit());
    match digits.parse::<u64>() {
        Ok(whole) if is_number => match plain(&format!("{whole}.{fraction}")) {
            number if number.contains('.') && !may_have_fraction => Err("which is no whole number"),
            number => Ok(number),
        },
        _ => Err("which is no number"),
    }
}

/// Whole numbers must be equal; fractions, as far as a baseline and a spreadsheet keep them.
fn is_same(old: &str, new: &str) -> bool {
    match (old.parse::<f64>(), new.parse::<f64>()) {
        (Ok(a), Ok(b)) if old.contains('.') || new.contains('.') => {
            (a - b).abs() <= 1e-6 + 1e-9 * a
        }
        _ => old == new,
    }
}

fn change(old: &str, new: &str) -> String {
    match (old.parse::<f64>(), new.parse::<f64>()) {
        (Ok(old), Ok(new)) if old > 0.0 => format!("{:+.2}%", 100.0 * (new - old) / old),
        _ => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::number;

    #[test]
    fn numbers_survive_a_spreadsheet() {
        for count in [
            "12345",
            "12,345",
            "12.345",
            "12 345",
            "12345.0",
            "12.345,00",
        ] {
            assert_eq!(number(count, false, true).unwrap(), "12345", "{count}");
        }
        for cost in ["1369.5", "1369,5", "1.3695e+03", "1,369.50", "1.369,5"] {
            assert_eq!(number(cost, true, true).unwrap(), "1369.5", "{cost}");
        }
        assert_eq!(number("1,234", true, false).unwrap(), "1234");
        assert_eq!(number("1.234", true, false).unwrap(), "1.234");
        assert_eq!(number("100", true, false).unwrap(), "100");
        for bad in ["1.2e+11", "12.5", "1,23,4", "x", "-3", "1..2"] {
            assert!(number(bad, false, false).is_err(), "{bad}");
        }
    }
}
