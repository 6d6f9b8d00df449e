//! The self-contained page, of one experiment or of several.

use std::io;

use minijinja::value::Serde;
use minijinja::{Environment, context};
use serde::Serialize;

use super::escape::file_stem;
use crate::report::{Figure, Report};
use crate::sheet::{Sheet, Span};

/// A sheet with what the template cannot work out.
#[derive(Serialize)]
struct SheetView<'a> {
    sheet: &'a Sheet,
    head: Vec<Vec<Span<'a>>>,
    /// By row and level, how many rows a label spans; 0 under another's span.
    row_spans: Vec<Vec<usize>>,
    /// By column, its classes.
    classes: Vec<&'static str>,
    /// By column, the characters kept for ratios, so that the values before them line up.
    ratio_widths: Vec<usize>,
    has_spread: bool,
}

impl<'a> From<&'a Sheet> for SheetView<'a> {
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
            has_spread: sheet
                .rows
                .iter()
                .flat_map(|row| &row.entries)
                .any(|entry| !entry.median.is_empty()),
        }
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
    sheets: Vec<SheetView<'a>>,
    figures: Vec<&'a Figure>,
    left_out: usize,
    benchmarks: SheetView<'a>,
    provenance: &'a str,
    config: &'a str,
}

/// The page, with as many of each report's first plots as `shown` says.
pub(crate) fn page(
    title: &str,
    scorecard: Option<&Sheet>,
    reports: &[Report],
    shown: &[usize],
) -> io::Result<String> {
    let sections = reports.iter().enumerate().map(|(index, report)| Section {
        anchor: format!("{}-{}", index + 1, file_stem(&report.name)),
        name: &report.name,
        title: &report.title,
        paper: report.paper.as_deref(),
        description: report.description.as_deref(),
        warnings: &report.warnings,
        sheets: report.sheets().map(SheetView::from).collect(),
        figures: report.figures.iter().take(shown[index]).collect(),
        left_out: report.figures.len() - shown[index],
        benchmarks: (&report.benchmarks).into(),
        provenance: &report.provenance,
        config: &report.config,
    });
    let values = context! {
        title => title,
        style => include_str!("report.css"),
        scorecard => Serde(scorecard.map(SheetView::from)),
        sections => Serde(sections.collect::<Vec<_>>()),
    };
    // The name's extension turns on escaping.
    Environment::new()
        .render_named_str("report.html", include_str!("report.html"), values)
        .map_err(io::Error::other)
}
