//! One page and one scorecard for several experiments.

use std::cmp::Reverse;
use std::io;
use std::path::Path;

use super::folder::OutputFolder;
use super::terminal::Terminal;
use super::write::start_of;
use super::{csv, html, markdown, pdf};
use crate::Report;
use crate::analysis::scorecard;
use crate::layout::summary::Summary;

/// The overview leaves plots to the experiments' own pages to stay below this many bytes.
const OVERVIEW_SIZE: usize = 980_000;

const FILES: [&str; 5] = [
    "scorecard.csv",
    "scorecard.md",
    "scorecard.svg",
    "scorecard.pdf",
    "report.html",
];

/// Checks, before any work, that [`write_overview`] may write to `folder`.
///
/// # Errors
/// If the folder has a file that would be replaced, and halfway has written no overview there.
pub fn check_overview_folder(folder: &Path) -> io::Result<()> {
    open(folder).map(drop)
}

fn open(folder: &Path) -> io::Result<OutputFolder> {
    let mut files = OutputFolder::open(folder, "overview")?;
    // Releases up to 0.1 kept no list of these files.
    if start_of(&folder.join("scorecard.csv"))
        .starts_with("paper,equal,close,different,new,not_comparable,claims_hold,")
    {
        files.adopt([]);
    }
    files.check(FILES)?;
    Ok(files)
}

/// Writes one `report.html` of several experiments into `folder`, and the scorecard as Markdown and
/// CSV. Returns the scorecard as text for a terminal, and where any file was set aside.
///
/// # Errors
/// As for [`check_overview_folder`]. If a file cannot be written; the message names it.
pub fn write_overview(folder: &Path, reports: &[Report]) -> io::Result<String> {
    let mut files = open(folder)?;
    let mut reports = with_copies_apart(reports);
    reports.sort_by_key(|report| Reverse(report.score.cells.len()));
    let papers = scorecard::by_paper(reports.iter().map(|report| &report.score));
    let place = |report: &Report| (papers.iter()).position(|each| each.paper == report.score.paper);
    reports.sort_by_key(|report| place(report).unwrap_or(papers.len()));
    let reports: Vec<_> = reports.iter().collect();

    let summary = Summary::of(&papers);
    files.write("scorecard.csv", |out| csv::scorecard(out, &papers))?;
    let text = summary.as_ref().map(markdown::summary).unwrap_or_default();
    files.write("scorecard.md", |out| out.write_all(text.as_bytes()))?;

    if let Some(picture) = summary
        .as_ref()
        .and_then(|summary| summary.picture.as_ref())
    {
        files.write("scorecard.svg", |out| out.write_all(picture.svg.as_bytes()))?;
        files.write("scorecard.pdf", |out| out.write_all(&pdf::of(picture)?))?;
    }

    let title = "Bidirectional heuristic search, reproduced";
    let page = |shown: &[usize]| html::page(title, summary.as_ref(), &reports, shown);
    let room = OVERVIEW_SIZE.saturating_sub(page(&vec![0; reports.len()])?.len());
    let page = page(&plots_that_fit(room, &reports))?;
    files.write("report.html", |out| out.write_all(page.as_bytes()))?;
    let terminal = Terminal {
        width: 100,
        colour: false,
    };
    let mut text = summary
        .map(|summary| terminal.summary(&summary))
        .unwrap_or_default();
    text.extend(files.finish()?.map(|line| format!("note: {line}\n")));
    Ok(text)
}

/// The reports, with each copy of an experiment scored under the name of its own folder, so that
/// no claim counts twice and no copy's verdict replaces the original's.
fn with_copies_apart(reports: &[Report]) -> Vec<Report> {
    let mut reports = reports.to_vec();
    reports.sort_by_key(|report| report.folder != report.name);
    for index in 1..reports.len() {
        let (earlier, later) = reports.split_at_mut(index);
        let report = &mut later[0];
        let is_original = |other: &Report| {
            other.name == report.name
                || (other.score.paper == report.score.paper && other.title == report.title)
        };
        if earlier.iter().any(is_original) {
            report.title = format!("{} (in {})", report.title, report.folder);
            report.score.paper = format!("{} (in {})", report.score.paper, report.folder);
        }
    }
    reports
}

/// How many of each report's plots fit in `room` bytes, when the reports take turns.
fn plots_that_fit(mut room: usize, reports: &[&Report]) -> Vec<usize> {
    const MARKUP: usize = 64;
    let mut shown = vec![0; reports.len()];
    let most = reports.iter().map(|report| report.figures.len()).max();
    for turn in 0..most.unwrap_or(0) {
        for (report, shown) in reports.iter().zip(&mut shown) {
            if let Some(figure) = report.figures.get(turn).filter(|_| *shown == turn)
                && let Some(left) = room.checked_sub(
                    figure.svg.len() + figure.title.len() + figure.notes.len() + MARKUP,
                )
            {
                (room, *shown) = (left, turn + 1);
            }
        }
    }
    shown
}
