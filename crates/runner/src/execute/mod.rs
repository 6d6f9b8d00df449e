//! Making the runs of a plan that are not stored yet.
//!
//! Benchmarks are taken one at a time, and within one its heuristics, so that only one set of
//! tables is in memory. Within such a [`HeuristicBatch`], graphs, instances and algorithms are
//! nested parallel loops: a thread keeps to one instance while others are waiting, and helps with
//! another's algorithms only at the end.

mod batch;
mod destination;
mod failures;
mod known_costs;
mod measure;
mod obstacle;
mod pending;
mod solvers;
mod stored;

use std::collections::{BTreeSet, HashMap};
use std::sync::{Mutex, PoisonError};

use batch::{Concurrency, HeuristicBatch};
use destination::Destination;
use known_costs::CostSources;
pub(crate) use pending::{Pending, Task, pending};
pub(crate) use solvers::Solvers;
pub(crate) use stored::StoredRuns;

use crate::catalogue::{Answer, Detail};
use crate::environment::Environment;
use crate::error::{Error, Result};
use crate::experiment::Experiment;
use crate::host::Pauses;
use crate::listener::Event;
use crate::plan::{CostRole, Loaded, Loader, Plan};
use crate::store::Journal;
use crate::wording::counted;

/// The runs of a plan that one call is to make.
#[derive(Clone, Copy)]
pub(crate) struct Work<'a> {
    pub(crate) experiment: &'a Experiment,
    pub(crate) plan: &'a Plan,
    /// One for each of the plan's first benchmarks.
    pub(crate) pending: &'a [Pending],
}

impl Work<'_> {
    /// Makes and stores the runs. A fault holds up only the runs that it concerns, so the faults are
    /// returned, at most one for each batch.
    pub(crate) fn store(
        self,
        stored: &StoredRuns,
        journal: &Journal,
        loader: &mut Loader,
    ) -> Result<Vec<Error>> {
        let destination = Destination::Journal(journal);
        self.make(stored, destination, Detail::default(), loader)
    }

    /// Makes the runs, and returns their answers in the order of their instances.
    pub(crate) fn answer(self, detail: Detail, loader: &mut Loader) -> Result<Vec<Answer>> {
        let mut answers = Vec::new();
        self.answer_each(detail, loader, &mut |_, answer| answers.push(answer))?;
        Ok(answers)
    }

    /// Makes the runs, and hands over each answer with the position of its instance, as soon as
    /// those before it are done. No instance may have two runs.
    pub(crate) fn answer_each(
        self,
        detail: Detail,
        loader: &mut Loader,
        receive: &mut (dyn FnMut(usize, Answer) + Send),
    ) -> Result<()> {
        let tasks = self.pending.iter().flat_map(|pending| &pending.left);
        let due = tasks.map(|task| task.position).peekable();
        let turns = Mutex::new((due, HashMap::new(), receive));
        let in_turn = |position, answer| {
            let (due, early, receive) = &mut *turns.lock().unwrap_or_else(PoisonError::into_inner);
            early.insert(position, answer);
            while let Some((position, answer)) =
                due.peek().and_then(|next| early.remove_entry(next))
            {
                due.next();
                receive(position, answer);
            }
        };
        let faults = self.make(
            &StoredRuns::default(),
            Destination::Caller(&in_turn),
            detail,
            loader,
        )?;
        faults.into_iter().next().map_or(Ok(()), Err)
    }

    fn make(
        self,
        stored: &StoredRuns,
        destination: Destination<'_>,
        detail: Detail,
        loader: &mut Loader,
    ) -> Result<Vec<Error>> {
        let environment = &loader.environment.clone();
        environment.listener.tell(Event::Started {
            experiment: &self.experiment.name,
            runs: self.pending.iter().map(|each| each.left.len() as u64).sum(),
        });
        let faults = Pauses::watch(|pauses| {
            let execution = Execution {
                work: self,
                environment,
                stored,
                cost_sources: CostSources::of(self.plan),
                destination,
                detail,
                pauses,
            };
            execution.run(loader)
        });
        environment.listener.tell(Event::Finished);
        if let Some(fault) = environment.cache.fault() {
            (environment.listener).note(format_args!("tables were not cached: {fault}"));
        }
        faults
    }
}

