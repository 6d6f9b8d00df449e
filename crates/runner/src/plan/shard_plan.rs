//! The part of a plan that falls to one shard.

use std::collections::HashSet;

use super::{Plan, Shard};
use crate::digest::Digest;

/// The problems of one shard.
#[derive(Debug)]
pub(crate) struct ShardPlan {
    pub(crate) shard: Shard,
    /// Equal for the shards of one plan, which have no problem in common.
    pub(crate) division: Digest,
    pub(crate) problems: HashSet<Digest>,
}

impl Plan {
    pub(crate) fn shard_plan(&self, shard: Shard) -> ShardPlan {
        let (mut problems, mut all) = (HashSet::new(), Vec::new());
        for (benchmark, dealt) in self.benchmarks.iter().zip(self.shard_of_each(shard.count)) {
            for (instance, owner) in benchmark.instances.iter().zip(dealt) {
                problems.extend((owner == shard.index).then_some(instance.problem));
                all.push(instance.problem);
            }
            all.extend(benchmark.columns.iter().map(|column| column.method));
        }
        ShardPlan {
            shard,
            division: Digest::of(&(shard.count, self.manifest.config.as_str(), all)),
            problems,
        }
    }

    /// Leaves out the runs of other shards.
    pub(crate) fn keep_only(&mut self, shard_plan: &ShardPlan) {
        for benchmark in &mut self.benchmarks {
            let is_own = |&at: &usize| {
                shard_plan
                    .problems
                    .contains(&benchmark.instances[at].problem)
            };
            let own: Vec<usize> = (0..benchmark.instances.len()).filter(is_own).collect();
            for column in &mut benchmark.columns {
                let kept = own.iter().copied().filter(|&at| column.runs_on(at));
                column.only = Some(kept.collect());
            }
        }
    }

    pub(crate) fn run_count(&self) -> u64 {
        let counts = self.benchmarks.iter().flat_map(|benchmark| {
            let (columns, all) = (benchmark.columns.iter(), benchmark.instances.len());
            columns.map(move |column| column.only.as_ref().map_or(all, Vec::len) as u64)
        });
        counts.sum()
    }
}
