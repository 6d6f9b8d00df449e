//! Planning an experiment, and making its runs.

use std::path::Path;

use halfway_heuristics::Cache;
use halfway_report::Report;

use super::Harness;
use super::schedule::{Schedule, totals};
use crate::error::{AtPath, Error, Result};
use crate::execute::{self, Solvers, StoredRuns, Work};
use crate::experiment::Experiment;
use crate::plan::{Loader, Plan, Shard, ShardPlan};
use crate::results::Results;
use crate::store::{AfterCrash, Claim, Store};

/// Every shard writes the report while the runs times the shards are no more than this. Beyond it,
/// that would outweigh a shard's own work.
const MOST_RUNS_REPORTED_BY_SHARDS: u64 = 100_000;

/// What a run takes in the lists of those that are left and those that are stored.
const BYTES_PER_RUN: u64 = 200;

/// Which runs of an experiment are made. By default, all that are not stored yet.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// Start afresh. The stored runs are set aside, not deleted.
    pub force: bool,
    /// Make only this part of the runs.
    pub shard: Option<Shard>,
}

impl Harness {
    /// Reads every input of the experiment, and tells what [`run_with`](Self::run_with) would do.
    /// It neither searches nor writes.
    ///
    /// # Errors
    /// If an input is bad or missing.
    pub fn plan(&self, experiment: &Experiment, options: RunOptions) -> Result<Schedule> {
        self.call(|loader| {
            let store = self.store_of(experiment);
            let (plan, shard, _) = self.plan_in(&store, experiment, options.shard, loader)?;
            let stored = stored_runs(&store, &plan, shard.as_ref(), options, loader)?;
            let pending = execute::pending(&plan, shard.as_ref(), &stored);
            Ok(Schedule::new(&plan, &pending, store.folder()))
        })
    }

    /// Makes the runs that are not stored yet, checks all answers, and writes the report.
    ///
    /// # Errors
    /// If an input is bad, a file cannot be written, the call is cancelled, or some run could not
    /// be made. The runs that were made stay stored. A wrong answer is no error but a result.
    pub fn run(&self, experiment: &Experiment) -> Result<Results> {
        self.run_with(experiment, RunOptions::default())?.whole()
    }

    /// As [`run`](Self::run), but if some runs cannot be made it returns the others, with the
    /// reasons in [`Results::faults`].
    ///
    /// # Errors
    /// As for `run`.
    pub fn run_with(&self, experiment: &Experiment, options: RunOptions) -> Result<Results> {
        self.call(|loader| {
            let (store, environment) = (self.store_of(experiment), &loader.environment.clone());
            let (plan, shard, solvers) = self.plan_in(&store, experiment, options.shard, loader)?;
            let shard = shard.as_ref();
            let _claim = claim(&store, &plan, options.shard)?;
            if !options.force {
                solvers.withdraw_outdated(&plan, shard, loader)?;
            } else if let Some(folder) = store.set_aside(options.shard)? {
                let note = format!("the earlier runs are set aside in {}", folder.display());
                environment.listener.note(note);
            }
            let stored = stored_runs(&store, &plan, shard, options, loader)?;
            store.write_plan(&plan, &environment.listener)?;

            let pending = execute::pending(&plan, shard, &stored);
            let work = Work {
                experiment,
                plan: &plan,
                pending: &pending,
            };
            // Under --force the same command would start afresh, and meet the same crash.
            let after_crash = if options.force {
                AfterCrash::Stop
            } else {
                AfterCrash::Restart
            };
            let faults = make_runs(work, &stored, (&store, shard), after_crash, loader);
            solvers.note_outputs()?;
            let (faults, (made, reused)) = (faults?, totals(&pending));
            drop((pending, stored));

            let is_last = shard.map_or(Ok(true), |own| store.finish(own, made > 0))?;
            let shards = u64::from(plan.shards.unwrap_or(1));
            let is_small = shards == 1 || plan.run_count() * shards <= MOST_RUNS_REPORTED_BY_SHARDS;
            let mut results = if is_last || is_small {
                Results::write(plan, &store, environment)?
            } else {
                Results::gather(plan, &store, shard, environment)?
            };
            (results.made, results.reused, results.faults) = (made, reused, faults);
            results.is_of_shard = shard.is_some();
            Ok(results)
        })
    }

