//! The tables of a heuristic or a specialist, known only by the type of their graph.

use std::any::Any;
use std::time::Duration;

use halfway_algorithms::{Limits, Observer, Outcome, Reads};
use halfway_graphs::{Cost, Graph, Query};

use super::answer::{Answer, AnySearch, Detail, RunnableInstance, WithTables};
use super::loaded_graph::Loaded;
use super::watch;
use crate::catalogue::entries::refusal::Refusal;

/// A test that replaces a query's goal.
pub(crate) type GoalTest<'a, S> = &'a (dyn Fn(S) -> bool + Sync);

/// What serves all queries on one graph, which each call is given again.
pub(crate) trait Tables<G: Graph>: Send + Sync {
    /// Builds what one query needs for searches that make these `reads`.
    fn for_query<'a>(
        &'a self,
        graph: &'a G,
        query: Query<G::State>,
        reads: &[Reads],
    ) -> Box<dyn QueryTables<G> + 'a>;

    /// The memory that [`for_query`](Self::for_query) takes.
    fn query_bytes(&self, _graph: &G, _query: Query<G::State>, _reads: &[Reads]) -> u64 {
        0
    }

    /// See [`Specialist::cost`](crate::Specialist::cost).
    fn cost(&self, _search: &AnySearch, _query: Query<G::State>, _limits: &Limits) -> Option<Cost> {
        None
    }
}

/// One query, with all its tables.
pub(crate) trait QueryTables<G: Graph>: Sync {
    fn solve(
        &self,
        search: &AnySearch,
        is_goal: Option<GoalTest<'_, G::State>>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<G::State>>,
    ) -> Result<Outcome<G::State>, Refusal>;

    /// The time of the tables that were built for this query alone, and that such `reads` use.
    fn table_time(&self, _reads: Reads) -> Option<Duration> {
        None
    }
}

/// [`Tables`] without the type of their graph.
pub(crate) struct AnyTables(Box<dyn Any + Send + Sync>);

impl AnyTables {
    pub(crate) fn new<G: Graph + 'static>(tables: impl Tables<G> + 'static) -> Self {
        Self(Box::new(Box::new(tables) as Box<dyn Tables<G>>))
    }

    pub(crate) fn typed<G: Graph + 'static>(self) -> Box<dyn Tables<G>> {
        *self
            .0
            .downcast()
            .expect("tables go back to the graph for which they were built")
    }
}

/// A benchmark's graph with its tables.
pub(super) struct OnGraph<'a, G: Graph> {
    pub(super) loaded: &'a Loaded<G>,
    pub(super) tables: Box<dyn Tables<G>>,
}

impl<G: Graph + Sync + 'static> WithTables for OnGraph<'_, G> {
    fn instance(&self, index: usize, reads: &[Reads]) -> Box<dyn RunnableInstance + '_> {
        let (loaded, query) = (self.loaded, self.loaded.queries[index]);
        let tables = self.tables.for_query(loaded.domain.graph(), query, reads);
        Box::new(OnInstance {
            loaded,
            query,
            tables,
        })
    }

    fn instance_bytes(&self, index: usize, reads: &[Reads]) -> u64 {
        (self.tables).query_bytes(
            self.loaded.domain.graph(),
            self.loaded.queries[index],
            reads,
        )
    }
}

struct OnInstance<'a, G: Graph> {
    loaded: &'a Loaded<G>,
    query: Query<G::State>,
    tables: Box<dyn QueryTables<G> + 'a>,
}

impl<G: Graph + Sync + 'static> RunnableInstance for OnInstance<'_, G> {
    fn solve(
        &self,
        search: &AnySearch,
        limits: &Limits,
        detail: Detail,
    ) -> Result<Answer, Refusal> {
        let domain = &*self.loaded.domain;
        let mut answer = watch::answer(
            domain,
            self.query,
            search.threads,
            limits,
            detail,
            |observer| self.tables.solve(search, None, limits, observer),
        )?;
        let time = self.tables.table_time(search.reads);
        answer.record.query_tables_nanoseconds = time.map(|time| time.as_nanos() as u64);
        Ok(answer)
    }
}
