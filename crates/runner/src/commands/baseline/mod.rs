//! The baseline of `halfway check`: a CSV file, which a spreadsheet may have saved again.

mod differences;
mod number;

use std::borrow::Cow;
use std::collections::HashSet;
use std::io;
use std::path::Path;

use halfway_graphs::Cost;
use halfway_report::{Count, csv_text};
use halfway_text::{NamedColumns, ReadError, Separator, Table, Text};

pub(super) use differences::Differences;
use number::number;

use crate::error::{Error, Result, write_file};
use crate::results::{Results, Run, cost_text};

/// The columns that name a run.
const NAMES: [&str; 3] = ["benchmark", "instance", "algorithm"];

/// The columns of `runs.csv` that are the same on every machine, with those that name a run.
fn columns() -> impl Iterator<Item = &'static str> {
    (NAMES.into_iter().chain(["status", "cost"])).chain(Count::MAIN.map(Count::name))
}

pub(super) struct Baseline {
    rows: Vec<Row>,
}

/// Numbers are in their plainest form, and empty where there is none.
struct Row {
    names: [String; 3],
    status: String,
    cost: String,
    /// The cost and its scale, if the run has just been made.
    exact_cost: Option<(Cost, Cost)>,
    counts: [String; Count::MAIN.len()],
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

    /// In the order of [`columns`], after the names.
    fn values(&self) -> impl Iterator<Item = &String> {
        [&self.status, &self.cost].into_iter().chain(&self.counts)
    }
}

impl Baseline {
    pub(super) fn of(results: &Results) -> Self {
        let row = |run: Run<'_>| {
            let record = run.record;
            let count = |count| record.counts[count].map_or(String::new(), |n| n.to_string());
            Row {
                names: [run.benchmark(), run.instance(), run.algorithm()].map(str::to_owned),
                status: record.status.name().to_owned(),
                cost: record
                    .cost
                    .map_or(String::new(), |cost| cost_text(record, cost)),
                exact_cost: record.cost.map(|cost| (cost, record.scale)),
                counts: Count::MAIN.map(count),
            }
        };
        let rows = results.runs().map(row).collect();
        Self { rows }
    }

    /// Refuses a `file` that holds anything but a baseline, which is known by its header.
    pub(super) fn check_replaceable(file: &Path) -> Result<()> {
        let Ok(about) = file.metadata() else {
            return Ok(());
        };
        let is_baseline = || {
            let text = Text::open(file).and_then(prepared).ok()?;
            let (_, layout) =
                Table::open(Text::from_bytes(file, &text), &NamedColumns(&NAMES)).ok()?;
            let named = layout.header.iter().filter(|name| !name.is_empty()).count();
            Some(named == columns().count() && columns().all(|name| layout.column(name).is_ok()))
        };
        if about.is_file() && (about.len() == 0 || is_baseline() == Some(true)) {
            return Ok(());
        }
        Err(Error::input(format!(
            "{} is left as it is: --update replaces only a baseline, whose header is {}",
            file.display(),
            columns().collect::<Vec<_>>().join(",")
        )))
    }

    /// Writes it only if reading it again gives the same runs.
    pub(super) fn write(&self, file: &Path) -> Result<()> {
        let mut keys = HashSet::new();
        if let Some(twin) = self.rows.iter().find(|row| !keys.insert(row.key())) {
            let [benchmark, instance, algorithm] = &twin.names;
            return Err(Error::input(format!(
                "a baseline could not tell {algorithm:?} on instance {instance:?} of {benchmark:?} \
                 from another run, since a spreadsheet may change spaces, a leading ' or a final \
                 .0; change one of the labels"
            )));
        }
        let bytes = self.to_csv().map_err(Error::input)?;
        let again = Self::parse(Text::from_bytes(file, &bytes));
        if !again.is_ok_and(|again| Differences::between(&again, self).is_empty()) {
            return Err(Error::input(
                "a baseline with these labels could not be read again; use plainer ones",
            ));
        }
        // A link keeps pointing at the baseline.
        let target = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        write_file(&target, |out| out.write_all(&bytes))
    }

    fn to_csv(&self) -> io::Result<Vec<u8>> {
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(columns())?;
        for row in &self.rows {
            for name in &row.names {
                csv.write_field(&*csv_text(name))?;
            }
            csv.write_record(row.values())?;
        }
        csv.into_inner().map_err(csv::IntoInnerError::into_error)
    }

    pub(super) fn read(file: &Path) -> Result<Self> {
        Ok(Self::parse(Text::open(file)?)?)
    }

    fn parse(text: Text<'_>) -> Result<Self, ReadError> {
        let (file, text) = (text.file().to_owned(), prepared(text)?);
        let (mut table, layout) =
            Table::open(Text::from_bytes(file, &text), &NamedColumns(&NAMES))?;
        let places = columns().map(|name| Ok((name, layout.column(name)?)));
        let places = places.collect::<Result<Vec<_>, ReadError>>()?;
        let comma_is_free = layout.separator != Separator::Mark(b',');
        let (mut rows, mut seen) = (Vec::new(), HashSet::new());
        while let Some((line, cells)) = table.next_row()? {
            let mut values = Vec::new();
            for (index, &(name, place)) in places.iter().enumerate() {
                let cell = cells.get(place);
                values.push(if index > NAMES.len() {
                    number(&cell.to_lowercase(), name == "cost", comma_is_free)
                        .map_err(|cause| line.error(format!("`{name}` is `{cell}`, {cause}")))?
                } else if cell.is_empty() {
                    return Err(line.error(format!("this row lacks its {name}")));
                } else {
                    cell.to_owned()
                });
            }
            let mut values = values.into_iter();
            let mut next = || values.next().unwrap_or_default();
            let row = Row {
                names: std::array::from_fn(|_| next()),
                status: next().to_lowercase(),
                cost: next(),
                exact_cost: None,
                counts: std::array::from_fn(|_| next()),
            };
            if !seen.insert(row.key()) {
                return Err(line.error("an earlier row is of the same run"));
            }
            rows.push(row);
        }
        Ok(Self { rows })
    }
}

/// The text of a baseline, in a form of which the table reader loses no row.
fn prepared(text: Text<'_>) -> Result<String, ReadError> {
    /// The reader looks for the header only near the top, and sorting can put it anywhere.
    const MOST_LINES_ABOVE_HEADER: usize = 100;
    let text = text.into_string()?;
    let mut lines: Vec<Cow<'_, str>> = text.lines().map(Cow::from).collect();
    let is_header = |line: &Cow<'_, str>| {
        let line = line.to_lowercase();
        columns()
            .take(NAMES.len() + 2)
            .all(|name| line.contains(name))
    };
    if let Some(header @ MOST_LINES_ABOVE_HEADER..) = lines.iter().position(is_header) {
        lines.swap(0, header);
    }
    // A label may begin as a comment does. An apostrophe before it changes no row's key.
    for line in lines
        .iter_mut()
        .filter(|line| line.starts_with(['#', '%', '~', '/']))
    {
        if line.matches([',', ';', '\t', '|']).count() + 1 >= columns().count()
            && line.contains(|c: char| c.is_ascii_digit())
        {
            line.to_mut().insert(0, '\'');
        }
    }
    Ok(lines.join("\n"))
}
