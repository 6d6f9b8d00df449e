//! From a plan and the stored records to checked runs, and from those to a report.

mod cost;
mod gather;
mod run;
mod slots;
mod verify;

use std::path::{Path, PathBuf};

use halfway_report::{Manifest, Report, Status};

pub(crate) use cost::{cost_decimals, cost_text, plain, scaled_cost_text};
pub use run::Run;
pub(crate) use verify::check_stated;

use crate::environment::Environment;
use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::store::Store;

/// What a figure of a table takes while the report is written.
const BYTES_PER_CELL: u64 = 1200;

/// About how many figures the report has for each benchmark and algorithm, besides the config's.
const USUAL_CELLS: usize = 24;

/// The runs of an experiment, with their answers checked against each other.
#[derive(Debug)]
pub struct Results {
    pub(crate) manifest: Manifest,
    /// In the order of `runs.csv`.
    pub(crate) runs: Vec<halfway_report::Run>,
    folder: PathBuf,
    /// How many runs are not stored, and of which shards.
    missing: Option<String>,
    pub(crate) report: Option<Report>,
    /// Whether the call made just one shard.
    pub(crate) is_of_shard: bool,
    pub(crate) made: usize,
    pub(crate) reused: usize,
    pub(crate) faults: Vec<Error>,
}

impl Results {
    /// The experiment's name.
    pub fn name(&self) -> &str {
        &self.manifest.name
    }

    /// The folder that holds `runs.csv`, `report.html` and the rest, if a report was written.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Every stored run, in the order of `runs.csv`.
    pub fn runs(&self) -> impl ExactSizeIterator<Item = Run<'_>> {
        self.runs.iter().map(|run| {
            let benchmark = &self.manifest.benchmarks[run.benchmark as usize].label;
            let algorithm = &self.manifest.algorithms[run.algorithm as usize].label;
            Run::new(
                benchmark,
                run.instance_name().into(),
                algorithm,
                &run.record,
            )
        })
    }

    /// The runs that panicked, crashed or gave a wrong answer.
    pub fn errors(&self) -> impl Iterator<Item = Run<'_>> {
        self.runs().filter(|run| run.status() == Status::Error)
    }

    /// The tables and claims. A shard of a large experiment leaves them to the last one.
    pub fn report(&self) -> Option<&Report> {
        self.report.as_ref()
    }

    /// A line for each benchmark on which a claim with `required = true` does not hold. A shard
    /// judges none until all shards have finished.
    pub fn unmet_requirements(&self) -> Vec<String> {
        let is_judged = !self.is_of_shard || self.missing.is_none();
        self.report()
            .filter(|_| is_judged)
            .map(Report::unmet_requirements)
            .unwrap_or_default()
    }

    /// How many runs were left to this call.
    pub fn runs_made(&self) -> usize {
        self.made
    }

    /// How many it found stored already.
    pub fn runs_reused(&self) -> usize {
        self.reused
    }

    /// Why some runs could not be made, such as a full scratch disk. The next call tries them again.
    pub fn faults(&self) -> &[Error] {
        &self.faults
    }

    /// These results, if every run was made.
    ///
    /// # Errors
    /// The first of the [`faults`](Self::faults).
    pub fn whole(mut self) -> Result<Self> {
        let first = self.faults.drain(..).next();
        first.map_or(Ok(self), Err)
    }

    pub(crate) fn unless_empty(self) -> Result<Self> {
        if !self.runs.is_empty() {
            return Ok(self);
        }
        Err(Error::input(format!(
            "{} has none of its runs in records/, so there is nothing to report; {}",
            self.folder.display(),
            self.missing.unwrap_or_default()
        )))
    }

    /// Writes all the outputs of the runs that have just been made.
    pub(crate) fn write(plan: Plan, store: &Store, environment: &Environment) -> Result<Self> {
        let _claim = store.claim_outputs()?;
        Self::gather(plan, store, None, environment)?.written_to(store, environment)
    }

    /// Writes all the outputs of the experiment in `store` again, to the folder `target`.
    pub(crate) fn rewrite(
        store: &Store,
        target: &Store,
        environment: &Environment,
    ) -> Result<Self> {
        let plan = store.read_plan()?;
        Report::check_folder(target.folder(), &plan.manifest).map_err(Error::input)?;
        let _claim = target.claim_outputs()?;
        let results = Self::gather(plan, store, None, environment)?.unless_empty()?;
        if results.missing.is_some() {
            target.keep_lost_rows(results.runs.len(), &environment.listener)?;
        }
        results.written_to(target, environment)
    }

    fn written_to(mut self, target: &Store, environment: &Environment) -> Result<Self> {
        target.folder().clone_into(&mut self.folder);
        let cells = cell_count(&self.manifest) as u64;
        (environment.memory).check_room("the report's tables", cells * BYTES_PER_CELL)?;
        let report = Report::write(&self.folder, &self.manifest, &mut self.runs);
        let report = report.map_err(Error::input)?;
        if let Some(line) = report.set_aside() {
            environment.listener.note(line);
        }
        self.report = Some(report);
        Ok(self)
    }
}

/// At most how many figures the report's tables have.
fn cell_count(manifest: &Manifest) -> usize {
    let pairs: usize = manifest
        .benchmarks
        .iter()
        .map(|benchmark| benchmark.planned.len())
        .sum();
    let asked = manifest.report.tables.iter().map(|table| {
        let benchmarks = match table.benchmarks.len() {
            0 => manifest.benchmarks.len(),
            listed => listed,
        };
        table.metrics.len() * pairs.min(benchmarks * manifest.algorithms.len())
    });
    pairs * USUAL_CELLS + asked.sum::<usize>()
}
