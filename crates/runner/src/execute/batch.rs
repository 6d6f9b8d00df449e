//! The runs of one benchmark with one heuristic.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use halfway_algorithms::SharedMemory;
use halfway_heuristics::Cache;
use halfway_report::{Record, Status};
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::done::Done;
use super::memory::search_memory;
use super::run::{self, Attempt, guarded};
use super::share::Task;
use crate::catalogue::{InstanceSet, Preparation, RunnableInstance, WithHeuristic};
use crate::digest::Digest;
use crate::error::Result;
use crate::experiment::{Algorithm, BenchmarkSetup};
use crate::plan::BenchmarkPlan;
use crate::store::{Journal, Line, StoredPreprocessing, StoredRun};

pub(super) struct HeuristicBatch<'a> {
    pub(super) done: &'a Done,
    pub(super) cache: &'a Cache,
    /// The memory of the whole process, in bytes.
    pub(super) budget: u64,
    pub(super) label: &'a str,
    pub(super) setup: &'a BenchmarkSetup,
    pub(super) plan: &'a BenchmarkPlan,
    pub(super) sets: &'a [InstanceSet],
    /// The methods from whose runs a known cost may come.
    pub(super) cost_sources: &'a [Digest],
    pub(super) journal: &'a Journal,
    pub(super) bar: &'a ProgressBar,
    /// Sized at the first run, when the tables are in memory.
    pub(super) memory: OnceLock<Arc<SharedMemory>>,
}

/// Whether a run may have others beside it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Concurrency {
    Shared,
    Alone,
}

