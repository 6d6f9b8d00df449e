//! Sheets as aligned text. One that is too wide for the terminal is cut into several.

use unicode_width::UnicodeWidthStr;

use crate::analysis::verdict::Verdict;
use crate::layout::escape::plain;
use crate::layout::sheet::{Entry, Sheet};
use crate::layout::summary::{Segment, Summary};
use crate::layout::wrap::wrap;

const GAP: usize = 2;
const NARROWEST_PROSE: usize = 12;
const WIDEST_STUB: usize = 30;
const VERDICT_WIDTH: usize = 20;
const BAR_WIDTH: usize = 40;
const BOLD: &str = "1";
const DIM: &str = "2";

/// A line of text, and its width without the styles.
#[derive(Clone, Default)]
struct Text {
    styled: String,
    width: usize,
}

impl Text {
    fn spaces(width: usize) -> Self {
        Self {
            styled: " ".repeat(width),
            width,
        }
    }

    fn then(mut self, other: &Self) -> Self {
        self.styled += &other.styled;
        self.width += other.width;
        self
    }

    fn padded(self, width: usize) -> Self {
        let padding = Self::spaces(width.saturating_sub(self.width));
        self.then(&padding)
    }
}

/// The lines of one cell.
type Lines = Vec<Text>;

#[derive(Clone, Copy)]
pub(crate) struct Terminal {
    pub width: usize,
    pub colour: bool,
}

impl Terminal {
    pub(crate) fn heading(self, title: &str) -> String {
        self.text(title, BOLD).styled + "\n"
    }

    /// Each paper's sentence and bar, the new findings, and how far the run goes.
    pub(crate) fn summary(self, summary: &Summary) -> String {
        let indented = |text: &str, first: &str| {
            let lines = wrap(text, self.width.max(40) - 4);
            format!(
                "  {first}{}\n",
                lines.join(&format!("\n  {}", " ".repeat(first.len())))
            )
        };
        let mut out = self.heading("Scorecard");
        for paper in &summary.papers {
            out.push('\n');
            out += &self.heading(&paper.headline);
            out += &indented(&paper.sentence, "");
            out += &self.bar(&paper.bar);
        }
        for list in summary.lists.iter().filter(|list| list.is_news) {
            out.push('\n');
            out += &self.heading(list.title);
            out.extend(list.items.iter().map(|item| indented(item, "- ")));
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
            bar += &self
                .text(&segment.symbol.repeat(width), tone(segment.tone))
                .styled;
            key.push(format!(
                "{}\u{a0}{}",
                segment.symbol,
                segment.label.replace(' ', "\u{a0}")
            ));
        }
        let key = wrap(&key.join("  "), self.width.max(40) - 2).join("\n  ");
        format!("  {bar}\n  {}\n", key.replace('\u{a0}', " "))
    }

    pub(crate) fn sheet(self, sheet: &Sheet) -> String {
        let stubs: usize = self
            .stubs(sheet)
            .iter()
            .map(|column| widest(column) + GAP)
            .sum();
        let room = self.width.saturating_sub(stubs);
        let mut blocks = Vec::new();
        if sheet.has_long_labels {
            blocks.push(self.listing(sheet));
        } else if sheet.columns.iter().any(|column| column.prose) {
            let fits = |&limit: &usize| {
                widths(sheet, &self.columns(sheet, limit))
                    .iter()
                    .sum::<usize>()
                    <= room
            };
            let limit = (NARROWEST_PROSE..room.min(80)).rev().step_by(2).find(fits);
            blocks.push(self.grid(sheet, limit.unwrap_or(NARROWEST_PROSE)));
        } else {
            let parts = sheet.split_columns(&widths(sheet, &self.columns(sheet, 0)), room);
            blocks.extend(parts.iter().map(|part| self.grid(part, 0)));
        }
        let mut out = self.heading(&sheet.title) + "\n" + &blocks.join("\n");
        for note in &sheet.notes {
            let mark = if note.mark.is_empty() {
                String::new()
            } else {
                format!("[{}] ", note.mark)
            };
            for line in wrap(&(mark + &note.text), self.width.clamp(20, 120)) {
                out += &self.text(&line, DIM).styled;
                out.push('\n');
            }
        }
        out
    }