    /// Makes every run anew, with tables built anew, and keeps nothing. The results have a report
    /// only if a claim is required.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_afresh(&self, experiment: &Experiment) -> Result<Results> {
        self.permit(experiment)?;
        self.call(|loader| {
            loader.environment.cache = Cache::none();
            let folder = tempfile::tempdir().at(Path::new("the temporary folder"))?;
            let (store, stored) = (Store::at(folder.path().to_owned()), StoredRuns::default());
            let plan = Plan::new(experiment, loader)?;
            let pending = execute::pending(&plan, None, &stored);
            let work = Work {
                experiment,
                plan: &plan,
                pending: &pending,
            };
            let faults = make_runs(work, &stored, (&store, None), AfterCrash::Stop, loader)?;
            let mut results = if plan
                .manifest
                .report
                .claims
                .iter()
                .any(|claim| claim.required)
            {
                Results::write(plan, &store, &loader.environment)?
            } else {
                Results::gather(plan, &store, None, &loader.environment)?
            };
            (results.made, results.faults) = (totals(&pending).0, faults);
            results.whole()
        })
    }

    /// The plan of an experiment that is to be run in so many shards.
    pub(crate) fn plan_shards(&self, experiment: &Experiment, count: u32) -> Result<Plan> {
        let (store, first) = (self.store_of(experiment), Some(Shard { index: 0, count }));
        self.call(|loader| Ok(self.plan_in(&store, experiment, first, loader)?.0))
    }

    /// Stores such a plan, so that a report can name the missing shards before any has started.
    pub(crate) fn store_plan(&self, experiment: &Experiment, plan: &Plan) -> Result<()> {
        let store = self.store_of(experiment);
        let _claim = claim(
            &store,
            plan,
            plan.shards.map(|count| Shard { index: 0, count }),
        )?;
        store.write_plan(plan, &self.environment.listener)
    }

    fn store_of(&self, experiment: &Experiment) -> Store {
        Store::at(self.out.join(&experiment.name))
    }

    fn plan_in<'a>(
        &self,
        store: &'a Store,
        experiment: &'a Experiment,
        shard: Option<Shard>,
        loader: &mut Loader,
    ) -> Result<(Plan, Option<ShardPlan>, Solvers<'a>)> {
        self.permit(experiment)?;
        if experiment.is_empty() {
            return Err(Error::input(experiment.why_empty()));
        }
        let mut plan = Plan::new(experiment, loader)?;
        let solvers = Solvers::identify(experiment, &mut plan, store)?;
        plan.shards = shard.map(|shard| shard.count);
        let own_runs = plan.run_count() / u64::from(plan.shards.unwrap_or(1));
        (loader.environment.memory).check_room("the list of runs", own_runs * BYTES_PER_RUN)?;
        let shard = shard.map(|shard| plan.shard_plan(shard));
        Ok((plan, shard, solvers))
    }
}

/// Claims the experiment's folder, unless it is another's or a later version has run in it.
fn claim(store: &Store, plan: &Plan, shard: Option<Shard>) -> Result<Claim> {
    store.check_format()?;
    Report::check_folder(store.folder(), &plan.manifest).map_err(Error::input)?;
    store.claim(shard)
}

fn stored_runs(
    store: &Store,
    plan: &Plan,
    shard: Option<&ShardPlan>,
    options: RunOptions,
    loader: &Loader,
) -> Result<StoredRuns> {
    if options.force {
        return Ok(StoredRuns::default());
    }
    StoredRuns::read(store, plan, shard, loader.environment.memory.total)
}

/// Makes the runs that are left, in a new file of the store. Returns the faults.
fn make_runs(
    work: Work<'_>,
    stored: &StoredRuns,
    (store, shard): (&Store, Option<&ShardPlan>),
    after_crash: AfterCrash,
    loader: &mut Loader,
) -> Result<Vec<Error>> {
    if totals(work.pending).0 == 0 {
        return Ok(Vec::new());
    }
    let journal = store.start_journal(shard, &loader.environment, after_crash)?;
    journal.keep_up_with(|| work.store(stored, &journal, loader))
}
