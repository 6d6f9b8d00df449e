//! Matching stored records to the runs of a plan.

use std::collections::{BTreeSet, HashMap};

use halfway_report::{Record, Run};

use crate::digest::Digest;
use crate::plan::{Plan, PlannedLimits};
use crate::store::StoredRun;
use crate::wording::counted;

/// The most missing shards that are named one by one.
const MOST_NAMED: usize = 20;

/// How well a record fits its place. A better one is never replaced.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    UnderLowerLimits,
    Exact,
}

/// A place for each planned run, into which its record is read.
pub(super) struct Slots {
    runs: Vec<Run>,
    /// How each record fits, and the number of its file.
    filled: Vec<Option<(Fit, u32)>>,
    by_key: HashMap<Digest, u32>,
    /// Each slot that has the key of an earlier one, after that one.
    twins: Vec<[u32; 2]>,
}

impl Slots {
    pub(super) fn new(plan: &Plan) -> Self {
        let count = plan.run_count() as usize;
        let mut slots = Self {
            runs: Vec::with_capacity(count),
            filled: vec![None; count],
            by_key: HashMap::with_capacity(count),
            twins: Vec::new(),
        };
        for (index, benchmark) in plan.benchmarks.iter().enumerate() {
            for (position, column) in benchmark.runs() {
                let (key, slot) = (benchmark.key(position, column), slots.runs.len() as u32);
                let first = *slots.by_key.entry(key).or_insert(slot);
                if first != slot {
                    slots.twins.push([first, slot]);
                }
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

    /// Puts a run of the `file` with this number in the first slot of each key that it serves. Returns
    /// whether there is one.
    pub(super) fn offer(
        &mut self,
        run: &StoredRun<'_>,
        limits: &PlannedLimits,
        file: usize,
    ) -> bool {
        let raised = limits.raised_keys(run.key, run.limits, &run.record);
        let keys = raised.map(|key| (key, Fit::UnderLowerLimits));
        let mut is_used = false;
        for (key, fit) in keys.chain([(run.key, Fit::Exact)]) {
            let Some(&slot) = self.by_key.get(&key) else {
                continue;
            };
            is_used = true;
            let filled = &mut self.filled[slot as usize];
            if filled.is_none_or(|(best, _)| best <= fit) {
                self.runs[slot as usize].record.clone_from(&run.record);
                *filled = Some((fit, file as u32));
            }
        }
        is_used
    }

    /// Once all runs have been offered, copies each to the later slots that have its key.
    pub(super) fn fill_twins(&mut self) {
        self.by_key = HashMap::new();
        for [first, slot] in self.twins.drain(..).map(|pair| pair.map(|at| at as usize)) {
            self.runs[slot].record = self.runs[first].record.clone();
            self.filled[slot] = self.filled[first];
        }
    }

    /// The numbers of the files whose records are used.
    pub(super) fn files(&self) -> BTreeSet<usize> {
        let filled = self.filled.iter().flatten();
        filled.map(|&(_, file)| file as usize).collect()
    }

    /// The runs that are stored, with the ids of their instances.
    pub(super) fn into_runs(mut self, plan: &Plan) -> Vec<Run> {
        let mut filled = self.filled.iter();
        (self.runs).retain(|_| filled.next().is_some_and(Option::is_some));
        for run in &mut self.runs {
            let id = &plan.benchmarks[run.benchmark as usize].instances[run.instance as usize].id;
            run.record.id = (*id != run.instance.to_string()).then(|| id.as_str().into());
        }
        self.runs
    }

    /// A warning, if any run is not stored.
    pub(super) fn missing(&self, plan: &Plan) -> Option<String> {
        let runs = self.runs.iter().zip(&self.filled);
        let missing = runs.filter_map(|(run, filled)| filled.is_none().then_some(run));
        let count = Some(missing.clone().count()).filter(|&count| count > 0)?;
        let warning = format!("missing: {count} of {}", counted(self.runs.len(), "run"));
        let Some(shards) = plan.shards else {
            return Some(format!("{warning}; the same `halfway run` resumes"));
        };
        let owners = plan.shard_of_each(shards);
        let shard = |run: &Run| owners[run.benchmark as usize][run.instance as usize];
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
