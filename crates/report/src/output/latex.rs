//! Tables and figures as LaTeX that the AAAI author kit accepts: captions below, no text under
//! 9 points, and nothing scaled. A file compiles alone, and can as well be `\input` into a paper.

use std::collections::BTreeSet;

use crate::Reference;
use crate::layout::escape::{file_stem, latex as text};
use crate::layout::figure::Figure;
use crate::layout::sheet::{Entry, Label, Row, Sheet};
use crate::layout::wrap::wrap;
use crate::model::number::capitalised;

/// `\@nodocument` is `\relax` once a document has begun.
const OPENING: &str = r"% Compiles alone. To \input it, load the packages booktabs and graphicx.
\def\halfwaybegin{\documentclass[twocolumn]{article}\usepackage[letterpaper,text={7in,9in},columnsep=0.375in]{geometry}\usepackage{booktabs,graphicx}\extrafloats{1000}\maxdeadcycles=1000\pagestyle{empty}\begin{document}}
\def\halfwayend{\end{document}}
\expandafter\ifx\csname @nodocument\endcsname\relax\def\halfwaybegin{}\def\halfwayend{}\fi
\halfwaybegin
";
const CLOSING: &str = "\n\\halfwayend\n";

/// The kit's column and page, in points, and the lines of small type on a page.
const COLUMN_WIDTH: usize = 239;
const PAGE_WIDTH: usize = 505;
const PAGE_LINES: usize = 52;
/// The space between two columns of a table.
const GAP: usize = 8;

/// The table, in as many floats as it takes. Their labels start with the `experiment`'s name.
pub(crate) fn sheet(sheet: &Sheet, experiment: &str) -> String {
    // Sentences are broken into shorter lines, to a point, before a table is widened or cut.
    let fits = |&(room, characters): &(usize, usize)| {
        let width: usize = Wrapped { sheet, characters }.widths().iter().sum();
        width <= room + GAP && (room == PAGE_WIDTH || !sheet.has_long_labels)
    };
    let tries = [(COLUMN_WIDTH, 34), (COLUMN_WIDTH, 22)]
        .into_iter()
        .chain([34, 28, 22, 18, 15, 12].map(|n| (PAGE_WIDTH, n)));
    let (room, characters) = tries.into_iter().find(fits).unwrap_or((PAGE_WIDTH, 22));
    let widths = Wrapped { sheet, characters }.widths();
    let (stubs, columns) = widths.split_at(sheet.stubs.len());
    let parts = sheet.split_columns(columns, (room + GAP).saturating_sub(stubs.iter().sum()));

    let float = if room == COLUMN_WIDTH {
        "table"
    } else {
        "table*"
    };
    let mut floats = Vec::new();
    for part in &parts {
        let (part, mut start) = (
            Wrapped {
                sheet: part,
                characters,
            },
            0,
        );
        while start < part.sheet.rows.len() {
            let is_first = floats.is_empty();
            let caption = |end| caption(sheet, &part.sheet.rows[start..end], is_first);
            let mut lines = part.head_lines();
            let is_on_page = |&row: &usize| {
                lines += part.height(row);
                row == start || lines + width(&caption(row + 1)) * 5 / 4 / room < PAGE_LINES
            };
            let end = start
                + (start..part.sheet.rows.len())
                    .take_while(is_on_page)
                    .count();
            let number = if is_first {
                String::new()
            } else {
                format!(":{}", floats.len() + 1)
            };
            floats.push(format!(
                "\\begin{{{float}}}[tp]\\centering\\small\\setlength{{\\tabcolsep}}{{{}pt}}\n{}\n\\caption{{{}}}\n\\label{{tab:{}:{}{number}}}\n\\end{{{float}}}",
                GAP / 2,
                part.tabular(start..end),
                text(&caption(end)),
                file_stem(experiment),
                sheet.name,
            ));
            start = end;
        }
    }
    format!("{OPENING}{}{CLOSING}", floats.join("\n"))
}

