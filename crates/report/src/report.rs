//! From an experiment's runs to all its files.

use std::io;
use std::path::Path;

use serde::Serialize;

use crate::files::{Stems, replace, replace_listed, replace_text};
use crate::number::{Unit, counted};
use crate::render::terminal::Terminal;
use crate::render::{csv, html, latex, markdown, wrap};
use crate::results::{Results, prepare};
use crate::scorecard::{self, Score};
use crate::sheet::Sheet;
use crate::spec::defaults;
use crate::table::Table;
use crate::{Manifest, Run, Status, appendix, claims, plot, printed};

/// The overview leaves plots to the experiments' own pages to stay below this many bytes.
const OVERVIEW_SIZE: usize = 980_000;

/// An experiment's tables, claims and plots. It holds no runs, so it is small.
#[derive(Clone, Debug)]
pub struct Report {
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) paper: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) warnings: Vec<String>,
    score: Score,
    pub(crate) scorecard: Option<Sheet>,
    tables: Vec<Sheet>,
    claims: Option<Sheet>,
    failures: Option<Sheet>,
    pub(crate) figures: Vec<Figure>,
    pub(crate) benchmarks: Sheet,
    pub(crate) provenance: String,
    pub(crate) config: String,
}

/// A plot or a picture.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Figure {
    pub name: String,
    pub title: String,
    pub svg: String,
}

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
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "a run's benchmark or algorithm is not in the manifest",
            ));
        }
        prepare(&mut runs);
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
        let mut stems = Stems::except(&["report", "readme", "scorecard", "claims", "failures"]);
        for table in &mut tables {
            table.sheet.name = stems.take(&table.sheet.name);
        }
        replace(folder, "cells.csv", |out| {
            csv::cells(out, &results, &tables)
        })?;

        let report = Self::new(&results, tables);
        report.write_pages(folder)?;
        Ok(report)
    }

    fn new(results: &Results, tables: Vec<Table>) -> Self {
        let manifest = results.manifest;
        let (claims, rulings) = claims::judge(results);
        let score = Score::new(
            results,
            tables.iter().flat_map(|table| &table.cells),
            rulings,
        );
        let (figures, plot_warnings) = plot::figures(results);
        Self {
            name: manifest.name.clone(),
            title: manifest
                .report
                .title
                .clone()
                .unwrap_or_else(|| manifest.name.clone()),
            paper: manifest.report.paper.clone(),
            description: manifest.report.description.clone(),
            warnings: [warnings(results), printed::strays(manifest), plot_warnings].concat(),
            scorecard: scorecard::sheet(&scorecard::by_paper([&score])),
            score,
            tables: tables.into_iter().map(|table| table.sheet).collect(),
            claims,
            failures: appendix::failures(results),
            figures,
            benchmarks: appendix::benchmarks(results),
            provenance: provenance(manifest),
            config: manifest.config.clone(),
        }
    }

    /// The tables of results, of claims and of failed runs.
    pub(crate) fn sheets(&self) -> impl Iterator<Item = &Sheet> {
        self.tables.iter().chain(&self.claims).chain(&self.failures)
    }

    fn write_pages(&self, folder: &Path) -> io::Result<()> {
        let mut files = Vec::new();
        for sheet in self.sheets() {
            files.push((format!("{}.md", sheet.name), markdown::sheet(sheet)));
            files.push((format!("{}.tex", sheet.name), latex::sheet(sheet)));
        }
        files.extend(
            self.figures
                .iter()
                .map(|figure| (format!("{}.svg", figure.name), figure.svg.clone())),
        );
        replace_listed(folder, &files)?;
        replace_text(folder, "report.md", &markdown::report(self))?;
        let page = html::page(
            &self.title,
            self.scorecard.as_ref(),
            std::slice::from_ref(self),
            &[self.figures.len()],
        )?;
        replace_text(folder, "report.html", &page)
    }

    /// The tables and claims for a terminal of `width` columns, with ANSI styles if `colour`.
    pub fn to_terminal(&self, width: usize, colour: bool) -> String {
        let terminal = Terminal { width, colour };
        let mut blocks = vec![terminal.heading(&format!("== {} ==", self.title))];
        blocks.extend(self.sheets().map(|sheet| terminal.sheet(sheet)));
        blocks.extend(
            self.warnings
                .iter()
                .map(|warning| wrap(warning, width.max(20)).join("\n") + "\n"),
        );
        blocks.join("\n")
    }
}

fn warnings(results: &Results) -> Vec<String> {
    let groups = results.groups();
    let errors: usize = groups
        .iter()
        .map(|(_, group)| group.count(Status::Error))
        .sum();
    let missing: usize = groups.iter().map(|(_, group)| group.missing()).sum();
    let mut warnings = results.manifest.warnings.clone();
    // The runner's own warning, which names the missing shards, says it better.
    let missing = if warnings
        .iter()
        .any(|warning| warning.starts_with("missing"))
    {
        0
    } else {
        missing
    };
    warnings.extend((errors > 0).then(|| format!("{} ended in an error.", counted(errors, "run"))));
    warnings.extend((missing > 0).then(|| {
        format!(
            "This report is incomplete: it lacks {}.",
            counted(missing, "run")
        )
    }));
    warnings
}

fn provenance(manifest: &Manifest) -> String {
    let host = &manifest.host;
    let facts = [
        Some(format!("halfway {}", manifest.version)),
        manifest
            .profile
            .as_ref()
            .map(|profile| format!("profile {profile}")),
        Some(format!("seed {}", manifest.seed)),
        Some(host.processor.clone()),
        (host.cores > 0).then(|| counted(host.cores, "core")),
        (host.memory_bytes > 0).then(|| Unit::Bytes.show(host.memory_bytes as f64)),
        Some(host.system.clone()),
    ];
    let facts: Vec<_> = facts
        .into_iter()
        .flatten()
        .filter(|fact| !fact.is_empty())
        .collect();
    format!("Made by {}.", facts.join(", "))
}

/// Writes one `report.html` of several experiments into `folder`, and the scorecard as Markdown and
/// CSV. Returns the scorecard as text for a terminal.
///
/// # Errors
/// If a file cannot be written; the message names it.
pub fn write_overview(folder: &Path, reports: &[Report]) -> io::Result<String> {
    let papers = scorecard::by_paper(reports.iter().map(|report| &report.score));
    let sheet = scorecard::sheet(&papers);
    replace(folder, "scorecard.csv", |out| csv::scorecard(out, &papers))?;
    replace_text(
        folder,
        "scorecard.md",
        &sheet.as_ref().map(markdown::sheet).unwrap_or_default(),
    )?;

    let title = "Bidirectional heuristic search, reproduced";
    let page = |shown: &[usize]| html::page(title, sheet.as_ref(), reports, shown);
    let room = OVERVIEW_SIZE.saturating_sub(page(&vec![0; reports.len()])?.len());
    replace_text(folder, "report.html", &page(&share_out(room, reports))?)?;
    Ok(sheet
        .map(|sheet| {
            Terminal {
                width: 100,
                colour: false,
            }
            .sheet(&sheet)
        })
        .unwrap_or_default())
}

/// How many of each report's plots fit in `room` bytes, when the reports take turns.
fn share_out(mut room: usize, reports: &[Report]) -> Vec<usize> {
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
