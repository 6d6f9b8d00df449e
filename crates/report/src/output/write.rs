//! From an experiment's runs to all its files.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::folder::OutputFolder;
use super::terminal::Terminal;
use super::{csv, html, latex, markdown, pdf};
use crate::analysis::claims;
use crate::analysis::quality::note_best_known;
use crate::analysis::results::{Results, sort};
use crate::layout::comparison::Comparison;
use crate::layout::defaults;
use crate::layout::escape::file_stem;
use crate::layout::stems::Stems;
use crate::layout::table::Table;
use crate::layout::wrap::wrap;
use crate::{Manifest, Report, Run};

/// The files of an experiment's folder that no table or plot names.
const FIXED_FILES: [&str; 11] = [
    "plan.json",
    "manifest.json",
    "runs.csv",
    "incumbents.csv",
    "summary.csv",
    "cells.csv",
    "claims.csv",
    "comparisons.csv",
    "references.bib",
    "report.md",
    "report.html",
];

/// Where releases up to 0.1 listed the tables and plots, without digests.
const OLD_LIST: &str = ".report-files";

impl Report {
    /// Checks, before any run is made, that the experiment may be written to `folder`.
    ///
    /// # Errors
    /// If the folder is not an experiment's, and has a file that the report could replace.
    pub fn check_folder(folder: &Path, manifest: &Manifest) -> io::Result<()> {
        open(folder, manifest).map(drop)
    }

