//! Algorithms for one type of graph, which may have tables of their own.

use halfway_algorithms::{Limits, Observer, Outcome, Reads};
use halfway_graphs::{Graph, Query};

use super::domain::StateOf;
use super::preparation::Preparation;
use super::refusal::Refusal;
use crate::catalogue::erased::answer::{Answer, AnySearch, Detail, RunnableInstance, WithTables};
use crate::catalogue::erased::loaded_graph::{Loaded, LoadedGraph};
use crate::catalogue::erased::watch;

/// An algorithm that knows the type of its graph, such as jump point search on grids.
///
/// It takes no heuristic from the config. It may build tables of its own, which are timed and
/// reported apart from its searches, as a heuristic's are. On graphs of other types its runs are
/// `not_applicable`.
pub trait Specialist: Send + Sync + 'static {
    /// The graph that it searches.
    type Graph: Graph + Sync + 'static;

    /// What serves all its queries on one graph; `()` if nothing does.
    type Tables: Send + Sync;

    /// Builds the tables, if some run is left to make.
    ///
    /// # Errors
    /// If the graph does not suit it, or the tables cannot be built.
    fn build(&self, graph: &Self::Graph, work: &Preparation<'_>) -> Result<Self::Tables, Refusal>;

    /// Answers one query. The harness replays the path.
    ///
    /// # Errors
    /// If the query does not suit it.
    fn solve(
        &self,
        graph: &Self::Graph,
        tables: &Self::Tables,
        query: Query<StateOf<Self::Graph>>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<StateOf<Self::Graph>>>,
    ) -> Result<Outcome<StateOf<Self::Graph>>, Refusal>;
}

/// Builds the tables of an algorithm that takes no heuristic.
pub(crate) type BuildOwnTables = for<'a> fn(
    &'a dyn LoadedGraph,
    &AnySearch,
    &Preparation<'_>,
) -> Result<Box<dyn WithTables + 'a>, Refusal>;

pub(crate) fn build_tables<'a, A: Specialist>(
    graph: &'a dyn LoadedGraph,
    search: &AnySearch,
    work: &Preparation<'_>,
) -> Result<Box<dyn WithTables + 'a>, Refusal> {
    let loaded = Loaded::of(graph).ok_or_else(|| Refusal::Needs(search.made_for.to_owned()))?;
    let tables = (search.downcast::<A>()).build(loaded.domain.graph(), work)?;
    Ok(Box::new(WithOwnTables::<A> { loaded, tables }))
}

struct WithOwnTables<'a, A: Specialist> {
    loaded: &'a Loaded<A::Graph>,
    tables: A::Tables,
}

impl<A: Specialist> WithTables for WithOwnTables<'_, A> {
    fn instance(&self, index: usize, _: &[Reads]) -> Box<dyn RunnableInstance + '_> {
        Box::new((self, index))
    }
}

impl<A: Specialist> RunnableInstance for (&WithOwnTables<'_, A>, usize) {
    fn solve(
        &self,
        search: &AnySearch,
        limits: &Limits,
        detail: Detail,
    ) -> Result<Answer, Refusal> {
        let (WithOwnTables { loaded, tables }, index) = *self;
        let (domain, query) = (&*loaded.domain, loaded.queries[index]);
        watch::answer(domain, query, search.threads, limits, detail, |observer| {
            (search.downcast::<A>()).solve(domain.graph(), tables, query, limits, observer)
        })
    }
}
