//! From an experiment's runs to all its files, and from several reports to one page.

use std::cmp::Reverse;
use std::io;
use std::path::Path;

use crate::analysis::results::{Results, sort_and_share_optima};
use crate::analysis::{claims, scorecard};
use crate::layout::comparison::Comparison;
use crate::layout::defaults;
use crate::layout::stems::Stems;
use crate::layout::summary::Summary;
use crate::layout::table::Table;
use crate::layout::wrap::wrap;
use crate::output::files::{replace, replace_listed, replace_text};
use crate::output::terminal::Terminal;
use crate::output::{csv, html, latex, markdown};
use crate::{Manifest, Report, Run};

/// The overview leaves plots to the experiments' own pages to stay below this many bytes.
const OVERVIEW_SIZE: usize = 980_000;

impl Report {
    /// Writes `runs.csv`, `summary.csv`, the tables, the plots and `report.html` into `folder`.
    /// `manifest.json` is the caller's to write.
    ///
    /// The runs may come in any order, which `runs.csv` keeps only among those of one instance.
    ///
    /// # Errors
    /// If a file cannot be written; the message names it. If a run's benchmark or algorithm is not
    /// in the manifest.
    pub fn write(folder: &Path, manifest: &Manifest, mut runs: Vec<Run>) -> io::Result<Self> {
        let known = |run: &Run| {
            (run.benchmark as usize) < manifest.benchmarks.len()
                && (run.algorithm as usize) < manifest.algorithms.len()
        };
        if !runs.iter().all(known) {
            let cause = "a run's benchmark or algorithm is not in the manifest";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        sort_and_share_optima(&mut runs);
        let results = Results::new(manifest, &runs);
        replace(folder, "runs.csv", |out| csv::runs(out, manifest, &runs))?;
        replace(folder, "summary.csv", |out| csv::summary(out, &results))?;

        let specs = match manifest.report.tables.as_slice() {
            [] => defaults::tables(&results),
            specs => specs.to_vec(),
        };
        let mut tables: Vec<_> = specs
            .iter()
            .filter_map(|spec| Table::new(&results, spec))
            .collect();
        let comparisons = manifest.report.comparisons.iter();
        let mut comparisons: Vec<_> = comparisons
            .filter_map(|spec| Comparison::new(&results, spec))
            .collect();
        let mut stems = Stems::except(
            &[
                &["report", "readme", "scorecard", "failures"],
                &crate::layout::claims::NAMES[..],
            ]
            .concat(),
        );
        let sheets = tables.iter_mut().map(|table| &mut table.sheet);
        for sheet in sheets.chain(comparisons.iter_mut().map(|each| &mut each.sheet)) {
            sheet.name = stems.take(&sheet.name);
        }
        replace(folder, "cells.csv", |out| {
            csv::cells(out, &results, &tables)
        })?;

        let rulings = claims::judge(&results);
        let mut files = Vec::new();
        if !rulings.is_empty() {
            let mut bytes = Vec::new();
            csv::claims(&mut bytes, &rulings)?;
            files.push(("claims.csv".into(), bytes));
        }
        if !comparisons.is_empty() {
            let mut bytes = Vec::new();
            csv::comparisons(&mut bytes, &results, &comparisons)?;
            files.push(("comparisons.csv".into(), bytes));
        }
        let report = Self::new(&results, tables, comparisons, rulings);
        report.write_pages(folder, files)?;
        Ok(report)
    }

    /// `files` are further ones that the next report may not have.
    fn write_pages(&self, folder: &Path, mut files: Vec<(String, Vec<u8>)>) -> io::Result<()> {
        for sheet in &self.sheets {
            files.push((format!("{}.md", sheet.name), markdown::sheet(sheet).into()));
            files.push((format!("{}.tex", sheet.name), latex::sheet(sheet).into()));
        }
        for figure in &self.figures {
            files.push((format!("{}.svg", figure.name), figure.svg.clone().into()));
            files.push((format!("{}.pdf", figure.name), figure.pdf.clone()));
        }
        replace_listed(folder, &files)?;
        replace_text(folder, "report.md", &markdown::report(self))?;
        let page = html::page(
            &self.title,
            self.summary.as_ref(),
            &[self],
            &[self.figures.len()],
        )?;
        replace_text(folder, "report.html", &page)
    }

    /// The tables and claims for a terminal of `width` columns, with ANSI styles if `colour`.
    pub fn to_terminal(&self, width: usize, colour: bool) -> String {
        let terminal = Terminal { width, colour };
        let mut blocks = vec![terminal.heading(&format!("== {} ==", self.title))];
        blocks.extend(self.sheets.iter().map(|sheet| terminal.sheet(sheet)));
        blocks.extend(
            self.warnings
                .iter()
                .map(|warning| wrap(warning, width.max(20)).join("\n") + "\n"),
        );
        blocks.join("\n")
    }
}

/// Writes one `report.html` of several experiments into `folder`, and the scorecard as Markdown and
/// CSV. Returns the scorecard as text for a terminal: a sentence and a bar for each paper, and the
/// new findings.
///
/// # Errors
/// If a file cannot be written; the message names it.
pub fn write_overview(folder: &Path, reports: &[Report]) -> io::Result<String> {
    let mut reports: Vec<_> = reports.iter().collect();
    reports.sort_by_key(|report| Reverse(report.score.cells.len()));
    let papers = scorecard::by_paper(reports.iter().map(|report| &report.score));
    let place = |report: &&Report| {
        papers
            .iter()
            .position(|paper| paper.paper == report.score.paper)
    };
    reports.sort_by_key(|report| place(report).unwrap_or(papers.len()));

    let summary = Summary::of(&papers);
    replace(folder, "scorecard.csv", |out| csv::scorecard(out, &papers))?;
    replace_text(
        folder,
        "scorecard.md",
        &summary.as_ref().map(markdown::summary).unwrap_or_default(),
    )?;

    let title = "Bidirectional heuristic search, reproduced";
    let page = |shown: &[usize]| html::page(title, summary.as_ref(), &reports, shown);
    let room = OVERVIEW_SIZE.saturating_sub(page(&vec![0; reports.len()])?.len());
    replace_text(folder, "report.html", &page(&share_out(room, &reports))?)?;
    let terminal = Terminal {
        width: 100,
        colour: false,
    };
    Ok(summary
        .map(|summary| terminal.summary(&summary))
        .unwrap_or_default())
}

/// How many of each report's plots fit in `room` bytes, when the reports take turns.
fn share_out(mut room: usize, reports: &[&Report]) -> Vec<usize> {
    const MARKUP: usize = 64;
    let mut shown = vec![0; reports.len()];
    for turn in 0..reports
        .iter()
        .map(|report| report.figures.len())
        .max()
        .unwrap_or(0)
    {
        for (report, shown) in reports.iter().zip(&mut shown) {
            if let Some(figure) = report.figures.get(turn).filter(|_| *shown == turn)
                && let Some(left) = room.checked_sub(figure.svg.len() + figure.title.len() + MARKUP)
            {
                (room, *shown) = (left, turn + 1);
            }
        }
    }
    shown
}
