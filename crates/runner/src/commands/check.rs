//! `halfway check`.

use std::path::PathBuf;

use super::answers::check_answers;
use super::baseline::Baseline;
use super::exit_status::ExitStatus;
use super::terminal;
use crate::wording::counted;
use crate::{Harness, Result};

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
    pub(super) fn run(&self, harness: &Harness) -> Result<ExitStatus> {
        let experiment = harness.load(&self.config)?;
        let expected = (!self.update).then(|| Baseline::read(&self.baseline));
        let expected = expected.transpose()?;
        let results = harness.run_afresh(&experiment)?;
        let is_right = check_answers(&results) == ExitStatus::Passed;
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
