//! The runs of one benchmark with one heuristic.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use halfway_algorithms::{Limit, Reads};
use halfway_graphs::{Cost, MemoryBudget};
use halfway_report::{Record, Status};
use rayon::prelude::*;

use super::Execution;
use super::destination::Destination;
use super::failures::WorkKeys;
use super::measure::Measurement;
use super::pending::Task;
use crate::catalogue::{
    Answer, AnySearch, BenchmarkContext, InstanceFacts, LoadedGraph, Preparation, RunnableInstance,
    WithTables,
};
use crate::environment::Environment;
use crate::error::{Error, Result};
use crate::experiment::{Algorithm, BenchmarkSetup};
use crate::listener::Event;
use crate::plan::{BenchmarkPlan, Loaded};
use crate::redact::redacted;
use crate::store::{Line, StoredPreprocessing, StoredRun};

/// How many instances the threads share out at a time, if their answers go to a caller.
const ANSWERS_AT_ONCE: usize = 1024;

pub(super) struct HeuristicBatch<'a> {
    pub(super) execution: &'a Execution<'a>,
    benchmark: usize,
    pub(super) label: &'a str,
    setup: &'a BenchmarkSetup,
    plan: &'a BenchmarkPlan,
    loaded: &'a Loaded,
    /// Why some runs could not be made.
    pub(super) fault: OnceLock<Error>,
}

/// One graph of the batch, with its tables.
struct Prepared<'a> {
    graph: &'a dyn LoadedGraph,
    tables: &'a dyn WithTables,
    /// Its capacity is what one search could have if it ran alone.
    budget: MemoryBudget,
    /// The threads that have made a search here, each with that search's column.
    warm: Mutex<HashSet<(ThreadId, usize)>>,
}

/// Whether a run may have others beside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Concurrency {
    Shared,
    Alone,
}

impl<'a> HeuristicBatch<'a> {
    pub(super) fn new(execution: &'a Execution<'a>, benchmark: usize, loaded: &'a Loaded) -> Self {
        let config = &execution.work.experiment.benchmarks[benchmark];
        let plan = &execution.work.plan.benchmarks[benchmark];
        Self {
            execution,
            benchmark,
            label: &config.label,
            setup: &config.setups[plan.setup],
            plan,
            loaded,
            fault: OnceLock::new(),
        }
    }

    /// Makes the runs. Returns the reason if some could not be made.
    pub(super) fn run(self, mut tasks: Vec<Task>, first: Concurrency) -> Result<Option<Error>> {
        let (invalid, valid) = tasks
            .into_iter()
            .partition(|task| self.algorithm(task).invalid.is_some());
        for task in Vec::<Task>::into_iter(invalid) {
            let message = self.algorithm(&task).invalid.as_deref().map(Into::into);
            self.store(
                &task,
                Record {
                    status: Status::NotApplicable,
                    message,
                    ..Record::default()
                }
                .into(),
                None,
            )?;
        }
        tasks = valid;
        let memory = &self.environment().memory;
        let first = if self.environment().jobs == 1 || tasks.len() == 1 {
            Concurrency::Alone
        } else {
            first
        };
        let set = |task: &Task| self.plan.indices[task.position].set;
        tasks.sort_by_key(|task| (set(task), task.position, self.algorithm(task).known_cost));
        let sets: Vec<&[Task]> = tasks.chunk_by(|a, b| set(a) == set(b)).collect();
        let budget = memory.budget().remainder();
        if let [tasks] = sets[..] {
            // The one instance set's tables may have taken an hour, so the second pass keeps them.
            self.in_set(tasks, &budget, Concurrency::Alone, |mut prepared| {
                prepared.budget = memory.budget().remainder();
                let crowded = self.on_instances(&prepared, tasks, first)?;
                self.on_instances(&prepared, &crowded, Concurrency::Alone)
            })?;
        } else {
            let pass = |tasks: &[Task], concurrency| {
                self.in_set(tasks, &budget, concurrency, |prepared| {
                    self.on_instances(&prepared, tasks, concurrency)
                })
            };
            let crowded = each(&sets, first, |tasks| pass(tasks, first))?;
            for tasks in crowded.chunk_by(|a, b| set(a) == set(b)) {
                pass(tasks, Concurrency::Alone)?;
            }
        }
        Ok(self.fault.into_inner())
    }

