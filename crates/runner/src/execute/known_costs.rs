//! The optimal costs that runs with `known_cost` are told.
//!
//! Such a run draws on the planned runs of its problem that are made before it or in its own batch,
//! and on no others. So a resumed experiment tells it just what a fresh one would.

use std::collections::HashMap;

use halfway_graphs::Cost;

use super::pending::Task;
use super::stored::StoredRuns;
use crate::digest::Digest;
use crate::plan::{CostRole, Plan};

/// The indices of a benchmark and of one of its heuristics. Batches are made in this order.
type Batch = (usize, usize);

/// The runs that can find the cost of each problem on which some run is to be told it.
pub(super) struct CostSources<'a> {
    plan: &'a Plan,
    keys: HashMap<Digest, Vec<(Batch, Digest)>>,
}

impl<'a> CostSources<'a> {
    pub(super) fn of(plan: &'a Plan) -> Self {
        let mut keys: HashMap<Digest, Vec<_>> = HashMap::new();
        for benchmark in &plan.benchmarks {
            if (benchmark.columns.iter()).any(|column| column.cost_role == CostRole::Told) {
                keys.extend((benchmark.instances.iter()).map(|each| (each.problem, Vec::new())));
            }
        }
        for (index, benchmark) in plan.benchmarks.iter().enumerate() {
            for (position, instance) in benchmark.instances.iter().enumerate() {
                let Some(keys) = keys.get_mut(&instance.problem) else {
                    continue;
                };
                let columns = benchmark.columns.iter().filter(|column| {
                    column.cost_role == CostRole::Finds && column.runs_on(position)
                });
                keys.extend(
                    columns.map(|column| ((index, column.heuristic), column.key(instance))),
                );
            }
        }
        Self { plan, keys }
    }

    /// The cost that `task` is told, if it is told any.
    pub(super) fn cost(&self, benchmark: usize, task: &Task, stored: &StoredRuns) -> Option<Cost> {
        let sources = self.sources(benchmark, task);
        sources
            .filter_map(|key| stored.get(key)?.optimal_cost)
            .min()
    }

    /// Whether `task` will be told a cost, unless that depends on runs that are yet to be made.
    pub(super) fn will_know(
        &self,
        benchmark: usize,
        task: &Task,
        stored: &StoredRuns,
    ) -> Option<bool> {
        let is_known = self.cost(benchmark, task, stored).is_some();
        let is_settled = (self.sources(benchmark, task)).all(|key| stored.get(key).is_some());
        (is_known || is_settled).then_some(is_known)
    }

    fn sources(&self, benchmark: usize, task: &Task) -> impl Iterator<Item = Digest> {
        let plan = &self.plan.benchmarks[benchmark];
        let column = &plan.columns[task.column];
        let keys = (column.cost_role == CostRole::Told)
            .then(|| &self.keys[&plan.instances[task.position].problem]);
        let own = (benchmark, column.heuristic);
        let keys = keys.into_iter().flatten();
        keys.filter_map(move |&(batch, key)| (batch <= own).then_some(key))
    }
}
