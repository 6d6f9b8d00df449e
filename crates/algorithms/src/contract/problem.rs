//! What a search is given.

use halfway_graphs::{Graph, Query};
use halfway_heuristics::Heuristic;

use super::ties::Ties;
use crate::engine::{Share, share};

/// A query on a graph, with a heuristic for that query.
#[derive(Debug)]
#[non_exhaustive]
pub struct Problem<'a, G: Graph, H> {
    /// The graph to search.
    pub graph: &'a G,
    /// Estimates towards the two ends of the query.
    pub heuristic: &'a H,
    /// The two ends.
    pub query: Query<G::State>,
    /// How a best-first search breaks ties between equal keys.
    pub ties: Ties,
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
            threads: 1,
            share: None,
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
    pub(crate) fn threads(&self) -> usize {
        self.threads
    }
}

impl<G: Graph, H> Clone for Problem<'_, G, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Graph, H> Copy for Problem<'_, G, H> {}
