//! The runs of one benchmark with one heuristic.

use std::path::Path;
use std::sync::Mutex;
use std::time::Instant;

use halfway_algorithms::Reads;
use halfway_graphs::{Cost, MemoryBudget};
use halfway_heuristics::{BuildOptions, Cache};
use halfway_report::Status;
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::done::Done;
use super::mishaps::WorkKeys;
use super::run::{self, Attempt};
use super::task::Task;
use crate::catalogue::{
    AnySearch, BenchmarkContext, InstanceFacts, InstanceSet, LoadNotes, Preparation,
    RunnableInstance, WithTables,
};
use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::experiment::{Algorithm, BenchmarkSetup};
use crate::host;
use crate::plan::BenchmarkPlan;
use crate::store::{Journal, Line, StoredPreprocessing};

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
    pub(super) load_notes: &'a LoadNotes,
    /// The methods from whose runs a known cost may come.
    pub(super) cost_sources: &'a [Digest],
    pub(super) journal: &'a Journal,
    pub(super) bar: &'a ProgressBar,
    /// Why the first graph or table that could not be had was refused.
    pub(super) refusal: Mutex<Option<Error>>,
}

/// A budget, and the view that searches have of it.
#[derive(Clone)]
struct Memory {
    budget: MemoryBudget,
    searches: MemoryBudget,
}

impl Memory {
    fn from_now(total: u64) -> Self {
        let budget = host::budget_from_now(total);
        let searches = budget.remainder();
        Self { budget, searches }
    }
}

/// One graph of the batch, with its tables.
struct Prepared<'a> {
    tables: &'a dyn WithTables,
    scale: Cost,
    memory: Memory,
}

/// Whether a run may have others beside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Concurrency {
    Shared,
    Alone,
}

