//! The self-contained page, of one experiment or of several.

use std::io;

use minijinja::value::Serde;
use minijinja::{Environment, Value, context};
use serde::Serialize;

use crate::layout::escape::file_stem;
use crate::layout::figure::Figure;
use crate::layout::report::Report;
use crate::layout::sheet::{Sheet, Span};
use crate::layout::summary::Summary;

/// One `<table>`, with what the template cannot work out.
#[derive(Serialize)]
struct Grid<'a> {
    sheet: &'a Sheet,
    head: Vec<Vec<Span<'a>>>,
    /// By row and level, how many rows a label spans; 0 under another's span.
    row_spans: Vec<Vec<usize>>,
    /// By column, its classes.
    classes: Vec<&'static str>,
    /// By column, the characters kept for ratios, so that the values before them line up.
    ratio_widths: Vec<usize>,
}

impl<'a> From<&'a Sheet> for Grid<'a> {
    fn from(sheet: &'a Sheet) -> Self {
        let rows = sheet.rows.len();
        let span = |row: usize, level: usize| {
            let repeats = (row + 1..rows).take_while(|&below| sheet.repeats(below, level));
            if sheet.repeats(row, level) {
                0
            } else {
                1 + repeats.count()
            }
        };
        let class = |index: usize| {
            let column = &sheet.columns[index];
            let opens = column.labels.len() > 1
                && (index == 0 || sheet.columns[index - 1].labels[0] != column.labels[0]);
            if column.prose {
                "prose"
            } else if opens {
                "opens"
            } else {
                ""
            }
        };
        let ratio_width = |column: usize| {
            let ratios = sheet
                .rows
                .iter()
                .map(|row| row.entries[column].ratio.chars().count());
            ratios.max().unwrap_or(0)
        };
        Self {
            sheet,
            head: sheet.head(),
            row_spans: (0..rows)
                .map(|row| {
                    (0..sheet.stubs.len())
                        .map(|level| span(row, level))
                        .collect()
                })
                .collect(),
            classes: (0..sheet.columns.len()).map(class).collect(),
            ratio_widths: (0..sheet.columns.len()).map(ratio_width).collect(),
        }
    }
}

/// About how many characters of small print fit across a wide window.
const PAGE_WIDTH: usize = 195;

/// A sheet as one [`Grid`], or as several below each other if it is too wide for a window.
fn view(sheet: &Sheet) -> Value {
    let width = |column: usize| {
        let entries = sheet.rows.iter().map(|row| &row.entries[column]);
        let widths = entries.map(|entry| {
            let figures = entry.text.chars().count() + entry.ratio.chars().count();
            entry.comparison().chars().count().max(figures * 5 / 4)
        });
        widths.max().unwrap_or(0) + 3
    };
    let widths: Vec<_> = (0..sheet.columns.len()).map(width).collect();
    let has_prose = sheet.columns.iter().any(|column| column.prose);
    let room = if has_prose {
        usize::MAX
    } else {
        PAGE_WIDTH - 18 * sheet.stubs.len()
    };
    let parts = sheet.split_columns(&widths, room);
    let mut entries = sheet.rows.iter().flat_map(|row| &row.entries);
    context! {
        sheet => Serde(sheet),
        has_spread => entries.any(|entry| !entry.statistics.is_empty()),
        grids => Serde(parts.iter().map(Grid::from).collect::<Vec<_>>()),
    }
}

#[derive(Serialize)]
struct Section<'a> {
    anchor: String,
    name: &'a str,
    title: &'a str,
    paper: Option<&'a str>,
    description: Option<&'a str>,
    warnings: &'a [String],
    sheets: Vec<Value>,
    figures: Vec<&'a Figure>,
    left_out: usize,
    benchmarks: Value,
    command: Option<&'a str>,
    provenance: &'a str,
    references: &'a [String],
    config: &'a str,
}

/// The page, with as many of each report's first plots as `shown` says.
pub(crate) fn page(
    title: &str,
    summary: Option<&Summary>,
    reports: &[&Report],
    shown: &[usize],
) -> io::Result<String> {
    let sections = reports.iter().enumerate().map(|(index, report)| Section {
        anchor: format!("{}-{}", index + 1, file_stem(&report.name)),
        name: &report.folder,
        title: &report.title,
        paper: report.paper.as_deref(),
        description: report.description.as_deref(),
        warnings: &report.warnings,
        sheets: report.sheets.iter().map(view).collect(),
        figures: report.figures.iter().take(shown[index]).collect(),
        left_out: report.figures.len() - shown[index],
        benchmarks: view(&report.benchmarks),
        command: report.command.as_deref(),
        provenance: &report.provenance,
        references: &report.references,
        config: &report.config,
    });
    let values = context! {
        title => title,
        style => include_str!("report.css"),
        summary => Serde(summary),
        counts => summary.map(|summary| view(&summary.counts)),
        sections => Serde(sections.collect::<Vec<_>>()),
    };
    // The name's extension turns on escaping.
    Environment::new()
        .render_named_str("report.html", include_str!("report.html"), values)
        .map_err(io::Error::other)
}
