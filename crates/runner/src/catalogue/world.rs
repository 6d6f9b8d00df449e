//! A graph and its instances, with their types erased.

use std::ops::RangeInclusive;
use std::sync::Arc;

use halfway_graphs::{Cost, Query};

use super::solver::Instance;
use super::space::{Space, StateOf};
use super::{Arguments, Preparation, Solver};
use crate::digest::Digest;
use crate::error::Result;

/// An instance, as a domain reads or generates it.
pub(super) struct Case<S> {
    pub(super) id: String,
    pub(super) query: Query<S>,
    /// Orders the instances of several worlds among each other. Ties keep the worlds' order.
    pub(super) rank: usize,
    /// The optimal cost that its file states, give or take rounding.
    pub(super) stated: Option<RangeInclusive<Cost>>,
}

impl<S> Case<S> {
    pub(super) fn new(id: impl std::fmt::Display, query: Query<S>) -> Self {
        Self {
            id: id.to_string(),
            query,
            rank: 0,
            stated: None,
        }
    }

    /// Instances whose ids are their positions.
    pub(super) fn numbered(queries: impl IntoIterator<Item = Query<S>>) -> Vec<Self> {
        let queries = queries.into_iter().enumerate();
        queries.map(|(id, query)| Self::new(id, query)).collect()
    }
}

/// What a plan needs to know of an instance.
#[derive(Debug)]
pub(crate) struct Listing {
    pub(crate) id: String,
    /// Equal for the same start and goal on the same graph.
    pub(crate) problem: Digest,
    pub(crate) rank: usize,
    pub(crate) stated: Option<RangeInclusive<Cost>>,
}

/// One graph of a benchmark, and the instances on it.
pub(crate) struct World {
    pub(crate) identity: Digest,
    pub(crate) listings: Vec<Listing>,
    contents: Contents,
}

enum Contents {
    Loaded(Arc<dyn Opened>),
    Deferred(Box<dyn Fn() -> Result<Arc<dyn Opened>> + Send + Sync>),
}

impl World {
    /// `identity` comes from [`Request::identity`](super::Request::identity).
    pub(super) fn new<S: Space>(identity: Digest, space: S, cases: Vec<Case<StateOf<S>>>) -> Self {
        let queries = cases.iter().map(|case| case.query).collect();
        let listing = |case: Case<_>| Listing {
            problem: Digest::of(&(identity, case.query)),
            id: case.id,
            rank: case.rank,
            stated: case.stated,
        };
        Self {
            identity,
            listings: cases.into_iter().map(listing).collect(),
            contents: Contents::Loaded(Arc::new(Typed { space, queries })),
        }
    }

    /// A world that is generated only while its runs are made, for benchmarks of many large graphs.
    /// `generate` gives a query for each of the instances with these `numbers`, and all that it
    /// gives must follow from `identity` and the numbers.
    pub(super) fn deferred<S: Space>(
        identity: Digest,
        numbers: &[u32],
        generate: impl Fn() -> Result<(S, Vec<Query<StateOf<S>>>)> + Send + Sync + 'static,
    ) -> Self {
        let listing = |&number: &u32| Listing {
            id: number.to_string(),
            problem: Digest::of(&(identity, "generated", number)),
            rank: number as usize,
            stated: None,
        };
        Self {
            identity,
            listings: numbers.iter().map(listing).collect(),
            contents: Contents::Deferred(Box::new(move || {
                let (space, queries) = generate()?;
                Ok(Arc::new(Typed { space, queries }))
            })),
        }
    }

    pub(crate) fn open(&self) -> Result<Arc<dyn Opened>> {
        match &self.contents {
            Contents::Loaded(opened) => Ok(Arc::clone(opened)),
            Contents::Deferred(generate) => generate(),
        }
    }

    /// Refuses a heuristic that does not fit. For a deferred world that waits until it is prepared.
    pub(crate) fn check(&self, heuristic: &Arguments) -> Result<()> {
        match &self.contents {
            Contents::Loaded(opened) => opened.check(heuristic),
            Contents::Deferred(_) => Ok(()),
        }
    }
}

/// A world in memory.
pub(crate) trait Opened: Send + Sync {
    fn check(&self, heuristic: &Arguments) -> Result<()>;

    fn prepare(
        &self,
        heuristic: &Arguments,
        work: &Preparation<'_>,
    ) -> Result<Box<dyn Prepared + '_>>;
}

/// A world with the shared tables of one heuristic.
pub(crate) trait Prepared: Sync {
    /// The instance at `index` of the listings, with a heuristic that serves all its runs.
    fn instance(&self, index: usize, backward: bool) -> Box<dyn Solver + '_>;
}

struct Typed<S: Space> {
    space: S,
    queries: Vec<Query<StateOf<S>>>,
}

impl<S: Space> Opened for Typed<S> {
    fn check(&self, heuristic: &Arguments) -> Result<()> {
        self.space.check(heuristic)
    }

    fn prepare(
        &self,
        heuristic: &Arguments,
        work: &Preparation<'_>,
    ) -> Result<Box<dyn Prepared + '_>> {
        self.check(heuristic)?;
        Ok(Box::new(WithTables {
            world: self,
            tables: self.space.preprocess(heuristic, work)?,
        }))
    }
}

struct WithTables<'a, S: Space> {
    world: &'a Typed<S>,
    tables: S::Tables,
}

impl<S: Space> Prepared for WithTables<'_, S> {
    fn instance(&self, index: usize, backward: bool) -> Box<dyn Solver + '_> {
        let (space, query) = (&self.world.space, self.world.queries[index]);
        Box::new(Instance {
            space,
            heuristic: space.heuristic(&self.tables, query, backward),
            query,
        })
    }
}