    pub(super) fn environment(&self) -> &'a Environment {
        self.execution.environment
    }

    fn algorithm(&self, task: &Task) -> &'a Algorithm {
        &self.setup.algorithms[task.column]
    }

    /// Builds the heuristic's tables for the instance set of `tasks`, and lends them to `work`.
    fn in_set(
        &self,
        tasks: &[Task],
        budget: &MemoryBudget,
        concurrency: Concurrency,
        work: impl FnOnce(Prepared<'_>) -> Result<Vec<Task>>,
    ) -> Result<Vec<Task>> {
        let environment = self.environment();
        let set = &self.loaded.sets[self.plan.indices[tasks[0].position].set];
        let key = WorkKeys::of(self.plan, &tasks[0]).tables;
        let (graph, _graph_memory) = match self.try_to(key, || Ok(set.open(budget)?)) {
            Ok(opened) => opened,
            Err(obstacle) => return self.give_up(tasks, obstacle, concurrency),
        };
        let heuristic = &self.plan.heuristics[self.plan.columns[tasks[0].column].heuristic];
        let progress = |done: u64, steps: u64| {
            environment.listener.tell(Event::Building {
                benchmark: self.label,
                tables: &heuristic.description,
                percent: (100 * done / steps.max(1)).min(100),
            });
        };
        if self.loaded.sets.len() == 1 {
            progress(0, 1);
        }
        let (method, scale) = (&self.algorithm(&tasks[0]).method, graph.scale());
        let mut reads = Reads::Nothing;
        for task in tasks {
            reads = reads.and(self.search(task, scale, None)?.reads);
        }
        let build = || {
            let mut options = environment.build_options(self.setup.seed, budget);
            let identity = method.tables_identity(set)?;
            (options.progress, options.identity) = (&progress, &identity);
            if concurrency == Concurrency::Shared {
                options.threads = 1;
            }
            let work = Preparation::new(options, reads, &method.catalogue);
            let context = BenchmarkContext {
                label: self.label,
                domain: &self.setup.domain,
                load_notes: &self.loaded.load_notes,
            };
            let tables = method.prepare(context, set, &*graph, &self.facts(scale, None), &work)?;
            let built = work.finish();
            let held = budget.reserve("the tables", built.as_ref().map_or(0, |b| b.bytes));
            Ok((tables, built, held.map_err(Error::from)?))
        };
        let started = Instant::now();
        let (built, pause) = self.execution.pauses.during(|| self.try_to(key, build));
        let elapsed = started.elapsed().saturating_sub(pause);
        let (tables, built, _table_memory) = match built {
            Ok(built) => built,
            Err(obstacle) => return self.give_up(tasks, obstacle, concurrency),
        };
        if let Some(built) = built {
            let line = Line::Preprocessing(StoredPreprocessing {
                key,
                seconds: built.time.unwrap_or(elapsed).as_secs_f64(),
                bytes: built.bytes,
                notes: built.notes.iter().map(|note| redacted(note)).collect(),
            });
            self.execution.destination.append(&line, elapsed)?;
        }
        environment.listener.tell(Event::Searching(self.label));
        work(Prepared {
            graph: &*graph,
            tables: &*tables,
            budget: budget.clone(),
            warm: Mutex::default(),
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
        // A caller gets its answers in order, so few may be far ahead with their paths.
        let at_once = if self.is_stored() {
            usize::MAX
        } else {
            ANSWERS_AT_ONCE
        };
        let mut crowded = Vec::new();
        for instances in instances.chunks(at_once) {
            crowded.extend(each(instances, concurrency, |tasks| {
                self.on_instance(prepared, tasks, concurrency)
            })?);
        }
        Ok(crowded)
    }

    fn on_instance(
        &self,
        prepared: &Prepared<'_>,
        tasks: &[Task],
        concurrency: Concurrency,
    ) -> Result<Vec<Task>> {
        let index = self.plan.indices[tasks[0].position].index;
        let reads = |task| Ok(self.search(task, prepared.graph.scale(), None)?.reads);
        let reads = tasks.iter().map(reads).collect::<Result<Vec<_>>>()?;
        let build = || {
            let bytes = prepared.tables.instance_bytes(index, &reads);
            let held = prepared.budget.reserve("the tables of one query", bytes);
            let held = held.map_err(Error::from)?;
            Ok((held, prepared.tables.instance(index, &reads)))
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
        let (execution, algorithm) = (self.execution, self.algorithm(task));
        let search = self.search(task, prepared.graph.scale(), self.known_cost(task))?;
        // A thread that waits for its helpers would otherwise take up another run meanwhile.
        if search.threads > 1 && concurrency == Concurrency::Shared {
            return Ok(vec![*task]);
        }
        let measurement = Measurement {
            instance,
            search: &search,
            limits: algorithm
                .limits
                .within(self.environment(), &prepared.budget),
            pauses: execution.pauses,
            listener: &self.environment().listener,
        };
        let mut detail = execution.detail;
        if detail.wanted.is_nothing() && !algorithm.method.is_outside() {
            detail.wanted = task.observed;
        }
        let repeats = self.setup.repeats.filter(|_| self.is_stored());
        let measure = || {
            if self.needs_warm_up(prepared, task) {
                measurement.warm_up()?;
            }
            measurement.run(detail, repeats)
        };
        let mut answer = match self.try_to(self.plan.key(task.position, task.column), measure) {
            Ok(answer) if answer.is_crowded() && concurrency == Concurrency::Shared => {
                return Ok(vec![*task]);
            }
            Ok(answer) => answer,
            Err(obstacle) => return self.give_up(&[*task], obstacle, concurrency),
        };
        let own_limit = algorithm.limits.memory;
        let met_budget = answer.is_crowded()
            || answer.limit == Some(Limit::Memory)
                && own_limit.is_none_or(|own| own > prepared.budget.capacity());
        if detail.path {
            [answer.start, answer.goal] =
                prepared.graph.ends(self.plan.indices[task.position].index);
        }
        self.store(
            task,
            answer,
            met_budget.then_some(self.environment().memory.total),
        )?;
        Ok(Vec::new())
    }

    /// Whether this is the first stored run of its algorithm on this thread and graph. Repeated runs
    /// begin with an untimed one anyway, and outside solvers warm up in their own way.
    fn needs_warm_up(&self, prepared: &Prepared<'_>, task: &Task) -> bool {
        let mut warm = prepared.warm.lock().unwrap_or_else(PoisonError::into_inner);
        self.is_stored()
            && self.setup.repeats.is_none()
            && !self.algorithm(task).method.is_outside()
            && warm.insert((thread::current().id(), task.column))
    }

    /// `budget` is the memory budget, if that is what stopped the run.
    pub(super) fn store(&self, task: &Task, mut answer: Answer, budget: Option<u64>) -> Result<()> {
        if budget.is_some() && self.environment().memory.is_shared() {
            self.report_fault(Error::input(format!(
                "{}: a run lacked memory while another call used this harness's budget",
                self.label
            )));
            return Ok(());
        }
        self.environment().listener.tell(Event::RunMade);
        answer.record.ceiling = self.known_cost(task).is_some();
        if let Destination::Caller(receive) = self.execution.destination {
            receive(task.position, answer);
            return Ok(());
        }
        let (algorithm, instance) = (self.algorithm(task), &self.plan.instances[task.position]);
        let mut record = answer.record;
        record.message = record.message.map(|message| redacted(&message).into());
        let work = Duration::from_nanos(record.nanoseconds);
        let run = StoredRun {
            problem: Some(instance.problem),
            key: self.plan.key(task.position, task.column),
            benchmark: Cow::Borrowed(self.label),
            instance: Cow::Borrowed(&instance.id),
            algorithm: Cow::Borrowed(&algorithm.label),
            observed: task.observed,
            budget,
            limits: algorithm.limits,
            record,
            processor_nanoseconds: None,
        };
        self.execution.stored.insert(&run);
        self.execution.destination.append(&Line::Run(run), work)
    }

    fn is_stored(&self) -> bool {
        matches!(self.execution.destination, Destination::Journal(_))
    }

    fn known_cost(&self, task: &Task) -> Option<Cost> {
        (self.execution.cost_sources).cost(self.benchmark, task, self.execution.stored)
    }

    fn search(&self, task: &Task, scale: Cost, known_cost: Option<Cost>) -> Result<AnySearch> {
        (self.algorithm(task).method).build(&self.facts(scale, known_cost))
    }

    fn facts(&self, scale: Cost, known_cost: Option<Cost>) -> InstanceFacts {
        InstanceFacts {
            scale,
            known_cost,
            scratch: self.environment().scratch.clone(),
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
