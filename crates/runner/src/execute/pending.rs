//! The runs of a plan that are left to this process.

use halfway_report::Wanted;

use super::known_costs::CostSources;
use super::stored::StoredRuns;
use crate::plan::{Plan, ShardPlan};

/// A run that is yet to be made, by its indices in its benchmark's plan.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Task {
    pub(crate) position: usize,
    pub(crate) column: usize,
    pub(crate) observed: Wanted,
}

/// The runs of one benchmark that fall to this process.
#[derive(Debug, Default)]
pub(crate) struct Pending {
    pub(crate) left: Vec<Task>,
    /// How many more are stored already.
    pub(crate) stored: usize,
}

/// What is left of each benchmark.
pub(crate) fn pending(plan: &Plan, shard: Option<&ShardPlan>, stored: &StoredRuns) -> Vec<Pending> {
    let (manifest, sources) = (&plan.manifest, CostSources::of(plan));
    let mut all = Vec::new();
    for (index, benchmark) in plan.benchmarks.iter().enumerate() {
        let mut pending = Pending::default();
        let is_own = |&position: &usize| {
            let problem = benchmark.instances[position].problem;
            shard.is_none_or(|own| own.problems.contains(&problem))
        };
        for (position, column) in benchmark.runs_on((0..benchmark.instances.len()).filter(is_own)) {
            let algorithm = &manifest.algorithms[benchmark.columns[column].algorithm as usize];
            let label = &manifest.benchmarks[index].label;
            let task = Task {
                position,
                column,
                observed: (manifest.report).wants(label, &algorithm.label, position as u32),
            };
            let serves = stored
                .get(benchmark.key(position, column))
                .is_some_and(|run| {
                    run.observed.includes(task.observed)
                        && Some(run.was_told_cost) == sources.will_know(index, &task, stored)
                });
            if serves {
                pending.stored += 1;
            } else {
                pending.left.push(task);
            }
        }
        all.push(pending);
    }
    all
}
