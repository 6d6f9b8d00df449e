//! A table as text, ready for any format. Results, claims, failures and the scorecard all take
//! this shape, so each format has one renderer.

use serde::Serialize;

use crate::analysis::verdict::Verdict;

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Sheet {
    /// What its files are named after.
    pub name: String,
    pub title: String,
    /// The headings over the rows' labels.
    pub stubs: Vec<String>,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub notes: Vec<Note>,
    /// Whether the text formats show each entry's spread.
    pub spread: bool,
    /// Whether the rows' first labels are sentences, which wrap.
    pub has_long_labels: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Label {
    pub text: String,
    /// Small print that goes wherever the label does.
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Column {
    /// Outermost first. All of a sheet's columns have equally many, and at least one.
    pub labels: Vec<Label>,
    /// Whether it holds sentences, which wrap, and not figures.
    pub prose: bool,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Row {
    /// One for each stub.
    pub labels: Vec<Label>,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Entry {
    pub text: String,
    pub bold: bool,
    /// The letters of its footnotes.
    pub marks: String,
    /// What must be known to read it, such as the limit that some runs met.
    pub flag: String,
    /// Its ratio to the baseline.
    pub ratio: String,
    /// The paper's figure, and its ratio if that is what the verdict is on.
    pub printed: String,
    /// The verdict's symbol, and the deviation.
    pub finding: String,
    /// The paper's ratio, if the verdict is not on it.
    pub printed_ratio: String,
    /// The colour of `finding`, or of `text` if there is none.
    pub tone: Option<Verdict>,
    /// The interval of its value, and that of its ratio.
    pub interval: String,
    pub ratio_interval: String,
    /// Its median, and its wins, ties and losses against the baseline.
    pub statistics: String,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Note {
    /// Empty for a note on the whole sheet.
    pub mark: String,
    pub text: String,
}

/// Neighbouring columns under one heading.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Span<'a> {
    pub label: &'a Label,
    pub first: usize,
    pub width: usize,
}

impl<T: Into<String>> From<T> for Label {
    fn from(text: T) -> Self {
        Self {
            text: text.into(),
            remarks: Vec::new(),
        }
    }
}

impl Label {
    /// The text with its remarks.
    pub(crate) fn in_full(&self) -> String {
        match self.remarks.as_slice() {
            [] => self.text.clone(),
            remarks => format!("{} ({})", self.text, remarks.join("; ")),
        }
    }
}

impl Column {
    pub(crate) fn figures(heading: &str) -> Self {
        Self {
            labels: vec![heading.into()],
            prose: false,
        }
    }

    /// An entry of this column where no heading stands over it.
    pub(crate) fn in_a_sentence(&self, entry: &Entry) -> String {
        match self.labels.last() {
            Some(heading) if entry.text != "exact" => {
                format!("{} {}", heading.text.to_lowercase(), entry.text)
            }
            _ => entry.text.clone(),
        }
    }

    pub(crate) fn prose(heading: &str) -> Self {
        Self {
            prose: true,
            ..Self::figures(heading)
        }
    }
}

impl<T: Into<String>> From<T> for Entry {
    fn from(text: T) -> Self {
        Self {
            text: text.into(),
            ..Self::default()
        }
    }
}

impl Entry {
    /// What follows its value: "[609 – 1,642]" if `spread` is wanted, and "0.5× [0.4× – 0.7×]".
    pub(crate) fn suffixes(&self, spread: bool) -> [String; 2] {
        let bracketed = |interval: &str| match interval {
            _ if interval.is_empty() || !spread => String::new(),
            _ => format!("[{interval}]"),
        };
        let ratio = format!("{} {}", self.ratio, bracketed(&self.ratio_interval));
        [bracketed(&self.interval), ratio.trim().to_owned()]
    }

    pub(crate) fn statistics(&self, spread: bool) -> &str {
        if spread { &self.statistics } else { "" }
    }

    /// The paper's figure and the verdict, or nothing.
    pub(crate) fn comparison(&self) -> String {
        if self.printed.is_empty() {
            String::new()
        } else {
            format!("{} {}{}", self.printed, self.finding, self.printed_ratio)
        }
    }
}

impl Sheet {
    pub(crate) fn note(&mut self, text: impl Into<String>) {
        let (mark, text) = (String::new(), text.into());
        if !text.is_empty() {
            self.notes.push(Note { mark, text });
        }
    }

    pub(crate) fn drop_empty_columns(&mut self) {
        for column in (0..self.columns.len()).rev() {
            if self
                .rows
                .iter()
                .all(|row| row.entries[column].text.is_empty())
            {
                self.columns.remove(column);
                self.rows
                    .iter_mut()
                    .for_each(|row| drop(row.entries.remove(column)));
            }
        }
    }

    /// Adds a footnote to `entry`. Equal texts share a letter.
    pub(crate) fn footnote(&mut self, entry: &mut Entry, text: &str) {
        let lettered = || self.notes.iter().filter(|note| !note.mark.is_empty());
        let known = lettered()
            .find(|note| note.text == text)
            .map(|note| note.mark.clone());
        let count = lettered().count();
        let mark = known.unwrap_or_else(|| {
            let mark = char::from(b'a' + (count % 26) as u8)
                .to_string()
                .repeat(count / 26 + 1);
            self.notes.push(Note {
                mark: mark.clone(),
                text: text.to_owned(),
            });
            mark
        });
        if !entry.marks.is_empty() {
            entry.marks.push(',');
        }
        entry.marks += &mark;
    }

    /// The rows of headings, outermost first.
    pub(crate) fn head(&self) -> Vec<Vec<Span<'_>>> {
        let depth = self.columns.first().map_or(0, |column| column.labels.len());
        let level = |level: usize| {
            let mut first = 0;
            let runs = self
                .columns
                .chunk_by(|a, b| level + 1 < depth && a.labels[..=level] == b.labels[..=level]);
            runs.map(|run| {
                first += run.len();
                Span {
                    label: &run[0].labels[level],
                    first: first - run.len(),
                    width: run.len(),
                }
            })
            .collect()
        };
        (0..depth).map(level).collect()
    }

    /// Whether a row's label at `level` only repeats the row above, and can be left blank.
    pub(crate) fn repeats(&self, row: usize, level: usize) -> bool {
        row > 0
            && level + 1 < self.stubs.len()
            && self.rows[row].labels[..=level] == self.rows[row - 1].labels[..=level]
    }

    /// Whether a row opens a new block of rows, after the first.
    pub(crate) fn opens_block(&self, row: usize) -> bool {
        row > 0 && self.stubs.len() > 1 && !self.repeats(row, 0)
    }

    /// Cuts it into sheets whose columns, `widths` wide, fit in `room`. A cut goes between outer
    /// headings where it can. Rows that a part has nothing for are left out of it.
    pub(crate) fn split_columns(&self, widths: &[usize], room: usize) -> Vec<Self> {
        let width = |columns: std::ops::Range<usize>| widths[columns].iter().sum::<usize>();
        let mut cuts = vec![0];
        for outer in self.head().first().into_iter().flatten() {
            let end = outer.first + outer.width;
            let whole = width(outer.first..end) <= room;
            for column in outer.first..if whole { outer.first + 1 } else { end } {
                let start = cuts[cuts.len() - 1];
                if column > start && width(start..if whole { end } else { column + 1 }) > room {
                    cuts.push(column);
                }
            }
        }
        cuts.push(self.columns.len());
        let part = |cut: &[usize]| {
            let rows = self.rows.iter();
            let rows = rows.map(|row| Row {
                labels: row.labels.clone(),
                entries: row.entries[cut[0]..cut[1]].to_vec(),
            });
            Self {
                columns: self.columns[cut[0]..cut[1]].to_vec(),
                rows: rows
                    .filter(|row| row.entries.iter().any(|entry| !entry.text.is_empty()))
                    .collect(),
                stubs: self.stubs.clone(),
                spread: self.spread,
                has_long_labels: self.has_long_labels,
                ..Self::default()
            }
        };
        cuts.windows(2).map(part).collect()
    }
}
