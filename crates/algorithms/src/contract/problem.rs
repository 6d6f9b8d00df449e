//! What a search is given.

use halfway_graphs::{Direction, Graph, Query};
use halfway_heuristics::Heuristic;

use super::ties::Ties;
use crate::engine::{Share, share};

pub(crate) type GoalTest<'a, S> = &'a (dyn Fn(S) -> bool + Sync);

/// A query on a graph, with a heuristic for that query.
#[non_exhaustive]
pub struct Problem<'a, G: Graph, H> {
    /// The graph to search.
    pub graph: &'a G,
    /// Estimates towards the two ends of the query.
    pub heuristic: &'a H,
    /// The two ends. With a test for goals, only the start counts.
    pub query: Query<G::State>,
    /// How a best-first search breaks ties between equal keys.
    pub ties: Ties,
    pub(crate) goal_test: Option<GoalTest<'a, G::State>>,
    threads: usize,
    pub(crate) share: Option<Share<G, H>>,
}

impl<'a, G: Graph, H: Heuristic<G::State>> Problem<'a, G, H> {
    /// The heuristic must have been made for this `query`.
    pub fn new(graph: &'a G, heuristic: &'a H, query: Query<G::State>) -> Self {
        Self {
            graph,
            heuristic,
            query,
            ties: Ties::Usual,
            goal_test: None,
            threads: 1,
            share: None,
        }
    }

    /// A path from `start` to any state that `is_goal` accepts. The heuristic estimates the way to
    /// the nearest. Only searches that [run forward](crate::Search::runs_forward_only) apply.
    pub fn to_any_goal(
        graph: &'a G,
        heuristic: &'a H,
        start: G::State,
        is_goal: &'a (dyn Fn(G::State) -> bool + Sync),
    ) -> Self {
        Self {
            goal_test: Some(is_goal),
            ..Self::new(graph, heuristic, Query { start, goal: start })
        }
    }

    /// The same problem, on which the searches that expand by a key break ties as `ties` says.
    #[must_use]
    pub fn with_ties(self, ties: Ties) -> Self {
        Self { ties, ..self }
    }

    /// Lets [`IdaStar`](crate::IdaStar) and the bucket searches use up to `threads` threads, the
    /// caller's included. That changes neither their counts nor their paths. Other searches use one.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self
    where
        G: Sync,
        H: Sync,
    {
        self.threads = threads.max(1);
        self.share = Some(share);
        self
    }
}

impl<G: Graph, H> Problem<'_, G, H> {
    /// Whether a search in `direction` may end at `state`.
    #[inline(always)]
    pub fn is_target(&self, state: G::State, direction: Direction) -> bool {
        match self.goal_test {
            Some(is_goal) => is_goal(state),
            None => state == self.query.target(direction),
        }
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }
}

impl<G: Graph, H> std::fmt::Debug for Problem<'_, G, H> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = out.debug_struct("Problem");
        fields.field("query", &self.query).finish_non_exhaustive()
    }
}

impl<G: Graph, H> Clone for Problem<'_, G, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Graph, H> Copy for Problem<'_, G, H> {}
