//! Sheets as text for a terminal. One that is too wide is cut into several.

use tabled::builder::Builder;
use tabled::grid::util::string::get_text_width;
use tabled::settings::object::Columns;
use tabled::settings::style::HorizontalLine;
use tabled::settings::themes::Theme;
use tabled::settings::{Padding, Span, Style};

use crate::analysis::verdict::Verdict;
use crate::layout::escape::plain;
use crate::layout::sheet::{Entry, Label, Sheet};
use crate::layout::summary::{Segment, Summary};
use crate::layout::wrap::wrap;

const GAP: usize = 2;
/// The widths at which labels, and at the least sentences, are broken into lines.
const WIDEST_STUB: usize = 30;
const NARROWEST_PROSE: usize = 14;
const VERDICT_WIDTH: usize = 20;
const BAR_WIDTH: usize = 40;
/// ANSI styles.
const BOLD: &str = "1";
const DIM: &str = "2";
const AMBER: &str = "33";

#[derive(Clone, Copy)]
pub(crate) struct Terminal {
    pub width: usize,
    pub colour: bool,
}

impl Terminal {
    pub(crate) fn heading(self, title: &str) -> String {
        self.styled(title, BOLD) + "\n"
    }

    /// The headlines, each paper's sentence and bar, the new findings, and how far the run goes.
    pub(crate) fn summary(self, summary: &Summary) -> String {
        let mut out = self.heading("Scorecard");
        out.extend(
            summary
                .headlines
                .iter()
                .map(|item| format!("\n{}", self.hanging("  ", 2, item))),
        );
        for paper in &summary.papers {
            out.push('\n');
            out += &self.heading(&paper.headline);
            out += &self.hanging("  ", 2, &paper.sentence);
            out += &self.bar(&paper.bar);
        }
        for list in summary.lists.iter().filter(|list| list.is_news) {
            out.push('\n');
            out += &self.heading(list.title);
            out.extend(list.items.iter().map(|item| self.hanging("  - ", 4, item)));
        }
        out
    }

    fn bar(self, segments: &[Segment]) -> String {
        let total: usize = segments.iter().map(|segment| segment.count).sum();
        let (mut bar, mut key, mut done) = (String::new(), Vec::new(), 0);
        for segment in segments {
            // Each segment has a character at least, and they share the rest.
            let end = |done: usize| (BAR_WIDTH - segments.len()) * done / total;
            let width = 1 + end(done + segment.count) - end(done);
            done += segment.count;
            bar += &self.styled(&segment.symbol.repeat(width), tone(segment.tone));
            key.push(format!("{} {}", segment.symbol, segment.label).replace(' ', "\u{a0}"));
        }
        format!(
            "  {bar}\n{}",
            self.hanging("  ", 2, &key.join("  "))
                .replace('\u{a0}', " ")
        )
    }

    pub(crate) fn sheet(self, sheet: &Sheet) -> String {
        let body = if sheet.has_long_labels {
            self.listing(sheet)
        } else {
            self.grids(sheet)
        };
        let mut out = self.heading(&sheet.title) + "\n" + &body;
        for note in &sheet.notes {
            let text = format!("{} {}", bracketed(&note.mark), note.text);
            out += &(self.wrapped(&text, self.width.clamp(20, 120), DIM) + "\n");
        }
        out
    }

    /// A sheet whose first labels are sentences: each above its rows, which then have the width.
    fn listing(self, sheet: &Sheet) -> String {
        let (width, mut out) = (self.width.max(40), String::new());
        for (index, row) in sheet.rows.iter().enumerate() {
            if !sheet.repeats(index, 0) {
                out += &(self.label(&row.labels[0], width) + "\n");
            }
            let (verdict, others) = (
                &row.entries[0],
                row.entries.iter().zip(&sheet.columns).skip(1),
            );
            let facts = others.filter(|(entry, _)| !entry.text.is_empty());
            let facts: Vec<_> = facts
                .map(|(entry, column)| column.in_a_sentence(entry))
                .collect();
            let facts = format!("{}: {}", row.labels[1].in_full(), facts.join(", "));
            let facts = format!(
                "{} {}",
                facts.trim_end_matches([':', ' ']),
                bracketed(&verdict.marks)
            );
            let word = self.styled(
                &format!("  {:1$}", verdict.text, VERDICT_WIDTH - 2),
                verdict.tone.map_or("", tone),
            );
            out += &self.hanging(&word, VERDICT_WIDTH, &facts);
        }
        out + "\n"
    }

