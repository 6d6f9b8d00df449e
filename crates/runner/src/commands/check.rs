//! `halfway check`.

use std::path::PathBuf;

use halfway_report::{OutputFolder, Status};

use super::answers::check_answers;
use super::baseline::{Baseline, Differences};
use super::exit_status::ExitStatus;
use super::terminal;
use crate::wording::counted;
use crate::{Error, Experiment, Harness, Result, Run};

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
    /// Write the baseline instead. It replaces no other kind of file
    #[arg(long)]
    update: bool,
}

impl Check {
    pub(super) fn run(&self, harness: &Harness) -> Result<ExitStatus> {
        let mut experiment = harness.load(&self.config)?;
        if experiment.is_empty() {
            let why = experiment.why_empty();
            return Err(Error::input(format!("there is nothing to check: {why}")));
        }
        // A stand-in's counts say nothing of the data that the baseline names.
        for benchmark in &mut experiment.benchmarks {
            benchmark.setups.truncate(1);
        }
        if self.update {
            self.record(&experiment, harness)
        } else {
            self.compare(&experiment, harness)
        }
    }

    fn record(&self, experiment: &Experiment, harness: &Harness) -> Result<ExitStatus> {
        Baseline::check_replaceable(&self.baseline)?;
        let results = harness.run_afresh(experiment)?;
        if check_answers(&results) == ExitStatus::Failed {
            return Ok(ExitStatus::Failed);
        }
        let is_cut_short =
            |run: &Run<'_>| matches!(run.status(), Status::Timeout | Status::OutOfMemory);
        if let Some(run) = results.runs().find(is_cut_short) {
            let (benchmark, instance, algorithm) =
                (run.benchmark(), run.instance(), run.algorithm());
            let status = run.status().name();
            return Err(Error::input(format!(
                "{algorithm} on instance {instance} of {benchmark} ended with `{status}`, so its \
                 counts would differ next time; limit the runs by `expansions`"
            )));
        }
        Baseline::of(&results).write(&self.baseline)?;
        let (runs, name) = (counted(results.runs.len(), "run"), self.baseline.display());
        terminal::print(format_args!("Wrote the counts of {runs} to {name}"));
        Ok(ExitStatus::Passed)
    }

    fn compare(&self, experiment: &Experiment, harness: &Harness) -> Result<ExitStatus> {
        let expected = Baseline::read(&self.baseline)?;
        let (folder, file) = (
            harness.out(),
            format!("{}-differences.csv", experiment.name),
        );
        let out = OutputFolder::open(folder, &format!("check-{}", experiment.name));
        let mut out = out
            .and_then(|out| out.check([&file]).map(|()| out))
            .map_err(Error::input)?;

        let results = harness.run_afresh(experiment)?;
        let is_right = check_answers(&results) == ExitStatus::Passed;
        let found = Baseline::of(&results);
        let (differences, name) = (
            Differences::between(&expected, &found),
            self.baseline.display(),
        );
        if differences.is_empty() {
            let runs = counted(results.runs.len(), "run");
            terminal::print(format_args!("{runs}: all counts equal those of {name}"));
        } else {
            terminal::print(format_args!(
                "{}\n\n{}\n",
                differences.totals(),
                differences.first()
            ));
            out.write(&file, |out| differences.write_csv(out))
                .map_err(Error::input)?;
            terminal::print(format_args!(
                "{} from {name}, all listed in {}. If that is intended, --update rewrites it.",
                counted(differences.len(), "difference"),
                folder.join(&file).display()
            ));
        }
        if let Some(note) = out.finish().map_err(Error::input)? {
            terminal::note(format_args!("note: {note}"));
        }
        Ok(ExitStatus::passed_if(is_right && differences.is_empty()))
    }
}
