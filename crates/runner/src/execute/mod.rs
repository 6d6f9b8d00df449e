//! Making the runs of a plan that are not stored yet.
//!
//! Benchmarks are taken one at a time, and within one its heuristics, so that only one set of
//! tables is in memory. Within such a [`HeuristicBatch`], graphs, instances and algorithms are
//! nested parallel loops: a thread keeps to one instance while others are waiting, and helps with
//! another's algorithms only at the end.

mod batch;
mod done;
mod mishaps;
mod outcome;
mod run;
mod share;
mod solvers;
mod task;

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Mutex;

use halfway_algorithms::SpareMemory;
use halfway_heuristics::Cache;
use indicatif::ProgressBar;

use batch::{Concurrency, HeuristicBatch};
pub(crate) use done::Done;
pub(crate) use run::{limits, record};
pub(crate) use share::{Share, shares};
pub(crate) use solvers::Solvers;
use task::Task;

use crate::error::{Error, Result};
use crate::experiment::Experiment;
use crate::plan::{Loaded, Loader, Plan, Portion};
use crate::store::{Journal, Store};
use crate::terminal::{self, counted};

/// An experiment that is being run.
pub(crate) struct Execution<'a> {
    pub(crate) experiment: &'a Experiment,
    pub(crate) plan: &'a Plan,
    pub(crate) store: &'a Store,
    pub(crate) portion: Option<&'a Portion>,
    pub(crate) done: Done,
    /// The memory of the whole process, in bytes.
    pub(crate) budget: u64,
    pub(crate) cache: Cache,
    /// Where searches may keep files.
    pub(crate) scratch: PathBuf,
    /// Whether the same command would resume, so that it can be started again after a crash.
    pub(crate) resumes: bool,
}

impl Execution<'_> {
    /// Makes and stores the runs that are left of `shares`. A graph or table that cannot be had
    /// holds up no other, so the reasons are returned, one for each batch.
    pub(crate) fn run(self, shares: &[Share], loader: &mut Loader) -> Result<Vec<Error>> {
        let left: usize = shares.iter().map(|share| share.left.len()).sum();
        if left == 0 {
            return Ok(Vec::new());
        }
        let journal = self.store.start_journal(self.portion)?;
        let bar = terminal::progress_bar(left as u64).with_prefix(self.experiment.name.clone());
        let put_off = self.put_off(shares);
        let mut rounds = BTreeSet::from([0]);
        rounds.extend(put_off.values());
        journal.keep_up_with(self.resumes, || {
            let mut refusals = Vec::new();
            for round in rounds {
                let is_due = |benchmark, task: &Task| {
                    let turn = put_off.get(&(benchmark, task.position, task.column));
                    *turn.unwrap_or(&0) == round
                };
                let concurrency = if round == 0 {
                    Concurrency::Shared
                } else {
                    Concurrency::Alone
                };
                refusals.extend(self.round(shares, is_due, concurrency, loader, &journal, &bar)?);
            }
            Ok(refusals)
        })
    }

    /// The round of each run that is put off, by its benchmark, position and column.
    fn put_off(&self, shares: &[Share]) -> HashMap<(usize, usize, usize), u32> {
        let (mut by_run, mut by_problem) = (HashMap::new(), HashMap::new());
        for (index, share) in shares.iter().enumerate() {
            let plan = &self.plan.benchmarks[index];
            let algorithms = &self.experiment.benchmarks[index].setups[plan.setup].algorithms;
            // A run that is told the optimal cost must wait for those that find it.
            for is_told in [false, true] {
                let tasks = share.left.iter();
                for task in tasks.filter(|task| algorithms[task.column].known_cost == is_told) {
                    let problem = plan.instances[task.position].problem;
                    let latest = by_problem.get(&problem).copied().unwrap_or(0);
                    let own = self.done.mishaps.suspicion(plan, task);
                    let round = if is_told { own.max(latest) } else { own };
                    if round > 0 {
                        by_run.insert((index, task.position, task.column), round);
                        by_problem.insert(problem, round.max(latest));
                    }
                }
            }
        }
        if !by_run.is_empty() {
            terminal::note(format_args!(
                "note: putting off {} to the end, since earlier calls were killed during that work",
                counted(by_run.len(), "run")
            ));
        }
        by_run
    }

    /// Makes the runs that are due, batch by batch.
    fn round(
        &self,
        shares: &[Share],
        is_due: impl Fn(usize, &Task) -> bool,
        concurrency: Concurrency,
        loader: &mut Loader,
        journal: &Journal,
        bar: &ProgressBar,
    ) -> Result<Vec<Error>> {
        // The methods whose results a run with a known cost may draw on: those run before it.
        let (mut cost_sources, mut refusals) = (Vec::new(), Vec::new());
        for (index, share) in shares.iter().enumerate() {
            let (config, plan) = (
                &self.experiment.benchmarks[index],
                &self.plan.benchmarks[index],
            );
            let setup = &config.setups[plan.setup];
            for heuristic in 0..plan.heuristics.len() {
                let columns = plan.columns.iter().zip(&setup.algorithms);
                let columns = columns.filter(|(c, a)| c.heuristic == heuristic && !a.known_cost);
                // No optimum rests on an outside solver's word.
                let columns = columns.filter(|(_, algorithm)| !algorithm.method.is_outside());
                cost_sources.extend(columns.map(|(column, _)| column.method));
                let tasks = share.left.iter().copied();
                let tasks = tasks.filter(|task| plan.columns[task.column].heuristic == heuristic);
                let tasks: Vec<Task> = tasks.filter(|task| is_due(index, task)).collect();
                if tasks.is_empty() {
                    continue;
                }
                bar.set_message(config.label.clone());
                let loaded = match loader.load(setup) {
                    Ok(loaded) => loaded,
                    Err(refusal) => {
                        refusals.push(refusal);
                        continue;
                    }
                };
                self.refuse_changed_input(index, loaded)?;
                let batch = HeuristicBatch {
                    done: &self.done,
                    cache: &self.cache,
                    scratch: &self.scratch,
                    budget: self.budget,
                    label: &config.label,
                    setup,
                    plan,
                    sets: &loaded.sets,
                    load_notes: &loaded.load_notes,
                    cost_sources: &cost_sources,
                    journal,
                    bar,
                    refusal: Mutex::default(),
                };
                refusals.extend(batch.run(tasks, concurrency)?);
                // Enough for small searches to start warm, while the next data is loaded.
                SpareMemory::default().shrink_to(self.budget / 16);
            }
        }
        Ok(refusals)
    }

    /// Hours may pass between planning a benchmark and loading it again to run it.
    fn refuse_changed_input(&self, benchmark: usize, loaded: &Loaded) -> Result<()> {
        let plan = &self.plan.benchmarks[benchmark];
        let is_unchanged = plan
            .indices
            .iter()
            .zip(&plan.instances)
            .all(|(at, instance)| {
                let set = loaded.sets.get(at.set);
                let info = set.and_then(|set| set.infos.get(at.index));
                info.is_some_and(|info| info.problem == instance.problem)
            });
        is_unchanged.then_some(()).ok_or_else(|| {
            let label = &self.experiment.benchmarks[benchmark].label;
            Error::input(format!(
                "the files of `{label}` changed while the experiment ran; the same command resumes"
            ))
        })
    }
}