    /// A sheet whose first labels are sentences: each above its rows, which then have the width.
    fn listing(self, sheet: &Sheet) -> String {
        let width = self.width.max(40);
        let mut lines = Vec::new();
        for (index, row) in sheet.rows.iter().enumerate() {
            if !sheet.repeats(index, 0) {
                lines.extend(self.wrapped(&row.labels[0].text, width, ""));
                lines.extend(self.wrapped(&row.labels[0].remarks.join("; "), width, DIM));
            }
            let (verdict, others) = (
                &row.entries[0],
                row.entries.iter().zip(&sheet.columns).skip(1),
            );
            let facts = others.filter(|(entry, _)| !entry.text.is_empty());
            let facts = facts.map(|(entry, column)| column.in_a_sentence(entry));
            let mut facts = format!(
                "{}: {}",
                row.labels[1].in_full(),
                facts.collect::<Vec<_>>().join(", ")
            );
            facts.truncate(facts.trim_end_matches([':', ' ']).len());
            if !verdict.marks.is_empty() {
                facts = format!("{facts} [{}]", verdict.marks);
            }
            let word = self.text(
                &format!("  {}", verdict.text),
                verdict.tone.map_or("", tone),
            );
            let cells = [
                (vec![word], VERDICT_WIDTH),
                (self.wrapped(&facts, width - VERDICT_WIDTH, ""), 0),
            ];
            lines.extend(
                side_by_side(&cells)
                    .into_iter()
                    .map(|styled| Text { styled, width }),
            );
        }
        lines
            .into_iter()
            .map(|line| line.styled + "\n")
            .collect::<String>()
            + "\n"
    }

    fn text(self, text: &str, style: &str) -> Text {
        let text = plain(text);
        let width = text.width();
        let styled = self.colour && !style.is_empty() && width > 0;
        Text {
            styled: if styled {
                format!("\x1b[{style}m{text}\x1b[0m")
            } else {
                text
            },
            width,
        }
    }

    fn wrapped(self, text: &str, width: usize, style: &str) -> Lines {
        wrap(text, width)
            .iter()
            .map(|line| self.text(line, style))
            .collect()
    }

    /// By column, then by row, with the heading as the last row.
    fn stubs(self, sheet: &Sheet) -> Vec<Vec<Lines>> {
        let column = |(level, heading): (usize, &String)| {
            let labels = sheet.rows.iter().enumerate().map(|(index, row)| {
                let label = &row.labels[level];
                let mut lines = self.wrapped(&label.text, WIDEST_STUB, "");
                lines.extend(
                    label
                        .remarks
                        .iter()
                        .flat_map(|remark| self.wrapped(remark, WIDEST_STUB, DIM)),
                );
                if sheet.repeats(index, level) {
                    Vec::new()
                } else {
                    lines
                }
            });
            labels.chain([vec![self.text(heading, "")]]).collect()
        };
        sheet.stubs.iter().enumerate().map(column).collect()
    }

    /// By column, then by row. Figures line up on their last digit.
    fn columns(self, sheet: &Sheet, prose_width: usize) -> Vec<Vec<Lines>> {
        let column = |index: usize| {
            let entries = sheet.rows.iter().map(|row| &row.entries[index]);
            let digits = entries
                .clone()
                .map(|entry| entry.text.width())
                .max()
                .unwrap_or(0);
            let lines = |entry: &Entry| {
                let style = match (entry.tone.filter(|_| entry.finding.is_empty()), entry.bold) {
                    (Some(verdict), _) => tone(verdict),
                    (None, true) => BOLD,
                    (None, false) => "",
                };
                let marks = if entry.marks.is_empty() {
                    String::new()
                } else {
                    format!(" [{}]", entry.marks)
                };
                if sheet.columns[index].prose {
                    return self.wrapped(&(entry.text.clone() + &marks), prose_width, style);
                }
                let figure =
                    Text::spaces(digits - entry.text.width()).then(&self.text(&entry.text, style));
                self.figure(figure.then(&self.text(&marks, DIM)), entry, sheet.spread)
            };
            entries.map(lines).collect()
        };
        (0..sheet.columns.len()).map(column).collect()
    }

    fn figure(self, mut line: Text, entry: &Entry, spread: bool) -> Lines {
        let finding = entry.tone.map_or("", tone);
        for (suffix, style) in entry.suffixes(spread).iter().zip([DIM, ""]) {
            if !suffix.is_empty() {
                line = line.then(&self.text(&format!(" {suffix}"), style));
            }
        }
        if !entry.printed.is_empty() {
            line = line.then(&self.text(&format!(" ({} ", entry.printed), DIM));
            line = line
                .then(&self.text(&entry.finding, finding))
                .then(&self.text(&format!("{})", entry.printed_ratio), DIM));
        }
        let mut below = self.wrapped(&entry.flag, line.width.max(16), "33");
        below.push(self.text(entry.statistics(spread), DIM));
        std::iter::once(line)
            .chain(below.into_iter().filter(|text| text.width > 0))
            .collect()
    }

