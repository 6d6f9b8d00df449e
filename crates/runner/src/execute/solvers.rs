//! Deciding which stored runs of outside solvers still hold.
//!
//! A solver's files go into the keys of its runs. Its installed libraries cannot be seen, so it is
//! also asked its quickest stored run again.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use halfway_report::{Record, Status, Wanted};

use super::{Pending, Task, Work};
use crate::catalogue::{Detail, Method};
use crate::digest::Digest;
use crate::error::{Result, write_file};
use crate::experiment::{BenchmarkSetup, Experiment};
use crate::outside::{SolverFiles, SolverOutputs};
use crate::plan::{Loader, Plan, ShardPlan};
use crate::store::{Line, Store};

/// In an experiment's folder: which files its solvers have written.
const OUTPUTS: &str = "records/solver-outputs.json";

/// The manifest gives one checksum for all of a solver's files if it has more.
const MOST_FILES_LISTED: usize = 200;

/// The outside solvers of an experiment.
pub(crate) struct Solvers<'a> {
    experiment: &'a Experiment,
    store: &'a Store,
    /// By the digest of their arguments.
    all: BTreeMap<Digest, Solver<'a>>,
}

struct Solver<'a> {
    label: &'a str,
    method: &'a Method,
    files: SolverFiles,
    /// The benchmark and the column of each of its uses.
    columns: Vec<(usize, usize)>,
}

/// A planned run, by its indices.
#[derive(Clone, Copy)]
struct PlannedRun {
    benchmark: usize,
    column: usize,
    position: usize,
}

impl<'a> Solvers<'a> {
    /// Adds each solver's files to the keys of its runs, and to the manifest. It starts no program
    /// and writes nothing.
    pub(crate) fn identify(
        experiment: &'a Experiment,
        plan: &mut Plan,
        store: &'a Store,
    ) -> Result<Self> {
        let mut all = BTreeMap::new();
        for benchmark in 0..plan.benchmarks.len() {
            let algorithms = setup(experiment, plan, benchmark).algorithms.iter();
            for (column, algorithm) in algorithms.enumerate() {
                let method = &algorithm.method;
                if !method.is_outside() {
                    continue;
                }
                let key = method.arguments.digest()?;
                let mut solver = match all.remove(&key) {
                    Some(known) => known,
                    None => Solver {
                        label: &algorithm.label,
                        method,
                        files: method.solver_files()?,
                        columns: Vec::new(),
                    },
                };
                solver.columns.push((benchmark, column));
                all.insert(key, solver);
            }
        }
        let solvers = Self {
            experiment,
            store,
            all,
        };
        let outputs = solvers.outputs();
        for solver in solvers.all.values() {
            let inputs = solver.files.inputs(&outputs);
            let digest = Digest::of(&("solver", &inputs));
            for &(benchmark, column) in &solver.columns {
                let method = &mut plan.benchmarks[benchmark].columns[column].method;
                *method = method.with(digest);
            }
            let checksums = &mut plan.manifest.checksums;
            if inputs.len() > MOST_FILES_LISTED {
                let name = format!("{}: {} files", solver.label, inputs.len());
                checksums.insert(name, digest.to_string());
            } else {
                let entry = |(name, sum)| (format!("{}: {name}", solver.label), String::from(sum));
                checksums.extend(inputs.into_iter().map(entry));
            }
        }
        Ok(solvers)
    }

    /// Withdraws each solver's errors, since their cause may have been mended, and all its runs if
    /// it now answers its quickest one differently.
    pub(crate) fn withdraw_outdated(
        &self,
        plan: &Plan,
        shard_plan: Option<&ShardPlan>,
        loader: &mut Loader,
    ) -> Result<()> {
        let mut outdated = Vec::new();
        for solver in self.all.values() {
            let mut stored = self.stored_runs(solver, plan, shard_plan)?;
            let quickest = (stored.iter().enumerate())
                .filter(|(_, (_, _, record))| record.status.is_finished())
                .filter_map(|(index, (_, run, record))| Some((record.nanoseconds, index, (*run)?)))
                .min_by_key(|&(time, index, _)| (time, index));
            if let Some((_, index, run)) = quickest
                && answer_of(self.ask(plan, run, loader)?) != answer_of(stored[index].2.clone())
            {
                let instance = &plan.benchmarks[run.benchmark].instances[run.position].id;
                loader.environment.listener.note(format_args!(
                    "{} now answers instance {instance} of {} differently, so all its runs are made again",
                    solver.label, self.experiment.benchmarks[run.benchmark].label
                ));
                // It goes last, so that a withdrawal that is cut short is made again.
                stored[index..].rotate_left(1);
            } else {
                stored.retain(|(_, run, record)| run.is_some() && record.status == Status::Error);
            }
            outdated.extend(stored.into_iter().map(|(key, ..)| key));
        }
        if !outdated.is_empty() {
            self.store.withdraw(shard_plan, &outdated)?;
        }
        Ok(())
    }

