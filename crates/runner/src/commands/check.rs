//! `halfway check`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfway_heuristics::Cache;

use super::baseline::Baseline;
use super::exit_status::ExitStatus;
use super::options::Options;
use crate::catalogue::Catalogue;
use crate::error::{AtPath, Result};
use crate::execute::{self, Done, Execution};
use crate::experiment::Experiment;
use crate::plan::{Loader, Plan};
use crate::results::Results;
use crate::store::Store;
use crate::terminal::{self, counted};

/// The most differences that are shown.
const MOST_SHOWN: usize = 60;

/// Run a config afresh, and fail if any count differs from a baseline
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  halfway check experiment.toml --baseline counts.csv --update    record the counts
  halfway check experiment.toml --baseline counts.csv             compare with them")]
pub(super) struct Check {
    /// A config file, or a built-in experiment
    config: PathBuf,
    /// A CSV file that --update wrote, or a runs.csv
    #[arg(long, value_name = "FILE")]
    baseline: PathBuf,
    /// Write the baseline instead, unless a run gives a wrong answer
    #[arg(long)]
    update: bool,
}

impl Check {
    pub(super) fn run(&self, options: &Options, catalogue: &Arc<Catalogue>) -> Result<ExitStatus> {
        let experiment = options.open(&self.config, catalogue)?;
        let expected = (!self.update).then(|| Baseline::read(&self.baseline));
        let expected = expected.transpose()?;
        let results = run_afresh(&experiment, options)?;
        let is_right = results.announce();
        let found = Baseline::of(&results);
        let (runs, name) = (counted(results.runs.len(), "run"), self.baseline.display());
        let Some(expected) = expected else {
            if is_right {
                found.write(&self.baseline)?;
                terminal::print(format_args!("Wrote the counts of {runs} to {name}"));
            }
            return Ok(ExitStatus::passed_if(is_right));
        };
        let differences = expected.differences(&found);
        if differences.is_empty() {
            terminal::print(format_args!("{runs}: all counts equal those of {name}"));
            return Ok(ExitStatus::passed_if(is_right));
        }
        let heads = [
            "benchmark",
            "instance",
            "algorithm",
            "column",
            "baseline",
            "now",
            "change",
        ];
        let mut rows = vec![heads.map(str::to_owned).to_vec()];
        rows.extend(differences.iter().take(MOST_SHOWN).cloned());
        terminal::print(terminal::columns(&rows, 4));
        if differences.len() > MOST_SHOWN {
            terminal::print(format_args!("and {} more", differences.len() - MOST_SHOWN));
        }
        terminal::print(format_args!(
            "\n{} from {name}. If that is intended, --update rewrites it.",
            counted(differences.len(), "difference")
        ));
        Ok(ExitStatus::Failed)
    }
}

/// A check that drew on stored runs would check nothing, so it has a folder of its own.
fn run_afresh(experiment: &Experiment, options: &Options) -> Result<Results> {
    let folder = tempfile::tempdir().at(Path::new("the temporary folder"))?;
    let store = Store::at(folder.path().to_owned());
    let budget = options.memory_budget();
    let mut loader = Loader::new(options.data_folder(), budget);
    let plan = Plan::new(experiment, &mut loader)?;
    let execution = Execution {
        experiment,
        plan: &plan,
        store: &store,
        portion: None,
        done: Done::default(),
        budget,
        resumes: false,
        // A check must not pass on tables that an earlier build made.
        cache: Cache::none(),
        scratch: options.scratch_folder(),
    };
    let shares = execute::shares(&plan, None, &execution.done);
    if let Some(refusal) = execution.run(&shares, &mut loader)?.into_iter().next() {
        return Err(refusal);
    }
    Results::gather(plan, &store, None, budget)
}
