//! From a plan and the stored records to checked runs, and from those to a report.

mod cost;
mod verify;

use std::collections::{BTreeSet, HashMap, HashSet};

use halfway_report::{Manifest, Preprocessing, Record, Report, Run, Status};

pub(crate) use cost::{cost_text, plain};
pub(crate) use verify::check_stated;

use crate::digest::Digest;
use crate::error::{Error, Result};
use crate::host;
use crate::plan::{Plan, Portion};
use crate::store::{Line, Store, StoredPreprocessing, StoredRun};
use crate::terminal::{self, counted};

/// The most wrong answers, or missing shards, that are named one by one.
const MOST_NAMED: usize = 20;

/// What a run takes while it is checked and reported.
const BYTES_PER_RUN: u64 = 560;

/// The stored runs of a plan.
pub(crate) struct Results {
    pub(crate) manifest: Manifest,
    /// In the order of `runs.csv`.
    pub(crate) runs: Vec<Run>,
    /// Remarks on the store, which are no part of the report.
    notes: Vec<String>,
}

impl Results {
    /// Reads the records of all shards, and checks their answers against each other. With a
    /// `portion`, it is only those of one shard.
    pub(crate) fn gather(
        mut plan: Plan,
        store: &Store,
        portion: Option<&Portion>,
        budget: u64,
    ) -> Result<Self> {
        if let Some(portion) = portion {
            plan.keep_only(portion);
        }
        host::check_room(budget, "the report", plan.run_count() * BYTES_PER_RUN)?;
        let (mut slots, limits) = (Slots::new(&plan), plan.limits());
        let mut stale = HashSet::new();
        let mut preprocessing = HashMap::new();
        let mut notes = store.read(portion, |line| match line {
            Line::Run(run) => {
                let mut is_used = slots.by_key.contains_key(&run.key);
                for key in limits.raised_keys(run.key, run.limits, &run.record) {
                    is_used |= slots.fill(key, Filled::UnderLowerLimits, &run);
                }
                slots.fill(run.key, Filled::Exactly, &run);
                stale.extend((!is_used).then_some(run.key));
            }
            Line::Preprocessing(cost) => drop(preprocessing.insert(cost.key, cost)),
            Line::Begun(_) | Line::Ended(_) | Line::Crashed(_) => {}
        })?;
        if !stale.is_empty() {
            notes.push(format!(
                "{} kept in {} but not used: of other parameters, limits, input files or builds",
                counted(stale.len(), "stored run"),
                store.folder().display()
            ));
        }
        let warning = slots.finish(&plan);
        let mut runs = slots.runs;
        verify::cross_check(&plan, &mut runs);
        let missing_paths = verify::missing_paths(&plan, &runs);
        let mut manifest = plan.manifest;
        manifest.warnings.extend(missing_paths);
        manifest.warnings.extend(warning);
        for (info, benchmark) in manifest.benchmarks.iter_mut().zip(&plan.benchmarks) {
            for column in &benchmark.columns {
                if column.is_blind || column.heuristic != 0 {
                    let cost = total(&benchmark.heuristics[column.heuristic].keys, &preprocessing);
                    let cost = cost.filter(|_| !column.is_blind).map(|(cost, _)| cost);
                    let label = &manifest.algorithms[column.algorithm as usize].label;
                    info.own_preprocessing.insert(label.clone(), cost);
                }
            }
            for (index, heuristic) in benchmark.heuristics.iter().enumerate() {
                let Some((cost, notes)) = total(&heuristic.keys, &preprocessing) else {
                    continue;
                };
                if index == 0 {
                    info.preprocessing = Some(cost);
                } else {
                    let (name, megabytes) = (&heuristic.description, cost.bytes as f64 / 1e6);
                    let seconds = cost.seconds;
                    (info.notes).push(format!(
                        "{name}: {megabytes:.1} MB, built in {seconds:.2} s"
                    ));
                }
                info.notes.extend(notes);
            }
        }
        Ok(Self {
            manifest,
            runs,
            notes,
        })
    }

    /// Says what a user must know besides the tables. Returns whether every answer was right.
    pub(crate) fn announce(&self) -> bool {
        for note in self.notes.iter().chain(&self.manifest.warnings) {
            terminal::note(format_args!("note: {note}"));
        }
        let runs = self.runs.iter();
        let wrong: Vec<&Run> = runs
            .filter(|run| run.record.status == Status::Error)
            .collect();
        for run in wrong.iter().take(MOST_NAMED) {
            let [benchmark, instance, algorithm] = self.labels(run);
            let message = run.record.message.as_deref().unwrap_or_default();
            terminal::note(format_args!(
                "error: {algorithm} on instance {instance} of {benchmark}: {message}"
            ));
        }
        if wrong.len() > MOST_NAMED {
            terminal::note(format_args!(
                "error: {} went wrong in all",
                counted(wrong.len(), "run")
            ));
        }
        wrong.is_empty()
    }

    /// The run's benchmark, instance and algorithm, as `runs.csv` names them.
    pub(crate) fn labels(&self, run: &Run) -> [String; 3] {
        [
            self.manifest.benchmarks[run.benchmark as usize]
                .label
                .clone(),
            run.instance_name(),
            self.manifest.algorithms[run.algorithm as usize]
                .label
                .clone(),
        ]
    }
}