    /// Notes which files the solvers have written since they were identified, so that those repeat
    /// no run. It is called when they have ended, also after a failure or a cancellation.
    pub(crate) fn note_outputs(&self) -> Result<()> {
        let known = self.outputs();
        let mut outputs = known.clone();
        for solver in self.all.values() {
            // A program that has gone is refused by the next call.
            if let Ok(files) = solver.method.solver_files() {
                outputs.add(&solver.files, &files);
            }
        }
        if outputs == known || !self.outputs_file().parent().is_some_and(Path::is_dir) {
            return Ok(());
        }
        write_file(&self.outputs_file(), |out| {
            Ok(serde_json::to_writer(out, &outputs)?)
        })
    }

    fn outputs_file(&self) -> PathBuf {
        self.store.folder().join(OUTPUTS)
    }

    /// Without the list, runs are at worst made again.
    fn outputs(&self) -> SolverOutputs {
        let text = fs::read(self.outputs_file()).unwrap_or_default();
        serde_json::from_slice(&text).unwrap_or_default()
    }

    /// The key, the place in the plan and the record of each stored run, under any limits.
    fn stored_runs(
        &self,
        solver: &Solver<'_>,
        plan: &Plan,
        shard_plan: Option<&ShardPlan>,
    ) -> Result<Vec<(Digest, Option<PlannedRun>, Record)>> {
        let (mut methods, mut planned) = (Vec::new(), HashMap::new());
        for &(benchmark, column) in &solver.columns {
            let of_benchmark = &plan.benchmarks[benchmark];
            let of_column = &of_benchmark.columns[column];
            let method = of_column.method.with(of_column.limits.digest());
            methods.push(method);
            for (position, instance) in of_benchmark.instances.iter().enumerate() {
                if of_column.runs_on(position) {
                    let run = PlannedRun {
                        benchmark,
                        column,
                        position,
                    };
                    planned.insert(method.with(instance.problem), (run, of_column.limits));
                }
            }
        }
        methods.sort();
        let mut stored = BTreeMap::new();
        self.store.read(shard_plan, |line| {
            if let Line::Run(run) = line
                && let Some(problem) = run.problem
                && let unlimited = run.key.with(run.limits.digest())
                && methods.binary_search(&unlimited.with(problem)).is_ok()
            {
                let place = planned.get(&unlimited);
                let place = place.filter(|(_, limits)| limits.allow_all_of(run.limits));
                stored.insert(
                    run.key,
                    (run.key, place.map(|&(place, _)| place), run.record),
                );
            }
        })?;
        Ok(stored.into_values().collect())
    }

    /// Makes a run without storing it.
    fn ask(&self, plan: &Plan, run: PlannedRun, loader: &mut Loader) -> Result<Record> {
        let mut pending: Vec<_> = (0..=run.benchmark).map(|_| Pending::default()).collect();
        pending[run.benchmark].left.push(Task {
            position: run.position,
            column: run.column,
            observed: Wanted::default(),
        });
        let work = Work {
            experiment: self.experiment,
            plan,
            pending: &pending,
        };
        Ok(work.answer(Detail::default(), loader)?.remove(0).record)
    }
}

fn setup<'a>(experiment: &'a Experiment, plan: &Plan, benchmark: usize) -> &'a BenchmarkSetup {
    &experiment.benchmarks[benchmark].setups[plan.benchmarks[benchmark].setup]
}

/// The part of a record that is the same whenever a run is made.
fn answer_of(record: Record) -> Record {
    let blank = Record::default();
    Record {
        nanoseconds: blank.nanoseconds,
        processor_nanoseconds: None,
        peak_bytes: blank.peak_bytes,
        artefacts: None,
        ..record
    }
}