    fn grid(self, sheet: &Sheet, prose_width: usize) -> String {
        let (stubs, columns) = (self.stubs(sheet), self.columns(sheet, prose_width));
        let stub_widths: Vec<_> = stubs.iter().map(|column| widest(column) + GAP).collect();
        let column_widths = widths(sheet, &columns);
        let rule = self.text(
            &"─".repeat(stub_widths.iter().chain(&column_widths).sum::<usize>() - GAP),
            DIM,
        );

        let mut lines = Vec::new();
        let levels = sheet.head();
        for (level, spans) in levels.iter().enumerate() {
            let corner = |column: &Vec<Lines>| {
                if level + 1 == levels.len() {
                    column[sheet.rows.len()].clone()
                } else {
                    Vec::new()
                }
            };
            let mut cells: Vec<_> = stubs
                .iter()
                .map(corner)
                .zip(stub_widths.iter().copied())
                .collect();
            for span in spans {
                let width: usize = column_widths[span.first..][..span.width].iter().sum();
                let mut heading = self.wrapped(&span.label.text, width - GAP, "");
                heading.extend(
                    span.label
                        .remarks
                        .iter()
                        .flat_map(|remark| self.wrapped(remark, width - GAP, DIM)),
                );
                cells.push((heading, width));
            }
            lines.extend(side_by_side(&cells));
        }
        lines.push(rule.styled.clone());

        let all_widths = [&stub_widths[..], &column_widths].concat();
        let mut overhang = Vec::new();
        for row in 0..sheet.rows.len() {
            let mut cells: Vec<_> = stubs
                .iter()
                .chain(&columns)
                .map(|column| column[row].clone())
                .zip(all_widths.iter().copied())
                .collect();
            // A block's label runs on beside its later rows, so that it leaves no gap after the first.
            overhang.append(&mut cells[0].0);
            if row + 1 < sheet.rows.len() && sheet.repeats(row + 1, 0) {
                let height = cells.iter().map(|cell| cell.0.len()).max().unwrap_or(0);
                cells[0].0 = overhang.drain(..height.min(overhang.len())).collect();
            } else {
                cells[0].0 = std::mem::take(&mut overhang);
            }
            lines.extend(sheet.opens_block(row).then(String::new));
            lines.extend(side_by_side(&cells));
        }
        lines.push(rule.styled);
        lines.join("\n") + "\n"
    }
}

fn tone(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Equal => "32",
        Verdict::Close => "36",
        Verdict::Different => "31",
        Verdict::Inconclusive => "33",
        Verdict::New => "35",
        Verdict::NotComparable => DIM,
    }
}

fn widest(column: &[Lines]) -> usize {
    column
        .iter()
        .flatten()
        .map(|line| line.width)
        .max()
        .unwrap_or(0)
}

/// With the gap after each, and wide enough for each word of the headings.
fn widths(sheet: &Sheet, columns: &[Vec<Lines>]) -> Vec<usize> {
    let mut widths: Vec<_> = columns
        .iter()
        .map(|column| widest(column).max(1) + GAP)
        .collect();
    for span in sheet.head().iter().rev().flatten() {
        let words = span
            .label
            .remarks
            .iter()
            .chain([&span.label.text])
            .flat_map(|text| text.split(' '));
        let phrases = span
            .label
            .remarks
            .iter()
            .chain([&span.label.text])
            .map(|text| text.width().min(NARROWEST_PROSE + 2));
        let needed = words
            .map(|word| word.width().min(WIDEST_STUB))
            .chain(phrases)
            .max()
            .unwrap_or(0);
        let spanned = &mut widths[span.first..][..span.width];
        spanned[span.width - 1] += (needed + GAP).saturating_sub(spanned.iter().sum());
    }
    widths
}

fn side_by_side(cells: &[(Lines, usize)]) -> Vec<String> {
    let height = cells.iter().map(|cell| cell.0.len()).max().unwrap_or(0);
    let line = |index: usize| {
        let parts = cells
            .iter()
            .map(|(lines, width)| lines.get(index).cloned().unwrap_or_default().padded(*width));
        parts
            .map(|part| part.styled)
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    (0..height).map(line).collect()
}