    /// Writes `manifest.json`, `runs.csv`, `summary.csv`, the tables, the plots and `report.html`
    /// into `folder`. Show the user [`set_aside`](Self::set_aside) afterwards.
    ///
    /// The runs may come in any order, which `runs.csv` keeps only among those of one instance.
    ///
    /// # Errors
    /// As for [`check_folder`](Self::check_folder). If a file cannot be written; the message names
    /// it. If a run's benchmark or algorithm is not in the manifest.
    pub fn write(
        folder: &Path,
        manifest: &Manifest,
        mut runs: impl AsMut<[Run]>,
    ) -> io::Result<Self> {
        let runs = runs.as_mut();
        let known = |run: &Run| {
            (run.benchmark as usize) < manifest.benchmarks.len()
                && (run.algorithm as usize) < manifest.algorithms.len()
        };
        if !runs.iter().all(known) {
            let cause = "a run's benchmark or algorithm is not in the manifest";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let mut files = open(folder, manifest)?;
        files.write("manifest.json", |out| {
            serde_json::to_writer_pretty(&mut *out, manifest)?;
            writeln!(out)
        })?;
        sort(runs);
        note_best_known(runs);
        let results = Results::new(manifest, runs);
        files.write("runs.csv", |out| csv::runs(out, &results, runs))?;
        if results.needs_quality() || results.records().any(|run| !run.improvements.is_empty()) {
            files.write("incumbents.csv", |out| csv::incumbents(out, &results, runs))?;
        }
        files.write("summary.csv", |out| csv::summary(out, &results))?;

        let specs = match manifest.report.tables.as_slice() {
            [] => defaults::tables(&results),
            specs => specs.to_vec(),
        };
        let tables = specs.iter().filter_map(|spec| Table::new(&results, spec));
        let mut tables: Vec<_> = tables.collect();
        let comparisons = manifest.report.comparisons.iter();
        let mut comparisons: Vec<_> = comparisons
            .filter_map(|spec| Comparison::new(&results, spec))
            .collect();
        let reserved = ["report", "readme", "scorecard", "failures"];
        let mut stems = Stems::except(&[&reserved[..], &crate::layout::claims::NAMES].concat());
        let sheets = tables.iter_mut().map(|table| &mut table.sheet);
        for sheet in sheets.chain(comparisons.iter_mut().map(|each| &mut each.sheet)) {
            sheet.name = stems.take(&sheet.name);
        }
        files.write("cells.csv", |out| csv::cells(out, &results, &tables))?;

        let rulings = claims::judge(&results);
        if !rulings.is_empty() {
            files.write("claims.csv", |out| csv::claims(out, &rulings))?;
        }
        if !comparisons.is_empty() {
            files.write("comparisons.csv", |out| {
                csv::comparisons(out, &results, &comparisons)
            })?;
        }
        if !manifest.references.is_empty() {
            let text = latex::bibliography(&manifest.references);
            files.write("references.bib", |out| out.write_all(text.as_bytes()))?;
        }
        let mut report = Self::new(&results, tables, comparisons, rulings);
        if let Some(name) = fs::canonicalize(folder)?.file_name() {
            report.folder = name.to_string_lossy().into_owned();
        }
        report.write_pages(&mut files)?;
        report.set_aside = files.finish()?;
        Ok(report)
    }

    /// If [`write`](Self::write) set files aside, a line that says where.
    pub fn set_aside(&self) -> Option<&str> {
        self.set_aside.as_deref()
    }

    fn write_pages(&self, files: &mut OutputFolder) -> io::Result<()> {
        let mut write = |name: &str, extension, bytes: &[u8]| {
            files.write(&format!("{name}.{extension}"), |out| out.write_all(bytes))
        };
        for sheet in &self.sheets {
            write(&sheet.name, "md", markdown::sheet(sheet).as_bytes())?;
            write(
                &sheet.name,
                "tex",
                latex::sheet(sheet, &self.name).as_bytes(),
            )?;
        }
        let mut stems = Stems::except(
            &self
                .sheets
                .iter()
                .map(|sheet| &*sheet.name)
                .collect::<Vec<_>>(),
        );
        let picture = self.summary.iter().flat_map(|summary| &summary.picture);
        for figure in picture.chain(&self.figures) {
            write(&figure.name, "svg", figure.svg.as_bytes())?;
            write(&figure.name, "pdf", &pdf::of(figure)?)?;
            write(
                &stems.take(&figure.name),
                "tex",
                latex::figure(figure, &self.name).as_bytes(),
            )?;
        }
        write("report", "md", markdown::report(self).as_bytes())?;
        let shown = [self.figures.len()];
        let page = html::page(&self.title, self.summary.as_ref(), &[self], &shown)?;
        write("report", "html", page.as_bytes())
    }

    /// The tables and claims for a terminal of `width` columns, with ANSI styles if `colour`.
    pub fn to_terminal(&self, width: usize, colour: bool) -> String {
        let terminal = Terminal { width, colour };
        let mut blocks = vec![terminal.heading(&format!("== {} ==", self.title))];
        blocks.extend(self.sheets.iter().map(|sheet| terminal.sheet(sheet)));
        let warnings = self.warnings.iter();
        blocks.extend(warnings.map(|warning| wrap(warning, width.max(20)).join("\n") + "\n"));
        blocks.join("\n")
    }
}

/// Opens an experiment's folder, unless it is another's and has files that could be replaced.
fn open(folder: &Path, manifest: &Manifest) -> io::Result<OutputFolder> {
    let mut files = OutputFolder::open(folder, "report")?;
    if let Ok(list) = fs::read_to_string(folder.join(OLD_LIST)) {
        files.adopt(list.lines().chain([OLD_LIST]));
    } else if is_manifest(&folder.join("plan.json")) || is_manifest(&folder.join("manifest.json")) {
        files.adopt([]);
    }
    let spec = &manifest.report;
    let stems = (spec.tables.iter().map(|table| &*table.name))
        .chain(spec.comparisons.iter().map(|each| &*each.name))
        .chain(spec.plots.iter().map(|plot| &*plot.name))
        .chain(defaults::NAMES)
        .chain(["claims", "failures", "scorecard"]);
    let stems: Vec<_> = stems.map(file_stem).collect();
    // A plot's files have its benchmark after its name, and only the runs tell which there are.
    let could_be_written = |name: &String| {
        name.rsplit_once('.').is_some_and(|(stem, extension)| {
            let follows = |ours: &String| stem == ours || stem.starts_with(&format!("{ours}-"));
            ["md", "tex", "svg", "pdf"].contains(&extension) && stems.iter().any(follows)
        })
    };
    let present = fs::read_dir(folder).into_iter().flatten().flatten();
    let present = present.filter_map(|entry| entry.file_name().into_string().ok());
    files.check(FIXED_FILES)?;
    files.check(present.filter(could_be_written))?;
    Ok(files)
}

/// Whether the file begins as halfway's `plan.json` or `manifest.json` does.
fn is_manifest(path: &Path) -> bool {
    let start = start_of(path).replace(char::is_whitespace, "");
    start.starts_with(r#"{"format":"#)
        && start.contains(r#""seed":"#)
        && start.contains(r#""host":{"#)
}

/// The first few lines of a file, or nothing if it cannot be read.
pub(super) fn start_of(path: &Path) -> String {
    let mut bytes = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(4096).read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}
