//! Making the runs of a plan that are not stored yet.
//!
//! Benchmarks are taken one at a time, and within one its heuristics, so that only one set of
//! tables is in memory. Within such a [`HeuristicBatch`], graphs, instances and algorithms are
//! nested parallel loops: a thread keeps to one instance while others are waiting, and helps with
//! another's algorithms only at the end.

mod batch;
mod done;
mod memory;
mod run;
mod share;

use std::path::PathBuf;

use halfway_algorithms::limit_spare_memory;
use halfway_heuristics::Cache;

use batch::HeuristicBatch;
pub(crate) use done::Done;
pub(crate) use memory::search_memory;
pub(crate) use run::{guarded, limits, record};
pub(crate) use share::{Share, shares};

use crate::error::{Error, Result};
use crate::experiment::Experiment;
use crate::plan::{Loaded, Loader, Plan, Shard};
use crate::store::Store;
use crate::terminal;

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
    /// Where searches may keep files.
    pub(crate) scratch: PathBuf,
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
        let mut cost_sources = Vec::new();
        journal.keep_up_with(|| {
            for (index, share) in shares.into_iter().enumerate() {
                let (config, plan) = (
                    &self.experiment.benchmarks[index],
                    &self.plan.benchmarks[index],
                );
                let setup = &config.setups[plan.setup];
                for heuristic in 0..plan.heuristics.len() {
                    let columns = plan.columns.iter().zip(&setup.algorithms);
                    let columns =
                        columns.filter(|(c, a)| c.heuristic == heuristic && !a.known_cost);
                    cost_sources.extend(columns.map(|(column, _)| column.method));
                    let mut tasks = share.left.clone();
                    tasks.retain(|task| plan.columns[task.column].heuristic == heuristic);
                    if tasks.is_empty() {
                        continue;
                    }
                    bar.set_message(config.label.clone());
                    let loaded = loader.load(setup)?;
                    self.refuse_changed_input(index, loaded)?;
                    let batch = HeuristicBatch {
                        done: &self.done,
                        cache: &self.cache,
                        scratch: &self.scratch,
                        budget: self.budget,
                        label: &config.label,
                        setup,
                        plan,
                        sets: &loaded.sets,
                        cost_sources: &cost_sources,
                        journal: &journal,
                        bar: &bar,
                        memory: std::sync::OnceLock::new(),
                    };
                    batch.run(tasks)?;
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
            .indices
            .iter()
            .zip(&plan.instances)
            .all(|(at, instance)| {
                let set = loaded.sets.get(at.set);
                let info = set.and_then(|set| set.infos.get(at.index));
                info.is_some_and(|info| info.problem == instance.problem)
            });
        is_unchanged.then_some(()).ok_or_else(|| {
            let label = &self.experiment.benchmarks[benchmark].label;
            Error::input(format!(
                "the files of `{label}` changed while the experiment ran; the same command resumes"
            ))
        })
    }
}