/// The figure's PDF file with its caption.
pub(crate) fn figure(figure: &Figure, experiment: &str) -> String {
    let float = if figure.is_wide { "figure*" } else { "figure" };
    format!(
        "{OPENING}\\begin{{{float}}}[tp]\\centering\n\\includegraphics{{{name}.pdf}}\n\\caption{{{}}}\n\\label{{fig:{}:{name}}}\n\\end{{{float}}}{CLOSING}",
        text(format!("{}. {}", unnumbered(&figure.title), figure.notes).trim_end()),
        file_stem(experiment),
        name = figure.name,
    )
}

pub(crate) fn bibliography(references: &[Reference]) -> String {
    let entry = |reference: &Reference| {
        let (kind, venue) = match (&reference.journal, &reference.booktitle) {
            (Some(journal), _) => ("article", format!("  journal = {{{}}},\n", text(journal))),
            (_, Some(book)) => (
                "inproceedings",
                format!("  booktitle = {{{}}},\n", text(book)),
            ),
            _ => ("misc", String::new()),
        };
        let [author, title] = [&reference.author, &reference.title].map(|field| text(field));
        let (key, year) = (file_stem(&reference.key), reference.year);
        format!(
            "@{kind}{{{key},\n  author = {{{author}}},\n  title = {{{{{title}}}}},\n{venue}  year = {{{year}}}\n}}\n"
        )
    };
    references.iter().map(entry).collect::<Vec<_>>().join("\n")
}

/// A title such as "Table 1: means" would get a second number from `\caption`.
fn unnumbered(title: &str) -> String {
    let is_numbered =
        |(start, _): &(&str, &str)| start.starts_with("Table ") || start.starts_with("Figure ");
    match title
        .trim_end_matches('.')
        .split_once(": ")
        .filter(is_numbered)
    {
        Some((number, rest)) => format!("{}, as in the paper's {number}", capitalised(rest)),
        None => title.trim_end_matches('.').to_owned(),
    }
}

/// The title, the notes on the whole table if this is its first float, and the footnotes of the `rows`.
fn caption(sheet: &Sheet, rows: &[Row], is_first: bool) -> String {
    let entries = rows.iter().flat_map(|row| &row.entries);
    let marks: BTreeSet<_> = entries.flat_map(|entry| entry.marks.split(',')).collect();
    let notes = sheet.notes.iter().filter_map(|note| match &*note.mark {
        "" => is_first.then(|| note.text.clone()),
        mark => marks
            .contains(mark)
            .then(|| format!("({mark})\u{a0}{}", note.text)),
    });
    let title = unnumbered(&sheet.title) + if is_first { "." } else { ", continued." };
    std::iter::once(title)
        .chain(notes)
        .collect::<Vec<_>>()
        .join(" ")
}

/// About the width of a text in points, in the wider of Times and Computer Modern at 9 points.
fn width(text: &str) -> usize {
    let tenths = |c: char| match c {
        ' ' | ',' | '.' | ':' | ';' | '\'' | 'i' | 'l' | 'j' | 'f' | '[' | ']' => 30,
        '(' | ')' | 't' | 'r' | 's' | '-' | 'I' => 37,
        'm' | 'w' | 'M' | 'W' | '%' => 82,
        'a' | 'c' | 'e' | 'o' | '0'..='9' | '–' | '*' | '/' => 47,
        'a'..='z' => 52,
        _ => 72,
    };
    text.chars().map(tenths).sum::<usize>().div_ceil(10)
}

/// A line of a cell, and the command that sets it, if any.
type Line = (String, &'static str);

/// A sheet whose cells are broken into lines of at most so many characters.
struct Wrapped<'a> {
    sheet: &'a Sheet,
    characters: usize,
}

