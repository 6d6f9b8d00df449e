//! The runs of one benchmark with one heuristic.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use halfway_algorithms::SharedMemory;
use halfway_report::{Record, Status};
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::run::{self, Attempt, guarded};
use super::{Execution, Task, search_memory};
use crate::catalogue::{Preparation, Prepared, Solver, World};
use crate::config::{Algorithm, Variant};
use crate::digest::Digest;
use crate::error::Result;
use crate::plan::BenchmarkPlan;
use crate::store::{Journal, Line, StoredPreprocessing, StoredRun};

pub(super) struct Stage<'a> {
    pub(super) execution: &'a Execution<'a>,
    pub(super) label: &'a str,
    pub(super) variant: &'a Variant,
    pub(super) plan: &'a BenchmarkPlan,
    pub(super) worlds: &'a [World],
    /// The methods from whose runs a known cost may come.
    pub(super) witnesses: &'a [Digest],
    pub(super) journal: &'a Journal,
    pub(super) bar: &'a ProgressBar,
    /// Sized at the first run, when the tables are in memory.
    pub(super) memory: OnceLock<Arc<SharedMemory>>,
}

/// Whether a run may have others beside it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Company {
    Shared,
    Alone,
}

impl Stage<'_> {
    pub(super) fn run(&self, mut tasks: Vec<Task>) -> Result<()> {
        let world = |task: &Task| self.plan.sites[task.position].world;
        tasks.sort_by_key(|task| (world(task), task.position, self.algorithm(task).known_cost));
        let worlds: Vec<&[Task]> = tasks.chunk_by(|a, b| world(a) == world(b)).collect();
        if let [tasks] = worlds[..] {
            // The one world's tables may have taken an hour, so the second pass keeps them.
            return self.in_world(tasks, |prepared| {
                let crowded = self.on_instances(prepared, tasks, Company::Shared)?;
                self.on_instances(prepared, &crowded, Company::Alone)
                    .map(drop)
            });
        }
        let pass = |tasks: &[Task], company| {
            self.in_world(tasks, |prepared| {
                self.on_instances(prepared, tasks, company)
            })
        };
        let crowded = each(&worlds, Company::Shared, |tasks| {
            pass(tasks, Company::Shared)
        })?;
        let mut worlds = crowded.chunk_by(|a, b| world(a) == world(b));
        worlds.try_for_each(|tasks| pass(tasks, Company::Alone).map(drop))
    }

    fn algorithm(&self, task: &Task) -> &Algorithm {
        &self.variant.algorithms[task.column]
    }

    /// Builds the heuristic's tables for the world of `tasks`, and lends them to `work`.
    fn in_world<T>(
        &self,
        tasks: &[Task],
        work: impl FnOnce(&dyn Prepared) -> Result<T>,
    ) -> Result<T> {
        let index = self.plan.sites[tasks[0].position].world;
        let heuristic = &self.plan.heuristics[self.plan.columns[tasks[0].column].heuristic];
        let world = self.worlds[index].open()?;
        let progress = |done: u64, steps: u64| {
            let (label, name) = (self.label, &heuristic.description);
            let percent = 100 * done / steps.max(1);
            let filled = (percent / 10).min(10) as usize;
            let gauge = "█".repeat(filled) + &"░".repeat(10 - filled);
            (self.bar).set_message(format!("{label}: building {name} {gauge} {percent}%"));
        };
        if self.worlds.len() == 1 {
            progress(0, 1);
        }
        let Execution { cache, budget, .. } = self.execution;
        let preparation = Preparation::new(self.variant.seed, cache, *budget, &progress);
        let started = Instant::now();
        let prepared = world.prepare(&self.algorithm(&tasks[0]).heuristic, &preparation)?;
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

    /// Makes the runs of one world. Returns those that must be made again alone.
    fn on_instances(
        &self,
        world: &dyn Prepared,
        tasks: &[Task],
        company: Company,
    ) -> Result<Vec<Task>> {
        let instances: Vec<&[Task]> = tasks.chunk_by(|a, b| a.position == b.position).collect();
        each(&instances, company, |tasks| {
            self.on_instance(world, tasks, company)
        })
    }

    fn on_instance(
        &self,
        world: &dyn Prepared,
        tasks: &[Task],
        company: Company,
    ) -> Result<Vec<Task>> {
        let index = self.plan.sites[tasks[0].position].index;
        let backward = (tasks.iter()).any(|task| self.algorithm(task).entry.estimates_backward);
        let solver = match guarded(|| world.instance(index, backward)) {
            Ok(solver) => solver,
            Err(message) => {
                let fail = |task| self.store(task, run::failure(&message));
                return tasks.iter().try_for_each(fail).map(|()| Vec::new());
            }
        };
        let run = |tasks| each(tasks, company, |task| self.one(&*solver, task));
        let finders = tasks.partition_point(|task| !self.algorithm(task).known_cost);
        let (finders, users) = tasks.split_at(finders);
        match run(finders)? {
            crowded if crowded.is_empty() => run(users),
            crowded => Ok([&crowded, users].concat()),
        }
    }

    /// Makes one run. Returns it if it must be made again alone.
    fn one(&self, solver: &dyn Solver, task: &Task) -> Result<Vec<Task>> {
        let algorithm = self.algorithm(task);
        let problem = self.plan.instances[task.position].problem;
        let keys = self.witnesses.iter().map(|&method| problem.with(method));
        let known_cost = (algorithm.known_cost)
            .then(|| self.execution.done.optimal_cost(keys))
            .flatten();
        match run::attempt(solver, algorithm, known_cost, task.observed, self.memory())? {
            Attempt::Finished(record) => self.store(task, record).map(|()| Vec::new()),
            Attempt::Crowded => Ok(vec![*task]),
        }
    }

    fn memory(&self) -> &Arc<SharedMemory> {
        (self.memory).get_or_init(|| search_memory(self.execution.budget))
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
            budget: met_budget.then_some(self.execution.budget),
            record,
        };
        self.execution.done.insert(&run);
        self.bar.inc(1);
        self.journal.append(&Line::Run(run), work)
    }
}

/// Does `work` on each item, in parallel unless alone, and joins the tasks that it gives back.
fn each<T: Sync>(
    items: &[T],
    company: Company,
    work: impl Fn(&T) -> Result<Vec<Task>> + Send + Sync,
) -> Result<Vec<Task>> {
    let join = |mut first: Vec<Task>, second| {
        first.extend(second);
        Ok(first)
    };
    if company == Company::Alone || items.len() <= 1 {
        return (items.iter()).try_fold(Vec::new(), |all, item| join(all, work(item)?));
    }
    // Runs differ a millionfold in length, so any one of them may be worth another thread.
    (items.par_iter().with_max_len(1).map(work)).try_reduce(Vec::new, join)
}