/// Writes all the outputs of the experiment in `store` to the folder `to`. Also returns whether
/// every answer was right.
pub(crate) fn write(plan: Plan, store: &Store, to: &Store, budget: u64) -> Result<(Report, bool)> {
    Report::check_folder(to.folder(), &plan.manifest).map_err(Error::input)?;
    let _claim = to.claim_outputs()?;
    let results = Results::gather(plan, store, None, budget)?;
    let is_right = results.announce();
    let folder = to.folder();
    let report = Report::write(folder, &results.manifest, results.runs).map_err(Error::input)?;
    if let Some(line) = report.set_aside() {
        terminal::note(format_args!("note: {line}"));
    }
    Ok((report, is_right))
}

/// The cost of a heuristic's tables over all its sets, with their notes if there is one instance set.
fn total(
    keys: &[Digest],
    stored: &HashMap<Digest, StoredPreprocessing>,
) -> Option<(Preprocessing, Vec<String>)> {
    let parts: Vec<_> = keys.iter().filter_map(|key| stored.get(key)).collect();
    let cost = Preprocessing {
        seconds: parts.iter().map(|part| part.seconds).sum(),
        bytes: parts.iter().map(|part| part.bytes).sum(),
    };
    match parts[..] {
        [] => None,
        [only] => Some((cost, only.notes.clone())),
        _ => Some((cost, Vec::new())),
    }
}

/// How well a record fits its place. A better one is never replaced.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Filled {
    Not,
    UnderLowerLimits,
    Exactly,
}

/// A place for each planned run, into which its record is read.
struct Slots {
    runs: Vec<Run>,
    filled: Vec<Filled>,
    by_key: HashMap<Digest, u32>,
    /// Runs that have the key of an earlier one, and its slot.
    repeats: Vec<(usize, usize)>,
}

impl Slots {
    fn new(plan: &Plan) -> Self {
        let count = plan.benchmarks.iter().map(|each| each.runs().count()).sum();
        let mut slots = Self {
            runs: Vec::with_capacity(count),
            filled: vec![Filled::Not; count],
            by_key: HashMap::with_capacity(count),
            repeats: Vec::new(),
        };
        for (index, benchmark) in plan.benchmarks.iter().enumerate() {
            for (position, column) in benchmark.runs() {
                let (key, slot) = (benchmark.key(position, column), slots.runs.len());
                let first = *slots.by_key.entry(key).or_insert(slot as u32) as usize;
                slots
                    .repeats
                    .extend((first != slot).then_some((slot, first)));
                slots.runs.push(Run {
                    benchmark: index as u32,
                    instance: position as u32,
                    algorithm: benchmark.columns[column].algorithm,
                    record: Record::default(),
                });
            }
        }
        slots
    }

    /// Returns whether the plan has this key.
    fn fill(&mut self, key: Digest, how: Filled, run: &StoredRun<'_>) -> bool {
        let slot = self.by_key.get(&key).map(|&slot| slot as usize);
        if let Some(slot) = slot.filter(|&slot| self.filled[slot] <= how) {
            self.runs[slot].record.clone_from(&run.record);
            self.filled[slot] = how;
        }
        slot.is_some()
    }

    /// Keeps the runs that are stored, and returns a warning if any is not.
    fn finish(&mut self, plan: &Plan) -> Option<String> {
        for &(repeat, first) in &self.repeats {
            self.runs[repeat].record = self.runs[first].record.clone();
            self.filled[repeat] = self.filled[first];
        }
        let warning = self.missing(plan);
        let mut filled = self.filled.iter();
        self.runs.retain(|_| filled.next() > Some(&Filled::Not));
        for run in &mut self.runs {
            let id = &plan.benchmarks[run.benchmark as usize].instances[run.instance as usize].id;
            run.record.id = (*id != run.instance.to_string()).then(|| id.as_str().into());
        }
        warning
    }

    fn missing(&self, plan: &Plan) -> Option<String> {
        let runs = self.runs.iter().zip(&self.filled);
        let missing = runs
            .filter(|(_, filled)| **filled == Filled::Not)
            .map(|(run, _)| run);
        let count = Some(missing.clone().count()).filter(|&count| count > 0)?;
        let warning = format!("missing: {count} of {}", counted(self.runs.len(), "run"));
        let Some(shards) = plan.shards else {
            return Some(format!("{warning}; the same `halfway run` resumes"));
        };
        let dealt = plan.deal(shards);
        let shard = |run: &Run| dealt[run.benchmark as usize][run.instance as usize];
        let unfinished: BTreeSet<u32> = missing.map(shard).collect();
        let names = unfinished.iter().take(MOST_NAMED);
        let mut names: Vec<String> = names.map(|index| format!("{index}/{shards}")).collect();
        if unfinished.len() > MOST_NAMED {
            names.push(format!("and {} more", unfinished.len() - MOST_NAMED));
        }
        let noun = if names.len() == 1 { "shard" } else { "shards" };
        Some(format!("{warning}, of {noun} {}", names.join(", ")))
    }
}
