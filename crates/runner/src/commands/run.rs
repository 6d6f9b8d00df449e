//! `halfway run` and `halfway paper-tables`.

use std::collections::HashSet;
use std::path::PathBuf;

use halfway_report::Report;

use super::options::Options;
use super::report::{print_report, write_overview};
use super::verdict::Verdict;
use crate::catalogue::Catalogue;
use crate::error::{Error, Result};
use crate::execute::{self, Done, Execution, Share};
use crate::experiment::Experiment;
use crate::plan::{Loader, Plan, Shard};
use crate::results;
use crate::store::Store;
use crate::syntax::Source;
use crate::terminal::{self, counted};

/// The papers' experiments are sized for a process of 20 GiB, and this leaves room for all that no
/// search accounts for. More would only let two of the largest runs overlap.
const PAPERS_BUDGET: u64 = 19 << 30;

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
    pub(super) fn run(&self, options: &Options, catalogue: &'static Catalogue) -> Result<Verdict> {
        let configs = self.configs.iter();
        let experiments =
            configs.map(|config| Experiment::open(config, options.profile, catalogue));
        let experiments = experiments.collect::<Result<Vec<_>>>()?;
        for experiment in experiments.iter().filter(|each| each.benchmarks.is_empty()) {
            let (profile, name) = (options.profile.name(), &experiment.name);
            terminal::note(format_args!(
                "note: the {profile} profile leaves out all of {name}"
            ));
        }
        let budget = options.memory_budget();
        Ok(self.manner.run_all(&experiments, budget, options)?.1)
    }
}

impl PaperTables {
    pub(super) fn run(&self, options: &Options, catalogue: &'static Catalogue) -> Result<Verdict> {
        let experiments =
            Source::built_in().map(|each| Experiment::read(each, options.profile, catalogue));
        let experiments = experiments.collect::<Result<Vec<_>>>()?;
        if !self.manner.dry_run {
            super::data::fetch_what_can_be(options)?;
        }
        let usual = || options.memory_budget().min(PAPERS_BUDGET);
        let budget = options.memory.unwrap_or_else(usual);
        let (reports, verdict) = self.manner.run_all(&experiments, budget, options)?;
        if !reports.is_empty() {
            write_overview(&options.out_folder(), &reports)?;
        }
        Ok(verdict)
    }
}

impl Manner {
    fn run_all(
        &self,
        experiments: &[Experiment],
        budget: u64,
        options: &Options,
    ) -> Result<(Vec<Report>, Verdict)> {
        let mut names = HashSet::new();
        if let Some(twin) = experiments.iter().find(|each| !names.insert(&each.name)) {
            return Err(Error::input(format!(
                "{}: an earlier config has the name `{}` too, and so the same folder",
                twin.source.name, twin.name
            )));
        }
        let mut loader = Loader::new(options.data_folder());
        let (mut reports, mut all_right) = (Vec::new(), true);
        for experiment in experiments
            .iter()
            .filter(|each| !each.benchmarks.is_empty())
        {
            let store = Store::at(options.out_folder().join(&experiment.name));
            let mut plan = Plan::new(experiment, &mut loader)?;
            plan.shards = self.shard.map(|shard| shard.count);
            if self.dry_run {
                let shares = execute::shares(&plan, self.shard, &self.done(&store, &plan, budget)?);
                terminal::print(describe(&plan, &shares, &store));
                continue;
            }
            let _claim = store.claim(self.shard)?;
            let done = self.done(&store, &plan, budget)?;
            if self.force
                && let Some(folder) = store.set_aside(self.shard)?
            {
                let folder = folder.display();
                terminal::note(format_args!(
                    "note: the earlier runs are set aside in {folder}"
                ));
            }
            store.write_plan(&plan)?;
            let shares = execute::shares(&plan, self.shard, &done);
            let (left, stored) = count(&shares);
            let execution = Execution {
                experiment,
                plan: &plan,
                store: &store,
                shard: self.shard,
                done,
                budget,
                cache: options.cache(),
                scratch: options.scratch_folder(),
            };
            execution.run(shares, &mut loader)?;
            let (report, is_right) = results::write(plan, &store)?;
            if self.shard.is_none() {
                print_report(&report);
            }
            terminal::print(format_args!(
                "{}: {} made, {stored} already stored; see {}\n",
                experiment.name,
                counted(left, "run"),
                store.folder().join("report.html").display()
            ));
            all_right &= is_right;
            reports.push(report);
        }
        Ok((reports, Verdict::passed_if(all_right)))
    }

    fn done(&self, store: &Store, plan: &Plan, budget: u64) -> Result<Done> {
        if self.force {
            Ok(Done::default())
        } else {
            Done::read(store, plan, budget)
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
