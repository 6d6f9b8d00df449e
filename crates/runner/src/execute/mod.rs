//! Making the runs of a plan that are not stored yet.
//!
//! Benchmarks are taken one at a time, and within one its heuristics, so that only one set of
//! tables is in memory. Within such a [`Stage`], worlds, instances and algorithms are nested parallel
//! loops: a thread keeps to one instance while others are waiting, and helps with another's
//! algorithms only at the end.

mod done;
mod run;
mod stage;

use std::sync::Arc;

use halfway_algorithms::{SharedMemory, limit_spare_memory, spare_memory};
use halfway_heuristics::Cache;

pub(crate) use done::Done;
pub(crate) use run::{guarded, limits, record};
use stage::Stage;

use crate::config::Experiment;
use crate::error::{Error, Result};
use crate::plan::{Loaded, Loader, Plan, Shard};
use crate::store::{Observed, Store};
use crate::{host, terminal};

/// One run of a benchmark.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Task {
    position: usize,
    column: usize,
    observed: Observed,
}

/// The runs of one benchmark that fall to this process.
#[derive(Debug, Default)]
pub(crate) struct Share {
    pub(crate) left: Vec<Task>,
    /// How many more are stored already.
    pub(crate) stored: usize,
}

/// The share of each benchmark.
pub(crate) fn shares(plan: &Plan, shard: Option<Shard>, done: &Done) -> Vec<Share> {
    let dealt = shard.map(|shard| (shard.index, plan.deal(shard.count)));
    let manifest = &plan.manifest;
    let mut shares = Vec::new();
    for (index, benchmark) in plan.benchmarks.iter().enumerate() {
        let mut share = Share::default();
        for (position, column) in benchmark.runs() {
            if (dealt.as_ref()).is_some_and(|(own, dealt)| dealt[index][position] != *own) {
                continue;
            }
            let algorithm = &manifest.algorithms[benchmark.columns[column].algorithm as usize];
            let label = &manifest.benchmarks[index].label;
            let wanted = (manifest.report).wants(label, &algorithm.label, position as u32);
            let observed = Observed {
                bounds: wanted.bounds,
                picture: wanted.picture,
            };
            if done.contains(benchmark.key(position, column), observed) {
                share.stored += 1;
            } else {
                share.left.push(Task {
                    position,
                    column,
                    observed,
                });
            }
        }
        shares.push(share);
    }
    shares
}

/// The memory for searches: the process's `budget`, less what the loaded data has taken.
pub(crate) fn search_memory(budget: u64) -> Arc<SharedMemory> {
    let data = host::resident_bytes().saturating_sub(spare_memory());
    let free = budget.saturating_sub(data).max(budget / 16);
    limit_spare_memory(free);
    Arc::new(SharedMemory::new(free))
}

/// An experiment that is being run.
pub(crate) struct Execution<'a> {
    pub(crate) experiment: &'a Experiment,
    pub(crate) plan: &'a Plan,
    pub(crate) store: &'a Store,
    pub(crate) shard: Option<Shard>,
    pub(crate) done: Done,
    /// The memory of the whole process, in bytes.
    pub(crate) budget: u64,
    pub(crate) cache: Cache,
}

impl Execution<'_> {
    /// Makes and stores the runs that are left of `shares`.
    pub(crate) fn run(self, shares: Vec<Share>, loader: &mut Loader) -> Result<()> {
        let left: usize = shares.iter().map(|share| share.left.len()).sum();
        if left == 0 {
            return Ok(());
        }
        let host = &self.plan.manifest.host.name;
        let journal = self.store.start_journal(self.shard, host)?;
        let bar = terminal::progress_bar(left as u64).with_prefix(self.experiment.name.clone());
        // The methods whose results a run with a known cost may draw on: those run before it.
        let mut witnesses = Vec::new();
        journal.keep_up_with(|| {
            for (index, share) in shares.into_iter().enumerate() {
                let (config, plan) = (
                    &self.experiment.benchmarks[index],
                    &self.plan.benchmarks[index],
                );
                let variant = &config.variants[plan.variant];
                for heuristic in 0..plan.heuristics.len() {
                    let columns = plan.columns.iter().zip(&variant.algorithms);
                    let columns =
                        columns.filter(|(c, a)| c.heuristic == heuristic && !a.known_cost);
                    witnesses.extend(columns.map(|(column, _)| column.method));
                    let mut tasks = share.left.clone();
                    tasks.retain(|task| plan.columns[task.column].heuristic == heuristic);
                    if tasks.is_empty() {
                        continue;
                    }
                    bar.set_message(config.label.clone());
                    let loaded = loader.load(variant)?;
                    self.refuse_changed_input(index, loaded)?;
                    let stage = Stage {
                        execution: &self,
                        label: &config.label,
                        variant,
                        plan,
                        worlds: &loaded.worlds,
                        witnesses: &witnesses,
                        journal: &journal,
                        bar: &bar,
                        memory: std::sync::OnceLock::new(),
                    };
                    stage.run(tasks)?;
                    // Enough for small searches to start warm, while the next data is loaded.
                    limit_spare_memory(self.budget / 16);
                }
            }
            Ok(())
        })
    }

    /// Hours may pass between planning a benchmark and loading it again to run it.
    fn refuse_changed_input(&self, benchmark: usize, loaded: &Loaded) -> Result<()> {
        let plan = &self.plan.benchmarks[benchmark];
        let is_unchanged = plan
            .sites
            .iter()
            .zip(&plan.instances)
            .all(|(site, instance)| {
                let world = loaded.worlds.get(site.world);
                let listing = world.and_then(|world| world.listings.get(site.index));
                listing.is_some_and(|listing| listing.problem == instance.problem)
            });
        is_unchanged.then_some(()).ok_or_else(|| {
            let label = &self.experiment.benchmarks[benchmark].label;
            Error::input(format!(
                "the files of `{label}` changed while the experiment ran; the same command resumes"
            ))
        })
    }
}
