//! `halfway report`.

use std::fs;
use std::path::{Path, PathBuf};

use super::answers::check_answers;
use super::exit_status::ExitStatus;
use super::terminal;
use crate::error::AtPath;
use crate::{Error, Harness, Result};

/// Rebuild runs.csv, the tables, the plots and the report from stored runs, without searching
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  halfway report results/quick/my-experiment    one experiment, all its shards together
  halfway report results/quick                  each experiment there, and one report of them all
  halfway report /archive/theirs --out mine     only read the folder, and write to mine/theirs")]
pub(super) struct Report {
    /// An experiment's folder, or a folder of them
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Report {
    /// Each experiment is written to its own folder, or to one of its name in `out`.
    pub(super) fn run(&self, harness: &Harness, out: Option<&Path>) -> Result<ExitStatus> {
        let folders = harness.experiments_in(&self.folder)?;
        let overview = (folders != [self.folder.clone()]).then(|| out.unwrap_or(&self.folder));
        if let Some(folder) = overview {
            halfway_report::check_overview_folder(folder).map_err(Error::input)?;
        }
        let (mut reports, mut status) = (Vec::new(), ExitStatus::Passed);
        for folder in folders {
            let whole = fs::canonicalize(&folder).at(&folder)?;
            let target = out.map(|out| out.join(whole.file_name().unwrap_or_default()));
            let results = harness.report_to(&folder, target.as_ref().unwrap_or(&folder))?;
            status = status.max(check_answers(&results));
            results.report().into_iter().for_each(print_report);
            let page = results.folder().join("report.html");
            terminal::print(format_args!("See {}\n", page.display()));
            reports.extend(results.report);
        }
        if let Some(folder) = overview {
            write_overview(folder, &reports)?;
        }
        Ok(status)
    }
}

pub(super) fn print_report(report: &halfway_report::Report) {
    let (width, colour) = terminal::layout();
    terminal::print(report.to_terminal(width, colour));
}

pub(super) fn write_overview(folder: &Path, reports: &[halfway_report::Report]) -> Result<()> {
    terminal::print(halfway_report::write_overview(folder, reports).map_err(Error::input)?);
    let page = folder.join("report.html");
    terminal::print(format_args!("The whole report is {}", page.display()));
    Ok(())
}
