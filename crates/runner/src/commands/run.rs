//! `halfway run` and `halfway paper-tables`.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use halfway_report::Report;

use super::exit_status::ExitStatus;
use super::options::Options;
use super::report::{print_report, write_overview};
use crate::catalogue::Catalogue;
use crate::error::{Error, Result};
use crate::execute::{self, Done, Execution, Share, Solvers};
use crate::experiment::Experiment;
use crate::host;
use crate::plan::{Loader, Plan, Portion, Shard};
use crate::results::{self, Results};
use crate::store::Store;
use crate::syntax::Source;
use crate::terminal::{self, counted};

/// The papers' experiments are sized for a process of 20 GiB, and this leaves room for all that no
/// search accounts for. More would only let two of the largest runs overlap.
const PAPERS_BUDGET: u64 = 19 << 30;

/// Every shard writes the report while the runs times the shards are no more than this. Beyond it,
/// that would outweigh a shard's own work.
const MOST_RUNS_REPORTED_BY_SHARDS: u64 = 100_000;

/// What a run takes in the lists of those that are left and those that are done.
const BYTES_PER_RUN: u64 = 200;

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
    manner: Manner,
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
    manner: Manner,
}

#[derive(Debug, clap::Args)]
struct Manner {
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
    pub(super) fn run(&self, options: &Options, catalogue: &Arc<Catalogue>) -> Result<ExitStatus> {
        let configs = self.configs.iter();
        let experiments = configs.map(|config| options.open(config, catalogue));
        let experiments = experiments.collect::<Result<Vec<_>>>()?;
        for experiment in experiments.iter().filter(|each| each.benchmarks.is_empty()) {
            let (profile, name) = (options.profile.name(), &experiment.name);
            terminal::note(format_args!(
                "note: the {profile} profile leaves out all of {name}"
            ));
        }
        let budget = options.memory_budget();
        self.manner
            .run_all(&experiments, budget, options, print_report)?
            .verdict()
    }
}

impl PaperTables {
    pub(super) fn run(&self, options: &Options, catalogue: &Arc<Catalogue>) -> Result<ExitStatus> {
        let experiments =
            Source::paper_tables().map(|each| Experiment::read(each, options.profile, catalogue));
        let experiments = experiments.collect::<Result<Vec<_>>>()?;
        if !self.manner.dry_run {
            halfway_report::check_overview_folder(&options.out_folder()).map_err(Error::input)?;
            super::data::fetch_what_can_be(options)?;
        }
        let budget = (options.memory_budget()).min(options.memory.unwrap_or(PAPERS_BUDGET));
        let show = if self.tables {
            print_report
        } else {
            |_: &Report| ()
        };
        let summary = self.manner.run_all(&experiments, budget, options, show)?;
        if !summary.reports.is_empty() && !summary.lacks_reports {
            write_overview(&options.out_folder(), &summary.reports)?;
        }
        summary.verdict()
    }
}

/// What came of some experiments.
#[derive(Default)]
struct Summary {
    reports: Vec<Report>,
    /// A shard has left some report to the last one.
    lacks_reports: bool,
    has_wrong_answers: bool,
    /// Why some graphs or tables could not be had.
    refusals: Vec<Error>,
}

impl Summary {
    fn verdict(mut self) -> Result<ExitStatus> {
        let last = self.refusals.pop();
        self.refusals.iter().for_each(terminal::note);
        last.map_or(Ok(ExitStatus::passed_if(!self.has_wrong_answers)), Err)
    }
}

impl Manner {
    /// Each report is given to `show`, unless this is one shard.
    fn run_all(
        &self,
        experiments: &[Experiment],
        budget: u64,
        options: &Options,
        show: fn(&Report),
    ) -> Result<Summary> {
        let mut names = HashSet::new();
        if let Some(twin) = experiments.iter().find(|each| !names.insert(&each.name)) {
            return Err(Error::input(format!(
                "{}: an earlier config has the name `{}` too, and so the same folder",
                twin.source.name, twin.name
            )));
        }
        let mut loader = Loader::new(options.data_folder(), budget);
        let mut summary = Summary::default();
        for experiment in experiments
            .iter()
            .filter(|each| !each.benchmarks.is_empty())
        {
            self.run_one(experiment, budget, options, show, &mut loader, &mut summary)?;
        }
        Ok(summary)
    }

