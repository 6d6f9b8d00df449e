//! Sheets as GitHub's Markdown.

use crate::layout::escape::{markdown as text, plain};
use crate::layout::figure::Figure;
use crate::layout::report::Report;
use crate::layout::sheet::{Entry, Label, Sheet};
use crate::layout::summary::Summary;

pub(crate) fn sheet(sheet: &Sheet) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let headings = sheet.columns.iter().enumerate().map(|(index, column)| {
        // Markdown has one row of headings, so remarks come only with a label's first column.
        let opens = |level: usize| {
            index == 0 || sheet.columns[index - 1].labels[..=level] != column.labels[..=level]
        };
        let part = |(level, label): (usize, &Label)| {
            text(&if opens(level) {
                label.in_full()
            } else {
                label.text.clone()
            })
        };
        column
            .labels
            .iter()
            .enumerate()
            .map(part)
            .collect::<Vec<_>>()
            .join(": ")
    });
    let alignments = sheet
        .columns
        .iter()
        .map(|column| if column.prose { ":--" } else { "--:" });
    let mut lines = vec![
        format!("## {}\n", text(&sheet.title)),
        line(
            sheet
                .stubs
                .iter()
                .map(|stub| text(stub))
                .chain(headings)
                .collect(),
        ),
        line(
            sheet
                .stubs
                .iter()
                .map(|_| ":--")
                .chain(alignments)
                .map(str::to_owned)
                .collect(),
        ),
    ];
    for (index, row) in sheet.rows.iter().enumerate() {
        let label = |(level, label): (usize, &Label)| {
            if sheet.repeats(index, level) {
                String::new()
            } else {
                text(&label.in_full())
            }
        };
        let entries = row.entries.iter().map(|cell| entry(cell, sheet.spread));
        lines.push(line(
            row.labels
                .iter()
                .enumerate()
                .map(label)
                .chain(entries)
                .collect(),
        ));
    }
    for note in &sheet.notes {
        let mark = if note.mark.is_empty() {
            String::new()
        } else {
            format!("<sup>{}</sup> ", note.mark)
        };
        lines.push(format!("\n{mark}{}", text(&note.text)));
    }
    lines.join("\n") + "\n"
}

fn entry(entry: &Entry, spread: bool) -> String {
    let around = |before: &str, inner: &str, after: &str| {
        if inner.is_empty() {
            String::new()
        } else {
            format!("{before}{}{after}", text(inner))
        }
    };
    let [interval, ratio] = entry.suffixes(spread);
    let stars = if entry.bold { "**" } else { "" };
    [
        around(stars, &entry.text, stars),
        around("<sup>", &entry.marks, "</sup>"),
        around(" ", &interval, ""),
        around(", ", &ratio, ""),
        around(" *", &entry.flag, "*"),
        around("; ", entry.statistics(spread), ""),
        around(" (", &entry.comparison(), ")"),
    ]
    .concat()
}

pub(crate) fn summary(summary: &Summary) -> String {
    let mut blocks = vec!["## Scorecard\n".to_owned()];
    blocks.extend(summary.picture.iter().map(figure));
    blocks.extend(
        summary
            .headlines
            .iter()
            .map(|headline| format!("**{}**\n", text(headline))),
    );
    for paper in &summary.papers {
        blocks.push(format!(
            "**{}** {}\n",
            text(&paper.headline),
            text(&paper.sentence)
        ));
    }
    for list in &summary.lists {
        let items: Vec<_> = list
            .items
            .iter()
            .map(|item| format!("- {}\n", text(item)))
            .collect();
        blocks.push(format!("## {}\n\n{}", list.title, items.concat()));
    }
    blocks.push(sheet(&summary.counts));
    blocks.join("\n")
}

/// A link to the figure's file, and its caption.
fn figure(figure: &Figure) -> String {
    let title = text(figure.title.trim_end_matches('.'));
    let caption = format!("*{title}.* {}", text(&figure.notes));
    format!(
        "![{title}]({}.svg)\n\n{}\n",
        figure.name,
        caption.trim_end()
    )
}

/// The whole report, with its plots as links to their files.
pub(crate) fn report(report: &Report) -> String {
    let mut blocks = vec![format!("# {}\n", text(&report.title))];
    blocks.extend(
        report
            .description
            .iter()
            .chain(&report.warnings)
            .map(|paragraph| text(paragraph) + "\n"),
    );
    blocks.extend(report.summary.iter().map(summary));
    blocks.extend(report.sheets.iter().map(sheet));
    if !report.figures.is_empty() {
        blocks.push("## Plots\n".into());
        blocks.extend(report.figures.iter().map(figure));
    }
    blocks.push(sheet(&report.benchmarks));
    blocks.push("## How to repeat this\n".into());
    blocks.extend(
        report
            .command
            .iter()
            .map(|command| format!("    {}\n", plain(command))),
    );
    blocks.push(text(&report.provenance) + "\n");
    if !report.references.is_empty() {
        let items: Vec<_> = report
            .references
            .iter()
            .map(|item| format!("- {}\n", text(item)))
            .collect();
        blocks.push(format!(
            "## References\n\n{}\nreferences.bib has them for BibTeX.\n",
            items.concat()
        ));
    }
    blocks.join("\n")
}