    /// The sheet with its sentences broken to fit, or else cut between its columns.
    fn grids(self, sheet: &Sheet) -> String {
        let stub = |level: usize| {
            let labels = sheet
                .rows
                .iter()
                .map(|row| self.label(&row.labels[level], WIDEST_STUB));
            GAP + widest(labels.chain([sheet.stubs[level].clone()]))
        };
        let room = self
            .width
            .saturating_sub((0..sheet.stubs.len()).map(stub).sum());
        let fits = |&limit: &usize| {
            widths(sheet, &self.columns(sheet, limit))
                .iter()
                .sum::<usize>()
                <= room
        };
        let has_prose = sheet.columns.iter().any(|column| column.prose);
        let limit = (NARROWEST_PROSE..room.min(80))
            .rev()
            .step_by(2)
            .filter(|_| has_prose)
            .find(fits);
        let limit = limit.unwrap_or(NARROWEST_PROSE);
        let parts = sheet.split_columns(
            &widths(sheet, &self.columns(sheet, limit)),
            if has_prose { usize::MAX } else { room },
        );
        parts
            .iter()
            .map(|part| self.grid(part, limit))
            .collect::<Vec<_>>()
            .join("\n")
    }

    fn grid(self, sheet: &Sheet, prose_width: usize) -> String {
        let (columns, head, stubs) = (
            self.columns(sheet, prose_width),
            sheet.head(),
            sheet.stubs.len(),
        );
        let widths = widths(sheet, &columns);
        let (mut builder, mut spans) = (Builder::new(), Vec::new());
        for (level, headings) in head.iter().enumerate() {
            let mut cells = vec![String::new(); stubs + columns.len()];
            if level + 1 == head.len() {
                cells[..stubs].clone_from_slice(
                    &sheet
                        .stubs
                        .iter()
                        .map(|stub| plain(stub))
                        .collect::<Vec<_>>(),
                );
            }
            for span in headings {
                let width: usize = widths[span.first..][..span.width].iter().sum();
                cells[stubs + span.first] = self.label(span.label, width - GAP);
                spans.push(((level, stubs + span.first), span.width));
            }
            builder.push_record(cells);
        }
        // A block's label runs on beside its later rows, so that it leaves no gap after the first.
        let mut pending = Vec::new();
        for (index, row) in sheet.rows.iter().enumerate() {
            let label = |(level, label)| {
                if sheet.repeats(index, level) {
                    String::new()
                } else {
                    self.label(label, WIDEST_STUB)
                }
            };
            let labels = row.labels.iter().enumerate().map(label);
            let mut cells: Vec<_> = labels
                .chain(columns.iter().map(|column| column[index].clone()))
                .collect();
            pending.extend(std::mem::take(&mut cells[0]).lines().map(str::to_owned));
            let goes_on = index + 1 < sheet.rows.len() && sheet.repeats(index + 1, 0);
            let height = cells
                .iter()
                .map(|cell| cell.lines().count())
                .max()
                .filter(|_| goes_on);
            cells[0] = pending
                .drain(..height.unwrap_or(usize::MAX).min(pending.len()))
                .collect::<Vec<_>>()
                .join("\n");
            if sheet.opens_block(index) {
                builder.push_record([""]);
            }
            builder.push_record(cells);
        }
        let mut table = builder.build();
        let mut theme = Theme::from_style(Style::empty());
        for line in [head.len(), table.count_rows()] {
            theme.insert_horizontal_line(line, HorizontalLine::new('─'));
        }
        table
            .with(theme)
            .with(Padding::new(0, GAP, 0, 0))
            .modify(Columns::last(), Padding::zero());
        for (cell, width) in spans.into_iter().filter(|span| span.1 > 1) {
            table.modify(cell, Span::column(width as isize));
        }
        table
            .to_string()
            .lines()
            .map(|line| line.trim_end().to_owned() + "\n")
            .collect()
    }

