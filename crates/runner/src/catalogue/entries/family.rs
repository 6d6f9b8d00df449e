//! Heuristics, as the harness builds them.

use std::marker::PhantomData;

use halfway_graphs::{Direction, Graph, Query};
use halfway_heuristics::{Heuristic, Zero};

use super::domain::StateOf;
use super::preparation::Preparation;
use crate::catalogue::parameters::arguments::Arguments;
use crate::error::Result;

/// One or more heuristics on one type of graph: the unit for which searches are compiled.
///
/// A value is the heuristic that a config chose, with whatever tables serve all its queries. A
/// family of several tells them apart by [`Arguments::name`], and joins their types with
/// [`Either`](halfway_heuristics::Either). The harness adds `zero` to every family.
pub trait HeuristicFamily: Sized + Send + Sync + 'static {
    /// The graph on which it estimates.
    type Graph: Graph + Sync + 'static;

    /// The heuristic of one query.
    type ForQuery<'a>: Heuristic<StateOf<Self::Graph>> + Sync + 'a;

    /// Looks at the arguments before anything is run or built.
    ///
    /// # Errors
    /// If they do not fit this graph.
    fn check(_graph: &Self::Graph, _given: &Arguments) -> Result<()> {
        Ok(())
    }

    /// Builds what all queries share. It is called only if some run is left to make.
    ///
    /// # Errors
    /// If the tables cannot be built.
    fn build(graph: &Self::Graph, given: &Arguments, work: &Preparation<'_>) -> Result<Self>;

    /// The heuristic of one query, for all its runs.
    fn for_query<'a>(
        &'a self,
        graph: &'a Self::Graph,
        query: Query<StateOf<Self::Graph>>,
    ) -> Self::ForQuery<'a>;

    /// Builds the tables that one query needs for estimates in `direction`. It is called once for
    /// each direction that some run reads, before any of them is timed.
    fn prepare(_heuristic: &Self::ForQuery<'_>, _direction: Direction) {}

    /// The most memory that [`for_query`](Self::for_query) and [`prepare`](Self::prepare) take for
    /// `query` in `direction`. The harness first reserves it for each direction that is read.
    fn query_bytes(
        &self,
        _graph: &Self::Graph,
        _query: Query<StateOf<Self::Graph>>,
        _direction: Direction,
    ) -> u64 {
        0
    }
}

/// The family of a domain that has no heuristic but [`zero`](crate::HeuristicEntry::ZERO).
#[derive(Debug)]
pub struct NoHeuristic<G>(PhantomData<fn(G)>);

impl<G: Graph + Sync + 'static> HeuristicFamily for NoHeuristic<G> {
    type Graph = G;
    type ForQuery<'a> = Zero;

    fn build(_: &G, _: &Arguments, _: &Preparation<'_>) -> Result<Self> {
        Ok(Self(PhantomData))
    }

    fn for_query(&self, _: &G, _: Query<G::State>) -> Zero {
        Zero
    }
}