    fn run_one(
        &self,
        experiment: &Experiment,
        budget: u64,
        options: &Options,
        show: fn(&Report),
        loader: &mut Loader,
        summary: &mut Summary,
    ) -> Result<()> {
        let store = Store::at(options.out_folder().join(&experiment.name));
        let mut plan = Plan::new(experiment, loader)?;
        let solvers = Solvers::identify(experiment, &mut plan, &store)?;
        plan.shards = self.shard.map(|shard| shard.count);
        let (runs, shards) = (plan.run_count(), u64::from(plan.shards.unwrap_or(1)));
        host::check_room(budget, "the list of runs", runs / shards * BYTES_PER_RUN)?;
        let portion = self.shard.map(|shard| plan.portion(shard));
        let portion = portion.as_ref();
        if self.dry_run {
            let done = self.done(&store, &plan, portion, budget)?;
            terminal::print(describe(
                &plan,
                &execute::shares(&plan, portion, &done),
                &store,
            ));
            return Ok(());
        }
        Report::check_folder(store.folder(), &plan.manifest).map_err(Error::input)?;
        let _claim = store.claim(self.shard)?;
        if !self.force {
            for note in
                solvers.withdraw_outdated(&plan, portion, loader, &options.scratch_folder())?
            {
                terminal::note(format_args!("note: {note}"));
            }
        }
        let done = self.done(&store, &plan, portion, budget)?;
        if self.force
            && let Some(folder) = store.set_aside(self.shard)?
        {
            let folder = folder.display();
            terminal::note(format_args!(
                "note: the earlier runs are set aside in {folder}"
            ));
        }
        store.write_plan(&plan)?;
        let shares = execute::shares(&plan, portion, &done);
        let (left, stored) = count(&shares);
        let execution = Execution {
            experiment,
            plan: &plan,
            store: &store,
            portion,
            done,
            budget,
            cache: options.cache(),
            scratch: options.scratch_folder(),
            resumes: !self.force,
        };
        let refusals = execution.run(&shares, loader);
        solvers.note_outputs()?;
        summary.refusals.extend(refusals?);
        drop(shares);

        let is_last = portion.map_or(Ok(true), |own| store.finish(own, left > 0))?;
        let folder = store.folder().display();
        let sequel = if is_last || shards == 1 || runs * shards <= MOST_RUNS_REPORTED_BY_SHARDS {
            let (report, is_right) = results::write(plan, &store, &store, budget)?;
            if self.shard.is_none() {
                show(&report);
            }
            summary.has_wrong_answers |= !is_right;
            summary.reports.push(report);
            format!("see {}", store.folder().join("report.html").display())
        } else {
            summary.has_wrong_answers |=
                !Results::gather(plan, &store, portion, budget)?.announce();
            summary.lacks_reports = true;
            format!("the last shard writes the report, as does `halfway report {folder}`")
        };
        let (name, made) = (&experiment.name, counted(left, "run"));
        terminal::print(format_args!(
            "{name}: {made} made, {stored} already stored; {sequel}\n"
        ));
        Ok(())
    }

    fn done(
        &self,
        store: &Store,
        plan: &Plan,
        portion: Option<&Portion>,
        budget: u64,
    ) -> Result<Done> {
        if self.force {
            Ok(Done::default())
        } else {
            Done::read(store, plan, portion, budget)
        }
    }
}

/// How many runs are left, and how many are stored.
fn count(shares: &[Share]) -> (usize, usize) {
    let left = shares.iter().map(|share| share.left.len()).sum();
    (left, shares.iter().map(|share| share.stored).sum())
}

/// The plan, for `--dry-run`.
fn describe(plan: &Plan, shares: &[Share], store: &Store) -> String {
    let manifest = &plan.manifest;
    let (left, stored) = count(shares);
    let mut lines = vec![format!(
        "{}: {} to make, {stored} already stored, in {}",
        manifest.name,
        counted(left, "run"),
        store.folder().display()
    )];
    for ((info, benchmark), share) in manifest.benchmarks.iter().zip(&plan.benchmarks).zip(shares) {
        let algorithms = benchmark.columns.iter().map(|column| {
            let label = &manifest.algorithms[column.algorithm as usize].label;
            match &column.only {
                Some(only) => format!("{label} (on {})", only.len()),
                None => label.clone(),
            }
        });
        lines.push(format!("  {}: {}", info.label, info.description));
        lines.extend(
            info.stand_in
                .iter()
                .map(|what| format!("    stand-in: {what}")),
        );
        lines.push(format!("    {}", algorithms.collect::<Vec<_>>().join(", ")));
        lines.push(format!(
            "    {}{}, {} to make",
            counted(benchmark.instances.len(), "instance"),
            (info.subset_of).map_or(String::new(), |all| format!(" of {all}")),
            counted(share.left.len(), "run")
        ));
    }
    lines.join("\n")
}
