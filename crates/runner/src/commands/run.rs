//! `halfway run` and `halfway paper-tables`.

use std::collections::HashSet;
use std::path::PathBuf;

use super::answers::check_answers;
use super::exit_status::ExitStatus;
use super::report::{print_report, write_overview};
use super::terminal;
use crate::wording::counted;
use crate::{Error, Experiment, Harness, Report, Result, RunOptions, Shard};

/// The papers' experiments are sized for a process of 20 GiB, and this leaves room for all that no
/// search accounts for. More would only let two of the largest runs overlap.
pub(super) const PAPERS_BUDGET: u64 = 19 << 30;

/// Run config files, or built-in experiments by name. A second call resumes
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  halfway run experiment.toml --dry-run
  halfway run experiment.toml --jobs 8 --out results/today
  halfway run experiment.toml --shard 0/4      then 1/4, 2/4 and 3/4, here or elsewhere")]
pub(super) struct Run {
    /// A config file, or a name from `halfway list experiments`
    #[arg(required = true, value_name = "CONFIG")]
    configs: Vec<PathBuf>,
    #[command(flatten)]
    flags: RunFlags,
}

/// Run every built-in experiment, and write one report of them all
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  halfway paper-tables                    a few minutes
  halfway paper-tables --profile full     the papers' own sizes")]
pub(super) struct PaperTables {
    /// Print every table and claim, and not only the summary
    #[arg(long)]
    tables: bool,
    #[command(flatten)]
    flags: RunFlags,
}

#[derive(Debug, clap::Args)]
struct RunFlags {
    /// Show the plan, and neither run nor write anything
    #[arg(long)]
    dry_run: bool,
    /// Start afresh. The stored runs are set aside, not deleted
    #[arg(long)]
    force: bool,
    /// Run only part I of N, with I from 0
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
}

impl Run {
    pub(super) fn run(&self, harness: &Harness) -> Result<ExitStatus> {
        let experiments = self.configs.iter().map(|config| harness.load(config));
        let experiments = experiments.collect::<Result<Vec<_>>>()?;
        for experiment in experiments.iter().filter(|each| each.is_empty()) {
            terminal::note(format_args!("note: {}", experiment.why_empty()));
        }
        self.flags
            .run_all(harness, &experiments, print_report)?
            .exit_status()
    }
}

impl PaperTables {
    pub(super) fn run(&self, harness: &Harness) -> Result<ExitStatus> {
        let experiments = harness.paper_experiments()?;
        if !self.flags.dry_run {
            halfway_report::check_overview_folder(harness.out()).map_err(Error::input)?;
            harness.fetch_data()?;
        }
        let show = if self.tables {
            print_report
        } else {
            |_: &Report| ()
        };
        let outcome = self.flags.run_all(harness, &experiments, show)?;
        let reports: Option<Vec<Report>> = outcome.reports.iter().cloned().collect();
        if let Some(reports) = reports.filter(|reports| !reports.is_empty()) {
            write_overview(harness.out(), &reports)?;
        }
        outcome.exit_status()
    }
}

/// What came of some experiments.
struct Outcome {
    /// `None` where a shard has left the report to the last one.
    reports: Vec<Option<Report>>,
    status: ExitStatus,
    faults: Vec<Error>,
}

impl Outcome {
    fn exit_status(mut self) -> Result<ExitStatus> {
        let last = self.faults.pop();
        self.faults.iter().for_each(terminal::note);
        last.map_or(Ok(self.status), Err)
    }
}

impl RunFlags {
    /// Each report is given to `show`, unless this is one shard.
    fn run_all(
        &self,
        harness: &Harness,
        experiments: &[Experiment],
        show: fn(&Report),
    ) -> Result<Outcome> {
        let mut names = HashSet::new();
        if let Some(twin) = experiments.iter().find(|each| !names.insert(each.name())) {
            return Err(Error::input(format!(
                "{}: an earlier config has the name `{}` too, and so the same folder",
                twin.source.name, twin.name
            )));
        }
        experiments
            .iter()
            .try_for_each(|each| harness.permit(each))?;
        let options = RunOptions {
            force: self.force,
            shard: self.shard,
        };
        let mut outcome = Outcome {
            reports: Vec::new(),
            status: ExitStatus::Passed,
            faults: Vec::new(),
        };
        for experiment in experiments.iter().filter(|each| !each.is_empty()) {
            if self.dry_run {
                terminal::print(harness.plan(experiment, options)?);
                continue;
            }
            let results = harness.run_with(experiment, options)?;
            outcome.status = outcome.status.max(check_answers(&results));
            if let Some(report) = results.report().filter(|_| self.shard.is_none()) {
                show(report);
            }
            let folder = results.folder();
            let sequel = match results.report() {
                Some(_) => format!("see {}", folder.join("report.html").display()),
                None => format!(
                    "the last shard writes the report, as does `halfway report {}`",
                    folder.display()
                ),
            };
            let (made, stored) = (counted(results.runs_made(), "run"), results.runs_reused());
            terminal::print(format_args!(
                "{}: {made} made, {stored} already stored; {sequel}\n",
                results.name()
            ));
            outcome.reports.push(results.report);
            outcome.faults.extend(results.faults);
        }
        Ok(outcome)
    }
}