    /// By column, then by row. Figures line up on their last digit.
    fn columns(self, sheet: &Sheet, prose_width: usize) -> Vec<Vec<String>> {
        let column = |index: usize| {
            let entries = sheet.rows.iter().map(|row| &row.entries[index]);
            let digits = widest(entries.clone().map(|entry| plain(&entry.text)));
            let cell = |entry: &Entry| {
                let toned = entry.tone.filter(|_| entry.finding.is_empty()).map(tone);
                let style = toned.unwrap_or(if entry.bold { BOLD } else { "" });
                if sheet.columns[index].prose {
                    self.wrapped(
                        &format!("{} {}", entry.text, bracketed(&entry.marks)),
                        prose_width,
                        style,
                    )
                } else {
                    " ".repeat(digits - get_text_width(&plain(&entry.text)))
                        + &self.figure(entry, style, sheet.spread)
                }
            };
            entries.map(cell).collect()
        };
        (0..sheet.columns.len()).map(column).collect()
    }

    fn figure(self, entry: &Entry, style: &str, spread: bool) -> String {
        let [interval, ratio] = entry.suffixes(spread);
        let parts = [
            (&entry.text, style),
            (&bracketed(&entry.marks), DIM),
            (&interval, DIM),
            (&ratio, ""),
        ];
        let mut parts: Vec<_> = parts
            .iter()
            .filter(|part| !part.0.is_empty())
            .map(|(text, style)| self.styled(text, style))
            .collect();
        if !entry.printed.is_empty() {
            parts.push(self.styled(&format!("({}", entry.printed), DIM));
            parts.push(
                self.styled(&entry.finding, entry.tone.map_or("", tone))
                    + &self.styled(&format!("{})", entry.printed_ratio), DIM),
            );
        }
        let line = parts.join(" ");
        let flag = self.wrapped(&entry.flag, get_text_width(&line).max(16), AMBER);
        lines([line, flag, self.styled(entry.statistics(spread), DIM)])
    }

    fn label(self, label: &Label, width: usize) -> String {
        let remarks = label
            .remarks
            .iter()
            .map(|remark| self.wrapped(remark, width, DIM));
        lines(std::iter::once(self.wrapped(&label.text, width, "")).chain(remarks))
    }

    fn styled(self, text: &str, style: &str) -> String {
        if self.colour && !style.is_empty() && !text.is_empty() {
            format!("\x1b[{style}m{}\x1b[0m", plain(text))
        } else {
            plain(text)
        }
    }

    fn wrapped(self, text: &str, width: usize, style: &str) -> String {
        lines(
            wrap(text, width)
                .iter()
                .map(|line| self.styled(line, style)),
        )
    }

    /// A paragraph after `start`, which is `indent` wide.
    fn hanging(self, start: &str, indent: usize, text: &str) -> String {
        let lines = wrap(text, self.width.max(40) - indent);
        format!("{start}{}\n", lines.join(&format!("\n{:indent$}", "")))
    }
}

fn tone(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Equal => "32",
        Verdict::Close => "34",
        Verdict::CloseInRatio => "36",
        Verdict::Different => "31",
        Verdict::Inconclusive => AMBER,
        Verdict::New => "35",
        Verdict::NotComparable => DIM,
    }
}

fn bracketed(marks: &str) -> String {
    if marks.is_empty() {
        String::new()
    } else {
        format!("[{marks}]")
    }
}

/// Those of the texts that are not empty, below each other.
fn lines(texts: impl IntoIterator<Item = String>) -> String {
    texts
        .into_iter()
        .filter(|text| !text.is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}

fn widest(cells: impl IntoIterator<Item: AsRef<str>>) -> usize {
    cells
        .into_iter()
        .map(|cell| get_text_width(cell.as_ref()))
        .max()
        .unwrap_or(0)
}

/// With the gap after each, and wide enough for each word of the headings.
fn widths(sheet: &Sheet, columns: &[Vec<String>]) -> Vec<usize> {
    let mut widths: Vec<_> = columns
        .iter()
        .map(|column| widest(column).max(1) + GAP)
        .collect();
    for span in sheet.head().iter().rev().flatten() {
        let texts = || {
            span.label
                .remarks
                .iter()
                .chain([&span.label.text])
                .map(|text| plain(text))
        };
        let word = widest(texts().map(|text| text.replace(' ', "\n"))).min(WIDEST_STUB);
        let spanned = &mut widths[span.first..][..span.width];
        let needed = word.max(widest(texts()).min(NARROWEST_PROSE)) + GAP;
        spanned[span.width - 1] += needed.saturating_sub(spanned.iter().sum());
    }
    widths
}
