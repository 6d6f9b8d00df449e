//! A graph in memory, with the queries on it.

use std::any::Any;

use halfway_graphs::{CancelToken, Cost, Graph, MemoryBudget, Query};
use rayon::prelude::*;

use super::answer::{Detail, WithTables};
use super::rank;
use super::replay::{self, Replayed};
use super::tables::{AnyTables, OnGraph};
use crate::catalogue::entries::domain::Domain;
use crate::catalogue::entries::export::Export;
use crate::error::{Error, Result};
use crate::outside::States;

/// A [`Loaded`] without its type.
pub(crate) trait LoadedGraph: Send + Sync {
    /// The graph itself.
    fn graph(&self) -> &dyn Any;

    /// The graph with `tables` that were built for it.
    fn with_tables(&self, tables: AnyTables) -> Box<dyn WithTables + '_>;

    /// How many units of cost make one of the domain's own.
    fn scale(&self) -> Cost;

    /// The start and the goal of the query at `index`, as users write them.
    fn ends(&self, index: usize) -> [String; 2];

    /// Walks `states`, as users write them, as a path for the query at `index`.
    fn replay(&self, index: usize, states: States<'_>, detail: Detail) -> Result<Replayed, String>;

    fn bytes_per_state(&self) -> usize;

    /// Whether the query at `index` has any path, unless that takes too much to find out.
    fn has_path(&self, index: usize, budget: &MemoryBudget, cancel: &CancelToken) -> Option<bool>;

    /// Replaces each query by those from its start to the nodes of Dijkstra rank 1, 2, 4, …, and
    /// returns how many each became.
    fn expand_by_rank(&mut self, budget: &MemoryBudget, cancel: &CancelToken)
    -> Result<Vec<usize>>;

    fn write_graph(&self, files: &mut Export) -> Result<()>;

    /// Writes the queries with these indices, under these ids.
    fn write_instances(&self, instances: &[(usize, &str)], files: &mut Export) -> Result<()>;
}

pub(crate) struct Loaded<G: Graph> {
    pub(crate) domain: Box<dyn Domain<Graph = G>>,
    pub(crate) queries: Vec<Query<G::State>>,
}

impl<G: Graph + Sync + 'static> LoadedGraph for Loaded<G> {
    fn graph(&self) -> &dyn Any {
        self.domain.graph()
    }

    fn with_tables(&self, tables: AnyTables) -> Box<dyn WithTables + '_> {
        let tables = tables.typed();
        Box::new(OnGraph {
            loaded: self,
            tables,
        })
    }

    fn scale(&self) -> Cost {
        self.domain.graph().facts().scale
    }

    fn ends(&self, index: usize) -> [String; 2] {
        let Query { start, goal } = self.queries[index];
        [start, goal].map(|state| self.domain.show(state))
    }

    fn replay(&self, index: usize, states: States<'_>, detail: Detail) -> Result<Replayed, String> {
        replay::replay(&*self.domain, self.queries[index], states, detail)
    }

    fn bytes_per_state(&self) -> usize {
        size_of::<G::State>()
    }

    fn has_path(&self, index: usize, budget: &MemoryBudget, cancel: &CancelToken) -> Option<bool> {
        replay::has_path(self.domain.graph(), self.queries[index], budget, cancel)
    }

    fn expand_by_rank(
        &mut self,
        budget: &MemoryBudget,
        cancel: &CancelToken,
    ) -> Result<Vec<usize>> {
        let graph = self.domain.graph();
        let nodes = graph
            .index_bound()
            .ok_or_else(|| Error::input("queries by rank need a graph with a dense index"))?;
        let searches = rayon::current_num_threads().min(self.queries.len());
        let _held = budget.reserve(
            "the queries by rank",
            (nodes * searches) as u64 * rank::BYTES_PER_NODE,
        )?;
        let mut goals = vec![Vec::new(); self.queries.len()];
        let find = |(goals, query): (&mut Vec<_>, &Query<G::State>)| {
            cancel
                .check()
                .map(|()| *goals = rank::goals_by_rank(graph, nodes, query.start))
        };
        goals.par_iter_mut().zip(&self.queries).try_for_each(find)?;
        let queries = self.queries.iter().zip(&goals);
        let queries = queries.flat_map(|(&Query { start, .. }, goals)| {
            goals.iter().map(move |&goal| Query { start, goal })
        });
        self.queries = queries.collect();
        Ok(goals.iter().map(Vec::len).collect())
    }

    fn write_graph(&self, files: &mut Export) -> Result<()> {
        self.domain.write_graph(files)
    }

    fn write_instances(&self, instances: &[(usize, &str)], files: &mut Export) -> Result<()> {
        let instances = instances.iter().map(|&(at, id)| (id, self.queries[at]));
        (self.domain).write_instances(&instances.collect::<Vec<_>>(), files)
    }
}
