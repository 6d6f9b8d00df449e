//! Sheets as LaTeX. A file compiles alone, and can as well be `\input` into a document.

use crate::layout::escape::latex as text;
use crate::layout::sheet::{Entry, Label, Sheet};
use crate::layout::wrap::wrap;

/// `\@nodocument` is `\relax` once a document has begun.
const OPENING: &str = r"% Compiles alone. To \input it, load the packages booktabs and graphicx.
\def\halfwaybegin{\documentclass{article}\usepackage[margin=2cm]{geometry}\usepackage{booktabs,graphicx}\pagestyle{empty}\begin{document}}
\def\halfwayend{\end{document}}
\expandafter\ifx\csname @nodocument\endcsname\relax\def\halfwaybegin{}\def\halfwayend{}\fi
\halfwaybegin
";
/// About how many characters fit across a page, and how many lines down it.
const PAGE_WIDTH: usize = 150;
const PAGE_LINES: usize = 52;
const LABEL_WIDTH: usize = 28;
const PROSE_WIDTH: usize = 34;

pub(crate) fn sheet(sheet: &Sheet) -> String {
    let widths: Vec<_> = (0..sheet.columns.len())
        .map(|column| column_width(sheet, column) + 2)
        .collect();
    let has_prose = sheet.columns.iter().any(|column| column.prose);
    let room = if has_prose {
        usize::MAX
    } else {
        PAGE_WIDTH - 14 * sheet.stubs.len()
    };
    let parts: Vec<_> = sheet
        .split_columns(&widths, room)
        .iter()
        .flat_map(tabulars)
        .collect();

    let mut lines = vec![OPENING.to_owned()];
    for (index, tabular) in parts.iter().enumerate() {
        lines.push(r"\begin{table}[!htbp]\centering\small".into());
        lines.push(match index {
            // A title that has its own number would get a second from \caption.
            0 if sheet.title.starts_with("Table ") => {
                format!(r"{}\par\smallskip", text(&sheet.title))
            }
            0 => format!(
                r"\caption{{{}}}\label{{tab:{}}}\smallskip",
                text(&sheet.title),
                sheet.name
            ),
            _ => format!(r"{} (continued)\par\smallskip", text(&sheet.title)),
        });
        lines.push(r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%".into());
        lines.push(format!("{tabular}}}"));
        if index + 1 == parts.len() && !sheet.notes.is_empty() {
            lines.push(
                r"\par\smallskip\begin{minipage}{\linewidth}\footnotesize\raggedright".into(),
            );
            lines.extend(
                sheet
                    .notes
                    .iter()
                    .map(|note| format!(r"{}{}\par", superscript(&note.mark), text(&note.text))),
            );
            lines.push(r"\end{minipage}".into());
        }
        lines.push(r"\end{table}".into());
        // LaTeX holds only so many floats that wait for a page.
        lines.extend((index % 10 == 9).then(|| r"\clearpage".to_owned()));
    }
    lines.join("\n") + "\n\\halfwayend\n"
}

fn column_width(sheet: &Sheet, column: usize) -> usize {
    let entries = sheet.rows.iter().map(|row| &row.entries[column]);
    let texts = entries.flat_map(|entry| {
        small_print(entry, sheet.spread)
            .into_iter()
            .chain([entry.text.clone() + &entry.suffixes(sheet.spread).concat()])
    });
    let heading = sheet.columns[column]
        .labels
        .last()
        .map(|label| label.text.clone());
    texts
        .chain(heading)
        .map(|text| text.chars().count())
        .max()
        .unwrap_or(0)
}

/// One `tabular` for each page of rows.
fn tabulars(sheet: &Sheet) -> Vec<String> {
    let mut pages: Vec<Vec<String>> = Vec::new();
    let mut used = PAGE_LINES;
    for (index, row) in sheet.rows.iter().enumerate() {
        let entries = row.entries.iter().zip(&sheet.columns);
        let entries: Vec<_> = entries
            .map(|(cell, column)| (entry(cell, column.prose, sheet.spread), column.prose))
            .collect();
        let height = entries
            .iter()
            .map(|(lines, _)| lines.len())
            .max()
            .unwrap_or(1);
        let own_labels = row
            .labels
            .iter()
            .enumerate()
            .filter(|&(level, _)| !sheet.repeats(index, level));
        let tallest = own_labels.map(|(_, name)| label(name).len()).max();
        let lines_used = tallest
            .filter(|_| sheet.has_long_labels)
            .unwrap_or(0)
            .max(height);
        let opens_page = used + lines_used > PAGE_LINES;
        if opens_page {
            pages.push(Vec::new());
            used = 0;
        }
        used += lines_used;
        let labels = row.labels.iter().enumerate().map(|(level, name)| {
            if sheet.repeats(index, level) && !opens_page {
                return String::new();
            }
            // A block's label hangs beside its later rows, where they have room for it.
            let lines = label(name);
            let below = (index + 1..sheet.rows.len()).take_while(|&row| sheet.repeats(row, level));
            let hangs = lines.len() > 1 && below.count() + height >= lines.len();
            if hangs {
                format!(r"\smash{{{}}}", stack(&lines, 'l'))
            } else {
                stack(&lines, 'l')
            }
        });
        let entries = entries
            .iter()
            .map(|(lines, prose)| stack(lines, if *prose { 'l' } else { 'r' }));
        let rule = if sheet.opens_block(index) && !opens_page {
            "\\midrule\n"
        } else {
            ""
        };
        let gap = if height > 1 {
            r" \addlinespace[2pt]"
        } else {
            ""
        };
        let line = format!(
            r"{rule}{} \\{gap}",
            labels.chain(entries).collect::<Vec<_>>().join(" & ")
        );
        pages
            .last_mut()
            .into_iter()
            .for_each(|page| page.push(line.clone()));
    }
    let alignments: String = sheet
        .columns
        .iter()
        .map(|column| if column.prose { 'l' } else { 'r' })
        .collect();
    let opening = format!(
        "\\begin{{tabular}}{{{}{alignments}}}\n\\toprule\n{}",
        "l".repeat(sheet.stubs.len()),
        head(sheet)
    );
    pages
        .iter()
        .map(|rows| {
            format!(
                "{opening}\n\\midrule\n{}\n\\bottomrule\n\\end{{tabular}}",
                rows.join("\n")
            )
        })
        .collect()
}

fn head(sheet: &Sheet) -> String {
    let levels = sheet.head();
    let mut lines = Vec::new();
    for (level, spans) in levels.iter().enumerate() {
        let last = level + 1 == levels.len();
        let stubs = sheet
            .stubs
            .iter()
            .map(|stub| if last { text(stub) } else { String::new() });
        let headings = spans
            .iter()
            .map(|span| match (last, sheet.columns[span.first].prose) {
                (true, prose) => stack(&label(span.label), if prose { 'l' } else { 'r' }),
                (false, _) => format!(
                    r"\multicolumn{{{}}}{{c}}{{{}}}",
                    span.width,
                    stack(&label(span.label), 'c')
                ),
            });
        lines.push(stubs.chain(headings).collect::<Vec<_>>().join(" & ") + r" \\");
        if !last {
            let rules = spans
                .iter()
                .map(|span| (sheet.stubs.len() + span.first, span.width));
            lines.extend(rules.map(|(before, width)| {
                format!(r"\cmidrule(lr){{{}-{}}}", before + 1, before + width)
            }));
        }
    }
    lines.join("\n")
}

fn label(label: &Label) -> Vec<String> {
    let remarks = label
        .remarks
        .iter()
        .flat_map(|remark| wrap(remark, LABEL_WIDTH));
    wrap(&label.text, LABEL_WIDTH)
        .iter()
        .map(|line| text(line))
        .chain(remarks.map(|line| small(&line)))
        .collect()
}

fn entry(entry: &Entry, prose: bool, spread: bool) -> Vec<String> {
    let lines = if prose {
        wrap(&entry.text, PROSE_WIDTH)
    } else {
        vec![entry.text.clone()]
    };
    let set = |line: &String| {
        if entry.bold {
            format!(r"\textbf{{{}}}", text(line))
        } else {
            text(line)
        }
    };
    let mut lines: Vec<_> = lines.iter().map(set).collect();
    if let Some(last) = lines.last_mut() {
        *last += &superscript(&entry.marks);
        for suffix in entry
            .suffixes(spread)
            .iter()
            .filter(|suffix| !suffix.is_empty())
        {
            last.push(' ');
            *last += &small(suffix);
        }
    }
    lines.extend(small_print(entry, spread).iter().map(|line| small(line)));
    lines
}

fn small_print(entry: &Entry, spread: bool) -> Vec<String> {
    let lines = [
        entry.flag.clone(),
        entry.statistics(spread).to_owned(),
        entry.comparison(),
    ];
    lines.into_iter().filter(|line| !line.is_empty()).collect()
}

fn small(line: &str) -> String {
    format!(r"{{\scriptsize {}}}", text(line))
}

fn superscript(mark: &str) -> String {
    if mark.is_empty() {
        String::new()
    } else {
        format!(r"\textsuperscript{{{mark}}}")
    }
}

fn stack(lines: &[String], alignment: char) -> String {
    match lines {
        [] => String::new(),
        [line] => line.clone(),
        _ => format!(
            r"\begin{{tabular}}[t]{{@{{}}{alignment}@{{}}}}{}\end{{tabular}}",
            lines.join(r"\\[-1pt]")
        ),
    }
}
