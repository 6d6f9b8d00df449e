//! The runs of a plan that are left to this process.

use super::done::Done;
use super::task::Task;
use crate::plan::{Plan, Portion};

/// The runs of one benchmark that fall to this process.
#[derive(Debug, Default)]
pub(crate) struct Share {
    pub(crate) left: Vec<Task>,
    /// How many more are stored already.
    pub(crate) stored: usize,
}

/// The share of each benchmark.
pub(crate) fn shares(plan: &Plan, portion: Option<&Portion>, done: &Done) -> Vec<Share> {
    let manifest = &plan.manifest;
    let mut shares = Vec::new();
    for (index, benchmark) in plan.benchmarks.iter().enumerate() {
        let mut share = Share::default();
        let is_own = |&position: &usize| {
            portion.is_none_or(|own| {
                own.problems
                    .contains(&benchmark.instances[position].problem)
            })
        };
        for (position, column) in benchmark.runs_on((0..benchmark.instances.len()).filter(is_own)) {
            let algorithm = &manifest.algorithms[benchmark.columns[column].algorithm as usize];
            let label = &manifest.benchmarks[index].label;
            let observed = (manifest.report).wants(label, &algorithm.label, position as u32);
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
