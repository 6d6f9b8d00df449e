//! `halfway report`.

use std::fs;
use std::path::{Path, PathBuf};

use super::exit_status::ExitStatus;
use super::options::Options;
use crate::error::{AtPath, Error, Result};
use crate::store::Store;
use crate::{results, terminal};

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
    pub(super) fn run(&self, options: &Options) -> Result<ExitStatus> {
        let own = Store::at(self.folder.clone());
        if own.has_plan() {
            let (_, is_right) = rebuild(&own, options)?;
            return Ok(ExitStatus::passed_if(is_right));
        }
        let entries = fs::read_dir(&self.folder).at(&self.folder)?.flatten();
        let mut stores: Vec<Store> = entries.map(|entry| Store::at(entry.path())).collect();
        stores.retain(Store::has_plan);
        stores.sort_by(|a, b| a.folder().cmp(b.folder()));
        if stores.is_empty() {
            return Err(Error::input(format!(
                "{} holds no experiment: neither it nor a folder in it has a plan.json",
                self.folder.display()
            )));
        }
        let out = options.out.as_ref().unwrap_or(&self.folder);
        halfway_report::check_overview_folder(out).map_err(Error::input)?;
        let rebuilt = stores.iter().map(|store| rebuild(store, options));
        let (reports, right): (Vec<_>, Vec<_>) = rebuilt.collect::<Result<_>>()?;
        write_overview(out, &reports)?;
        Ok(ExitStatus::passed_if(!right.contains(&false)))
    }
}

/// Writes the outputs to the experiment's own folder, or to one of its name in `--out`.
fn rebuild(store: &Store, options: &Options) -> Result<(halfway_report::Report, bool)> {
    let own = store.folder();
    let name = fs::canonicalize(own).at(own)?;
    let name = name.file_name().unwrap_or_default();
    let to = Store::at((options.out.as_ref()).map_or_else(|| own.to_owned(), |out| out.join(name)));
    let (report, is_right) =
        results::write(store.read_plan()?, store, &to, options.memory_budget())?;
    print_report(&report);
    let page = to.folder().join("report.html");
    terminal::print(format_args!("See {}\n", page.display()));
    Ok((report, is_right))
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