impl Wrapped<'_> {
    fn lines(&self, text: &str, command: &'static str) -> impl Iterator<Item = Line> + use<> {
        let longest_word = text
            .split(' ')
            .map(|word| word.chars().count())
            .max()
            .unwrap_or(0);
        let lines = wrap(text, self.characters.max(longest_word.min(34)));
        lines.into_iter().map(move |line| (line, command))
    }

    fn label(&self, label: &Label) -> Vec<Line> {
        let remarks = label
            .remarks
            .iter()
            .flat_map(|remark| self.lines(remark, "textit"));
        self.lines(&label.text, "").chain(remarks).collect()
    }

    fn entry(&self, entry: &Entry) -> Vec<Line> {
        let spread = self.sheet.spread;
        let marks = if entry.marks.is_empty() {
            String::new()
        } else {
            format!(" ({})", entry.marks)
        };
        let [interval, ratio] = entry.suffixes(spread);
        let printed = Some(entry.comparison()).filter(|text| !text.is_empty());
        let printed = printed
            .map(|printed| format!("({printed})"))
            .unwrap_or_default();
        let value = (
            format!("{}{marks}", entry.text),
            if entry.bold { "textbf" } else { "" },
        );
        let statistics = entry.statistics(spread).to_owned();
        let parts = [
            value,
            (interval, ""),
            (ratio, ""),
            (entry.flag.clone(), "textit"),
            (statistics, ""),
            (printed, ""),
        ];
        parts
            .iter()
            .flat_map(|(text, command)| self.lines(text, command))
            .collect()
    }

    /// The sentence that stands across the table above a row, if its first label is one.
    fn sentence(&self, row: usize, is_first: bool) -> Option<String> {
        let is_shown = self.sheet.has_long_labels && (is_first || !self.sheet.repeats(row, 0));
        is_shown.then(|| self.sheet.rows[row].labels[0].in_full())
    }

    fn stub(&self, level: usize) -> &str {
        match level {
            0 if self.sheet.has_long_labels => "",
            _ => &self.sheet.stubs[level],
        }
    }

    /// A row's labels and entries. A label that repeats the one above is blank, unless `is_first`.
    fn cells(&self, index: usize, is_first: bool) -> Vec<Vec<Line>> {
        let row = &self.sheet.rows[index];
        let label = |(level, label)| match level {
            0 if self.sheet.has_long_labels => Vec::new(),
            _ if self.sheet.repeats(index, level) && !is_first => Vec::new(),
            _ => self.label(label),
        };
        row.labels
            .iter()
            .enumerate()
            .map(label)
            .chain(row.entries.iter().map(|entry| self.entry(entry)))
            .collect()
    }

    fn height(&self, row: usize) -> usize {
        let above = self
            .sentence(row, false)
            .map_or(0, |text| width(&text).div_ceil(PAGE_WIDTH) + 1);
        above
            + self
                .cells(row, false)
                .iter()
                .map(Vec::len)
                .max()
                .unwrap_or(1)
    }

    fn head_lines(&self) -> usize {
        let height = |spans: &Vec<crate::layout::sheet::Span>| {
            spans.iter().map(|span| self.label(span.label).len()).max()
        };
        2 + self.sheet.head().iter().filter_map(height).sum::<usize>()
    }

    /// Of the stubs and then the columns, each with the gap after it.
    fn widths(&self) -> Vec<usize> {
        let widest = |lines: &[Line]| {
            let width = |(line, command): &Line| {
                width(line) * if command.is_empty() { 100 } else { 114 } / 100
            };
            lines.iter().map(width).max().unwrap_or(0) + GAP
        };
        let stubs = self.sheet.stubs.len();
        let mut widths: Vec<_> = (0..stubs)
            .map(|level| width(self.stub(level)) + GAP)
            .collect();
        widths.resize(stubs + self.sheet.columns.len(), GAP);
        for row in 0..self.sheet.rows.len() {
            for (width, lines) in widths.iter_mut().zip(self.cells(row, false)) {
                *width = widest(&lines).max(*width);
            }
        }
        for span in self.sheet.head().iter().rev().flatten() {
            let spanned = &mut widths[stubs + span.first..][..span.width];
            spanned[span.width - 1] +=
                widest(&self.label(span.label)).saturating_sub(spanned.iter().sum());
        }
        widths
    }

    fn tabular(&self, rows: std::ops::Range<usize>) -> String {
        let sheet = self.sheet;
        let columns = sheet
            .columns
            .iter()
            .map(|column| if column.prose { 'l' } else { 'r' });
        let alignments: Vec<_> = sheet.stubs.iter().map(|_| 'l').chain(columns).collect();
        let mut lines = vec![format!(
            "\\begin{{tabular}}{{@{{}}{}@{{}}}}\n\\toprule",
            String::from_iter(&alignments)
        )];
        let levels = sheet.head();
        for (level, spans) in levels.iter().enumerate() {
            let is_last = level + 1 == levels.len();
            let stubs =
                (0..sheet.stubs.len()).map(|stub| text(if is_last { self.stub(stub) } else { "" }));
            let headings = spans.iter().map(|span| {
                if is_last {
                    stack(
                        &self.label(span.label),
                        alignments[sheet.stubs.len() + span.first],
                        'b',
                    )
                } else {
                    format!(
                        r"\multicolumn{{{}}}{{c}}{{{}}}",
                        span.width,
                        stack(&self.label(span.label), 'c', 'b')
                    )
                }
            });
            lines.push(stubs.chain(headings).collect::<Vec<_>>().join(" & ") + r" \\");
            for span in spans.iter().filter(|_| !is_last) {
                let before = sheet.stubs.len() + span.first;
                lines.push(format!(
                    r"\cmidrule(lr){{{}-{}}}",
                    before + 1,
                    before + span.width
                ));
            }
        }
        for row in rows.clone() {
            let is_first = row == rows.start;
            lines.extend((is_first || sheet.opens_block(row)).then(|| r"\midrule".to_owned()));
            if let Some(sentence) = self.sentence(row, is_first) {
                let (columns, sentence) = (alignments.len(), text(&sentence));
                lines.push(format!(
                    r"\multicolumn{{{columns}}}{{@{{}}p{{\textwidth}}@{{}}}}{{{sentence}}} \\"
                ));
            }
            let cells = self.cells(row, is_first);
            let mut texts: Vec<_> = cells
                .iter()
                .zip(&alignments)
                .map(|(lines, &side)| stack(lines, side, 't'))
                .collect();
            // A block's label hangs beside its later rows, where they have room for it.
            let own_height = cells[1..].iter().map(Vec::len).max().unwrap_or(1);
            let below = (row + 1..rows.end).take_while(|&below| sheet.repeats(below, 0));
            if cells[0].len() > own_height
                && own_height + below.map(|row| self.height(row)).sum::<usize>() >= cells[0].len()
            {
                texts[0] = format!(r"\smash{{{}}}", texts[0]);
            }
            let space = if own_height > 1 && row + 1 < rows.end {
                "[2pt]"
            } else {
                ""
            };
            lines.push(texts.join(" & ") + r" \\" + space);
        }
        lines.join("\n") + "\n\\bottomrule\n\\end{tabular}"
    }
}

/// The lines above each other, set to one `side`, with the top or the bottom one on the row's line.
fn stack(lines: &[Line], side: char, anchor: char) -> String {
    let set = |(line, command): &Line| match *command {
        "" => text(line),
        _ => format!(r"\{command}{{{}}}", text(line)),
    };
    match lines {
        [] => String::new(),
        [line] => set(line),
        _ => format!(
            r"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{}\end{{tabular}}",
            lines.iter().map(set).collect::<Vec<_>>().join(r"\\ ")
        ),
    }
}
