//! The runs of one benchmark with one heuristic.

use std::borrow::Cow;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use halfway_algorithms::SharedMemory;
use halfway_graphs::{Cost, MemoryBudget};
use halfway_heuristics::Cache;
use halfway_report::{Record, Status};
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::done::Done;
use super::memory::search_memory;
use super::run::{self, Attempt, guarded};
use super::share::Task;
use crate::catalogue::{
    AnySearch, InstanceFacts, InstanceSet, Preparation, Refusal, RunnableInstance, WithTables,
};
use crate::digest::Digest;
use crate::error::Result;
use crate::experiment::{Algorithm, BenchmarkSetup};
use crate::plan::BenchmarkPlan;
use crate::store::{Journal, Line, StoredPreprocessing, StoredRun};

pub(super) struct HeuristicBatch<'a> {
    pub(super) done: &'a Done,
    pub(super) cache: &'a Cache,
    pub(super) scratch: &'a Path,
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

/// One graph of the batch, with its tables.
struct Prepared<'a> {
    tables: &'a dyn WithTables,
    scale: Cost,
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
            return self
                .in_set(tasks, |prepared| {
                    let crowded = self.on_instances(prepared, tasks, Concurrency::Shared)?;
                    self.on_instances(prepared, &crowded, Concurrency::Alone)
                })
                .map(drop);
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
    fn in_set(
        &self,
        tasks: &[Task],
        work: impl FnOnce(&Prepared<'_>) -> Result<Vec<Task>>,
    ) -> Result<Vec<Task>> {
        let index = self.plan.indices[tasks[0].position].set;
        let heuristic = &self.plan.heuristics[self.plan.columns[tasks[0].column].heuristic];
        let (set, graph) = (&self.sets[index], self.sets[index].open()?);
        let scale = graph.scale();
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
        let budget = MemoryBudget::new(self.budget);
        let preparation = Preparation::new(self.setup.seed, self.cache, &budget, &progress);
        let started = Instant::now();
        let method = &self.algorithm(&tasks[0]).method;
        let tables = match method.prepare(set, &*graph, &self.facts(scale, None), &preparation) {
            Ok(tables) => tables,
            Err(Refusal::Needs(need)) => return self.store_all(tasks, &run::not_applicable(&need)),
            Err(Refusal::Failed(error)) => return Err(error),
        };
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
        work(&Prepared {
            tables: &*tables,
            scale,
        })
    }

    /// Makes the runs of one instance set. Returns those that must be made again alone.
    fn on_instances(
        &self,
        prepared: &Prepared<'_>,
        tasks: &[Task],
        concurrency: Concurrency,
    ) -> Result<Vec<Task>> {
        let instances: Vec<&[Task]> = tasks.chunk_by(|a, b| a.position == b.position).collect();
        each(&instances, concurrency, |tasks| {
            self.on_instance(prepared, tasks, concurrency)
        })
    }

    fn on_instance(
        &self,
        prepared: &Prepared<'_>,
        tasks: &[Task],
        concurrency: Concurrency,
    ) -> Result<Vec<Task>> {
        let index = self.plan.indices[tasks[0].position].index;
        let reads = |task| Ok(self.search(task, prepared.scale, None)?.reads);
        let reads = tasks.iter().map(reads).collect::<Result<Vec<_>>>()?;
        let instance = match guarded(|| prepared.tables.instance(index, &reads)) {
            Ok(instance) => instance,
            Err(message) => return self.store_all(tasks, &run::failure(&message)),
        };
        let one = |task: &Task| self.one(&*instance, prepared.scale, task, concurrency);
        let run = |tasks| each(tasks, concurrency, one);
        let finders = tasks.partition_point(|task| !self.algorithm(task).known_cost);
        let (finders, users) = tasks.split_at(finders);
        match run(finders)? {
            crowded if crowded.is_empty() => run(users),
            crowded => Ok([&crowded, users].concat()),
        }
    }

    /// Makes one run. Returns it if it must be made again alone.
    fn one(
        &self,
        instance: &dyn RunnableInstance,
        scale: Cost,
        task: &Task,
        concurrency: Concurrency,
    ) -> Result<Vec<Task>> {
        let algorithm = self.algorithm(task);
        let problem = self.plan.instances[task.position].problem;
        let keys = self.cost_sources.iter().map(|&method| problem.with(method));
        let known_cost = (algorithm.known_cost)
            .then(|| self.done.optimal_cost(keys))
            .flatten();
        let search = self.search(task, scale, known_cost)?;
        // A thread that waits for its helpers would otherwise take up another run meanwhile.
        if search.threads > 1 && concurrency == Concurrency::Shared {
            return Ok(vec![*task]);
        }
        let limits = run::limits(algorithm.limits, self.memory());
        match run::attempt(instance, &search, &limits, task.observed)? {
            Attempt::Finished(mut record) => {
                record.ceiling = known_cost.is_some();
                self.store(task, record).map(|()| Vec::new())
            }
            Attempt::Crowded => Ok(vec![*task]),
        }
    }

    fn search(&self, task: &Task, scale: Cost, known_cost: Option<Cost>) -> Result<AnySearch> {
        (self.algorithm(task).method).build(&self.facts(scale, known_cost))
    }

    fn facts(&self, scale: Cost, known_cost: Option<Cost>) -> InstanceFacts {
        let scratch = self.scratch.to_owned();
        InstanceFacts {
            scale,
            known_cost,
            scratch,
        }
    }

    fn memory(&self) -> &Arc<SharedMemory> {
        (self.memory).get_or_init(|| search_memory(self.budget))
    }

    /// Gives all `tasks` the same record, so that none is left.
    fn store_all(&self, tasks: &[Task], record: &Record) -> Result<Vec<Task>> {
        let store = |task| self.store(task, record.clone());
        tasks.iter().try_for_each(store).map(|()| Vec::new())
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
            limits: algorithm.limits,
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