impl HeuristicBatch<'_> {
    /// Makes and stores the runs. Returns the reason if some could not be begun.
    pub(super) fn run(self, mut tasks: Vec<Task>, first: Concurrency) -> Result<Option<Error>> {
        let first = if rayon::current_num_threads() == 1 {
            Concurrency::Alone
        } else {
            first
        };
        let set = |task: &Task| self.plan.indices[task.position].set;
        tasks.sort_by_key(|task| (set(task), task.position, self.algorithm(task).known_cost));
        let sets: Vec<&[Task]> = tasks.chunk_by(|a, b| set(a) == set(b)).collect();
        let memory = Memory::from_now(self.budget);
        if let [tasks] = sets[..] {
            // The one instance set's tables may have taken an hour, so the second pass keeps them.
            self.in_set(tasks, &memory, Concurrency::Alone, |mut prepared| {
                prepared.memory = Memory::from_now(self.budget);
                let crowded = self.on_instances(&prepared, tasks, first)?;
                self.on_instances(&prepared, &crowded, Concurrency::Alone)
            })?;
        } else {
            let pass = |tasks: &[Task], concurrency| {
                self.in_set(tasks, &memory, concurrency, |prepared| {
                    self.on_instances(&prepared, tasks, concurrency)
                })
            };
            let crowded = each(&sets, first, |tasks| pass(tasks, first))?;
            for tasks in crowded.chunk_by(|a, b| set(a) == set(b)) {
                pass(tasks, Concurrency::Alone)?;
            }
        }
        Ok(self.refusal.into_inner().ok().flatten())
    }

    pub(super) fn algorithm(&self, task: &Task) -> &Algorithm {
        &self.setup.algorithms[task.column]
    }

    /// Builds the heuristic's tables for the instance set of `tasks`, and lends them to `work`.
    fn in_set(
        &self,
        tasks: &[Task],
        memory: &Memory,
        concurrency: Concurrency,
        work: impl FnOnce(Prepared<'_>) -> Result<Vec<Task>>,
    ) -> Result<Vec<Task>> {
        let set = &self.sets[self.plan.indices[tasks[0].position].set];
        let key = WorkKeys::of(self.plan, &tasks[0]).tables;
        let (graph, _graph_memory) = match self.try_to(key, || Ok(set.open(&memory.budget)?)) {
            Ok(opened) => opened,
            Err(obstacle) => return self.give_up(tasks, obstacle, concurrency),
        };
        let heuristic = &self.plan.heuristics[self.plan.columns[tasks[0].column].heuristic];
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
        let (method, scale) = (&self.algorithm(&tasks[0]).method, graph.scale());
        let mut reads = Reads::Nothing;
        for task in tasks {
            reads = reads.and(self.search(task, scale, None)?.reads);
        }
        let started = Instant::now();
        let build = || {
            let mut options = BuildOptions::default();
            (options.seed, options.cache) = (self.setup.seed, self.cache.clone());
            (options.budget, options.progress) = (memory.budget.clone(), &progress);
            options.threads = rayon::current_num_threads();
            let work = Preparation::new(options, reads);
            let context = BenchmarkContext {
                label: self.label,
                domain: &self.setup.domain,
                load_notes: self.load_notes,
            };
            let tables = method.prepare(context, set, &*graph, &self.facts(scale, None), &work)?;
            let built = work.finish();
            let held = (memory.budget).reserve("the tables", built.as_ref().map_or(0, |b| b.bytes));
            Ok((tables, built, held.map_err(Error::from)?))
        };
        let (tables, built, _table_memory) = match self.try_to(key, build) {
            Ok(built) => built,
            Err(obstacle) => return self.give_up(tasks, obstacle, concurrency),
        };
        if let Some(built) = built {
            let line = Line::Preprocessing(StoredPreprocessing {
                key,
                seconds: built.time.unwrap_or(started.elapsed()).as_secs_f64(),
                bytes: built.bytes,
                notes: built.notes,
            });
            self.journal.append(&line, started.elapsed())?;
        }
        self.bar.set_message(self.label.to_owned());
        work(Prepared {
            tables: &*tables,
            scale,
            memory: memory.clone(),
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
        let build = || {
            let bytes = prepared.tables.instance_bytes(index, &reads);
            let held = (prepared.memory.budget).reserve("the tables of one query", bytes);
            Ok((
                held.map_err(Error::from)?,
                prepared.tables.instance(index, &reads),
            ))
        };
        let key = WorkKeys::of(self.plan, &tasks[0]).instance;
        let (_held, instance) = match self.try_to(key, build) {
            Ok(built) => built,
            Err(obstacle) => return self.give_up(tasks, obstacle, concurrency),
        };
        let one = |task: &Task| self.one(&*instance, prepared, task, concurrency);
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
        prepared: &Prepared<'_>,
        task: &Task,
        concurrency: Concurrency,
    ) -> Result<Vec<Task>> {
        let algorithm = self.algorithm(task);
        let problem = self.plan.instances[task.position].problem;
        let keys = self.cost_sources.iter().map(|&method| problem.with(method));
        let known_cost = (algorithm.known_cost)
            .then(|| self.done.optimal_cost(keys))
            .flatten();
        let search = self.search(task, prepared.scale, known_cost)?;
        // A thread that waits for its helpers would otherwise take up another run meanwhile.
        if search.threads > 1 && concurrency == Concurrency::Shared {
            return Ok(vec![*task]);
        }
        let searches = &prepared.memory.searches;
        let limits = run::limits(algorithm.limits, searches);
        let attempt = || Ok(run::attempt(instance, &search, &limits, task.observed)?);
        let (mut record, met_budget) =
            match self.try_to(self.plan.key(task.position, task.column), attempt) {
                Ok(Attempt::Crowded(_)) if concurrency == Concurrency::Shared => {
                    return Ok(vec![*task]);
                }
                Ok(Attempt::Crowded(record)) => (record, true),
                Ok(Attempt::Finished(record)) => {
                    let met_budget = record.status == Status::OutOfMemory
                        && (algorithm.limits.memory).is_none_or(|own| own > searches.capacity());
                    (record, met_budget)
                }
                Err(obstacle) => return self.give_up(&[*task], obstacle, concurrency),
            };
        record.ceiling = known_cost.is_some();
        self.store(task, record, met_budget.then_some(self.budget))?;
        Ok(Vec::new())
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
