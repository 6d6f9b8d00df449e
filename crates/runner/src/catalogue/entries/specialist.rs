//! Algorithms for one type of graph, which may have tables of their own.

use std::any::Any;

use halfway_algorithms::{Limits, Needs, NotApplicable, Observer, Outcome, Reads};
use halfway_graphs::{Cost, Graph, Query};

use super::domain::StateOf;
use super::preparation::Preparation;
use super::refusal::Refusal;
use crate::catalogue::erased::answer::AnySearch;
use crate::catalogue::erased::tables::{AnyTables, GoalTest, QueryTables, Tables};
use crate::catalogue::parameters::arguments::Arguments;

/// An algorithm that knows the type of its graph, such as jump point search on grids.
///
/// It ignores the config's heuristic, unless it [names](Self::HEURISTIC) that one. It may build tables of its own, which are timed and
/// reported apart from its searches, as a heuristic's are. On graphs of other types its runs are
/// `not_applicable`.
pub trait Specialist: Send + Sync + 'static {
    /// The graph that it searches.
    type Graph: Graph + Sync + 'static;

    /// What serves all its queries on one graph; `()` if nothing does.
    type Tables: Send + Sync;

    /// The name of a heuristic that it makes use of, where the config has it.
    const HEURISTIC: Option<&'static str> = None;

    /// Builds the tables, if some run is left to make.
    ///
    /// # Errors
    /// If the graph does not suit it, or the tables cannot be built.
    fn build(&self, graph: &Self::Graph, work: &Preparation<'_>) -> Result<Self::Tables, Refusal>;

    /// Builds them in place of [`build`](Self::build), where the config has its
    /// [heuristic](Self::HEURISTIC).
    ///
    /// # Errors
    /// As for `build`.
    fn build_with_heuristic(
        &self,
        graph: &Self::Graph,
        _heuristic: &Arguments,
        work: &Preparation<'_>,
    ) -> Result<Self::Tables, Refusal> {
        self.build(graph, work)
    }

    /// The cost of a shortest path, or [`INFINITE`](halfway_graphs::INFINITE), if it has a way to find
    /// that without the path and within `limits`. Experiments never ask, since nothing checks it.
    fn cost(
        &self,
        _tables: &Self::Tables,
        _query: Query<StateOf<Self::Graph>>,
        _limits: &Limits,
    ) -> Option<Cost> {
        None
    }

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

/// Builds the tables of a specialist, with the heuristic that it takes.
pub(crate) type BuildOwnTables =
    fn(&dyn Any, &AnySearch, Option<&Arguments>, &Preparation<'_>) -> Result<AnyTables, Refusal>;

pub(crate) fn build_tables<A: Specialist>(
    graph: &dyn Any,
    search: &AnySearch,
    heuristic: Option<&Arguments>,
    work: &Preparation<'_>,
) -> Result<AnyTables, Refusal> {
    let graph = graph
        .downcast_ref()
        .ok_or_else(|| Refusal::Needs(search.made_for.to_owned()))?;
    let tables = match heuristic {
        Some(given) => (search.downcast::<A>()).build_with_heuristic(graph, given, work)?,
        None => search.downcast::<A>().build(graph, work)?,
    };
    Ok(AnyTables::new(OwnTables::<A>(tables)))
}

struct OwnTables<A: Specialist>(A::Tables);

impl<A: Specialist> Tables<A::Graph> for OwnTables<A> {
    fn for_query<'a>(
        &'a self,
        graph: &'a A::Graph,
        query: Query<StateOf<A::Graph>>,
        _: &[Reads],
    ) -> Box<dyn QueryTables<A::Graph> + 'a> {
        Box::new(OwnQuery::<A> {
            graph,
            tables: &self.0,
            query,
        })
    }

    fn cost(
        &self,
        search: &AnySearch,
        query: Query<StateOf<A::Graph>>,
        limits: &Limits,
    ) -> Option<Cost> {
        search.downcast::<A>().cost(&self.0, query, limits)
    }
}

struct OwnQuery<'a, A: Specialist> {
    graph: &'a A::Graph,
    tables: &'a A::Tables,
    query: Query<StateOf<A::Graph>>,
}

impl<A: Specialist> QueryTables<A::Graph> for OwnQuery<'_, A> {
    fn solve(
        &self,
        search: &AnySearch,
        is_goal: Option<GoalTest<'_, StateOf<A::Graph>>>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<StateOf<A::Graph>>>,
    ) -> Result<Outcome<StateOf<A::Graph>>, Refusal> {
        if is_goal.is_some() {
            return Err(NotApplicable(Needs::OneGoal).into());
        }
        (search.downcast::<A>()).solve(self.graph, self.tables, self.query, limits, observer)
    }
}