/// What all batches of one call share.
struct Execution<'a> {
    work: Work<'a>,
    environment: &'a Environment,
    stored: &'a StoredRuns,
    cost_sources: CostSources<'a>,
    destination: Destination<'a>,
    /// What is wanted of every run, besides what its plots need.
    detail: Detail,
    pauses: &'a Pauses,
}

impl Execution<'_> {
    fn run(&self, loader: &mut Loader) -> Result<Vec<Error>> {
        let (put_off, mut faults) = (self.put_off(), Vec::new());
        for round in put_off
            .values()
            .copied()
            .chain([0])
            .collect::<BTreeSet<_>>()
        {
            let is_due = |benchmark, task: &Task| {
                let turn = put_off.get(&(benchmark, task.position, task.column));
                *turn.unwrap_or(&0) == round
            };
            let concurrency = if round == 0 {
                Concurrency::Shared
            } else {
                Concurrency::Alone
            };
            faults.extend(self.round(is_due, concurrency, loader)?);
        }
        Ok(faults)
    }

    /// The round of each run that is put off, by its benchmark, position and column.
    fn put_off(&self) -> HashMap<(usize, usize, usize), u32> {
        let (mut by_run, mut by_problem) = (HashMap::new(), HashMap::new());
        for (index, pending) in self.work.pending.iter().enumerate() {
            let plan = &self.work.plan.benchmarks[index];
            let is_told = |task: &Task| plan.columns[task.column].cost_role == CostRole::Told;
            // A run that is told the optimal cost must wait for those that find it.
            for told in [false, true] {
                for task in pending.left.iter().filter(|task| is_told(task) == told) {
                    let problem = plan.instances[task.position].problem;
                    let latest = by_problem.get(&problem).copied().unwrap_or(0);
                    let own = self.stored.failures.suspicion(plan, task);
                    let round = if told { own.max(latest) } else { own };
                    if round > 0 {
                        by_run.insert((index, task.position, task.column), round);
                        by_problem.insert(problem, round.max(latest));
                    }
                }
            }
        }
        if !by_run.is_empty() {
            self.environment.listener.note(format_args!(
                "putting off {} to the end, since earlier calls were killed during that work",
                counted(by_run.len(), "run")
            ));
        }
        by_run
    }

    /// Makes the runs that are due, batch by batch.
    fn round(
        &self,
        is_due: impl Fn(usize, &Task) -> bool,
        concurrency: Concurrency,
        loader: &mut Loader,
    ) -> Result<Vec<Error>> {
        let (mut faults, memory) = (Vec::new(), &self.environment.memory);
        for (index, pending) in self.work.pending.iter().enumerate() {
            let config = &self.work.experiment.benchmarks[index];
            let plan = &self.work.plan.benchmarks[index];
            for heuristic in 0..plan.heuristics.len() {
                let tasks = pending.left.iter().copied();
                let tasks = tasks.filter(|task| plan.columns[task.column].heuristic == heuristic);
                let tasks: Vec<Task> = tasks.filter(|task| is_due(index, task)).collect();
                if tasks.is_empty() {
                    continue;
                }
                (self.environment.listener).tell(Event::Searching(&config.label));
                let loaded = match loader.load(&config.setups[plan.setup]) {
                    Ok(loaded) => loaded,
                    Err(Error::Cancelled) => return Err(Error::Cancelled),
                    Err(fault) => {
                        faults.push(fault);
                        continue;
                    }
                };
                self.refuse_changed_input(index, loaded)?;
                faults.extend(HeuristicBatch::new(self, index, loaded).run(tasks, concurrency)?);
                // Enough for small searches to start warm, while the next data is loaded.
                memory.spare.shrink_to(memory.total / 16);
            }
        }
        Ok(faults)
    }

    /// Hours may pass between planning a benchmark and loading it again to run it.
    fn refuse_changed_input(&self, benchmark: usize, loaded: &Loaded) -> Result<()> {
        let plan = &self.work.plan.benchmarks[benchmark];
        let is_unchanged = (plan.indices.iter().zip(&plan.instances)).all(|(at, instance)| {
            let set = loaded.sets.get(at.set);
            let info = set.and_then(|set| set.infos.get(at.index));
            info.is_some_and(|info| info.problem == instance.problem)
        });
        is_unchanged.then_some(()).ok_or_else(|| {
            let label = &self.work.experiment.benchmarks[benchmark].label;
            Error::input(format!(
                "the files of `{label}` changed while the experiment ran; the same command resumes"
            ))
        })
    }
}