impl HeuristicBatch<'_> {
    pub(super) fn run(&self, mut tasks: Vec<Task>) -> Result<()> {
        let set = |task: &Task| self.plan.indices[task.position].set;
        tasks.sort_by_key(|task| (set(task), task.position, self.algorithm(task).known_cost));
        let sets: Vec<&[Task]> = tasks.chunk_by(|a, b| set(a) == set(b)).collect();
        if let [tasks] = sets[..] {
            // The one instance set's tables may have taken an hour, so the second pass keeps them.
            return self.in_set(tasks, |prepared| {
                let crowded = self.on_instances(prepared, tasks, Concurrency::Shared)?;
                self.on_instances(prepared, &crowded, Concurrency::Alone)
                    .map(drop)
            });
        }
        let pass = |tasks: &[Task], concurrency| {
            self.in_set(tasks, |prepared| {
                self.on_instances(prepared, tasks, concurrency)
            })
        };
        let crowded = each(&sets, Concurrency::Shared, |tasks| {
            pass(tasks, Concurrency::Shared)
        })?;
        let mut sets = crowded.chunk_by(|a, b| set(a) == set(b));
        sets.try_for_each(|tasks| pass(tasks, Concurrency::Alone).map(drop))
    }

    fn algorithm(&self, task: &Task) -> &Algorithm {
        &self.setup.algorithms[task.column]
    }

    /// Builds the heuristic's tables for the instance set of `tasks`, and lends them to `work`.
    fn in_set<T>(
        &self,
        tasks: &[Task],
        work: impl FnOnce(&dyn WithHeuristic) -> Result<T>,
    ) -> Result<T> {
        let index = self.plan.indices[tasks[0].position].set;
        let heuristic = &self.plan.heuristics[self.plan.columns[tasks[0].column].heuristic];
        let set = self.sets[index].open()?;
        let progress = |done: u64, steps: u64| {
            let (label, name) = (self.label, &heuristic.description);
            let percent = 100 * done / steps.max(1);
            let filled = (percent / 10).min(10) as usize;
            let gauge = "█".repeat(filled) + &"░".repeat(10 - filled);
            (self.bar).set_message(format!("{label}: building {name} {gauge} {percent}%"));
        };
        if self.sets.len() == 1 {
            progress(0, 1);
        }
        let preparation = Preparation::new(self.setup.seed, self.cache, self.budget, &progress);
        let started = Instant::now();
        let prepared = set.prepare(&self.algorithm(&tasks[0]).heuristic, &preparation)?;
        if let Some(built) = preparation.finish() {
            let line = Line::Preprocessing(StoredPreprocessing {
                key: heuristic.keys[index],
                seconds: built.time.unwrap_or(started.elapsed()).as_secs_f64(),
                bytes: built.bytes,
                notes: built.notes,
            });
            self.journal.append(&line, started.elapsed())?;
        }
        self.bar.set_message(self.label.to_owned());
        work(&*prepared)
    }

    /// Makes the runs of one instance set. Returns those that must be made again alone.
    fn on_instances(
        &self,
        set: &dyn WithHeuristic,
        tasks: &[Task],
        concurrency: Concurrency,
    ) -> Result<Vec<Task>> {
        let instances: Vec<&[Task]> = tasks.chunk_by(|a, b| a.position == b.position).collect();
        each(&instances, concurrency, |tasks| {
            self.on_instance(set, tasks, concurrency)
        })
    }

    fn on_instance(
        &self,
        set: &dyn WithHeuristic,
        tasks: &[Task],
        concurrency: Concurrency,
    ) -> Result<Vec<Task>> {
        let index = self.plan.indices[tasks[0].position].index;
        let backward = (tasks.iter()).any(|task| self.algorithm(task).entry.estimates_backward);
        let solver = match guarded(|| set.instance(index, backward)) {
            Ok(solver) => solver,
            Err(message) => {
                let fail = |task| self.store(task, run::failure(&message));
                return tasks.iter().try_for_each(fail).map(|()| Vec::new());
            }
        };
        let run = |tasks| each(tasks, concurrency, |task| self.one(&*solver, task));
        let finders = tasks.partition_point(|task| !self.algorithm(task).known_cost);
        let (finders, users) = tasks.split_at(finders);
        match run(finders)? {
            crowded if crowded.is_empty() => run(users),
            crowded => Ok([&crowded, users].concat()),
        }
    }

    /// Makes one run. Returns it if it must be made again alone.
    fn one(&self, solver: &dyn RunnableInstance, task: &Task) -> Result<Vec<Task>> {
        let algorithm = self.algorithm(task);
        let problem = self.plan.instances[task.position].problem;
        let keys = self.cost_sources.iter().map(|&method| problem.with(method));
        let known_cost = (algorithm.known_cost)
            .then(|| self.done.optimal_cost(keys))
            .flatten();
        match run::attempt(solver, algorithm, known_cost, task.observed, self.memory())? {
            Attempt::Finished(record) => self.store(task, record).map(|()| Vec::new()),
            Attempt::Crowded => Ok(vec![*task]),
        }
    }

    fn memory(&self) -> &Arc<SharedMemory> {
        (self.memory).get_or_init(|| search_memory(self.budget))
    }

    fn store(&self, task: &Task, record: Record) -> Result<()> {
        let algorithm = self.algorithm(task);
        let met_budget = record.status == Status::OutOfMemory
            && (algorithm.limits.memory).is_none_or(|own| own > self.memory().capacity());
        let work = Duration::from_nanos(record.nanoseconds);
        let run = StoredRun {
            key: self.plan.key(task.position, task.column),
            benchmark: Cow::Borrowed(self.label),
            instance: Cow::Borrowed(&self.plan.instances[task.position].id),
            algorithm: Cow::Borrowed(&algorithm.label),
            observed: task.observed,
            budget: met_budget.then_some(self.budget),
            record,
        };
        self.done.insert(&run);
        self.bar.inc(1);
        self.journal.append(&Line::Run(run), work)
    }
}

/// Does `work` on each item, in parallel unless alone, and joins the tasks that it gives back.
fn each<T: Sync>(
    items: &[T],
    concurrency: Concurrency,
    work: impl Fn(&T) -> Result<Vec<Task>> + Send + Sync,
) -> Result<Vec<Task>> {
    let join = |mut first: Vec<Task>, second| {
        first.extend(second);
        Ok(first)
    };
    if concurrency == Concurrency::Alone || items.len() <= 1 {
        return (items.iter()).try_fold(Vec::new(), |all, item| join(all, work(item)?));
    }
    // Runs differ a millionfold in length, so any one of them may be worth another thread.
    (items.par_iter().with_max_len(1).map(work)).try_reduce(Vec::new, join)
}
