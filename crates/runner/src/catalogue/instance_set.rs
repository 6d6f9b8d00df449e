//! A graph and its instances, with their types erased.

use std::ops::RangeInclusive;
use std::sync::Arc;

use halfway_graphs::{Cost, Query};

use super::solver::Solvable;
use super::space::{Space, StateOf};
use super::{Arguments, Preparation, RunnableInstance};
use crate::digest::Digest;
use crate::error::Result;

/// An instance, as a domain reads or generates it.
pub(crate) struct Instance<S> {
    pub(crate) id: String,
    pub(crate) query: Query<S>,
    /// Orders the instances of several sets among each other. Ties keep the sets' order.
    pub(crate) rank: usize,
    /// The optimal cost that its file states, give or take rounding.
    pub(crate) stated: Option<RangeInclusive<Cost>>,
}

impl<S> Instance<S> {
    pub(crate) fn new(id: impl std::fmt::Display, query: Query<S>) -> Self {
        Self {
            id: id.to_string(),
            query,
            rank: 0,
            stated: None,
        }
    }

    /// Instances whose ids are their positions.
    pub(crate) fn numbered(queries: impl IntoIterator<Item = Query<S>>) -> Vec<Self> {
        let queries = queries.into_iter().enumerate();
        queries.map(|(id, query)| Self::new(id, query)).collect()
    }
}

/// What a plan needs to know of an instance.
#[derive(Debug)]
pub(crate) struct InstanceInfo {
    pub(crate) id: String,
    /// Equal for the same start and goal on the same graph.
    pub(crate) problem: Digest,
    pub(crate) rank: usize,
    pub(crate) stated: Option<RangeInclusive<Cost>>,
}

/// One graph of a benchmark, and the instances on it.
pub(crate) struct InstanceSet {
    pub(crate) identity: Digest,
    pub(crate) infos: Vec<InstanceInfo>,
    contents: Contents,
}

enum Contents {
    Loaded(Arc<dyn LoadedGraph>),
    Deferred(Box<dyn Fn() -> Result<Arc<dyn LoadedGraph>> + Send + Sync>),
}

impl InstanceSet {
    /// `identity` comes from [`LoadRequest::identity`](super::LoadRequest::identity).
    pub(crate) fn new<S: Space>(
        identity: Digest,
        space: S,
        cases: Vec<Instance<StateOf<S>>>,
    ) -> Self {
        let queries = cases.iter().map(|case| case.query).collect();
        let info = |case: Instance<_>| InstanceInfo {
            problem: Digest::of(&(identity, case.query)),
            id: case.id,
            rank: case.rank,
            stated: case.stated,
        };
        Self {
            identity,
            infos: cases.into_iter().map(info).collect(),
            contents: Contents::Loaded(Arc::new(Typed { space, queries })),
        }
    }

    /// A instance set that is generated only while its runs are made, for benchmarks of many large graphs.
    /// `generate` gives a query for each of the instances with these `numbers`, and all that it
    /// gives must follow from `identity` and the numbers.
    pub(crate) fn deferred<S: Space>(
        identity: Digest,
        numbers: &[u32],
        generate: impl Fn() -> Result<(S, Vec<Query<StateOf<S>>>)> + Send + Sync + 'static,
    ) -> Self {
        let info = |&number: &u32| InstanceInfo {
            id: number.to_string(),
            problem: Digest::of(&(identity, "generated", number)),
            rank: number as usize,
            stated: None,
        };
        Self {
            identity,
            infos: numbers.iter().map(info).collect(),
            contents: Contents::Deferred(Box::new(move || {
                let (space, queries) = generate()?;
                Ok(Arc::new(Typed { space, queries }))
            })),
        }
    }

    pub(crate) fn open(&self) -> Result<Arc<dyn LoadedGraph>> {
        match &self.contents {
            Contents::Loaded(opened) => Ok(Arc::clone(opened)),
            Contents::Deferred(generate) => generate(),
        }
    }

    /// Refuses a heuristic that does not fit. For a deferred instance set that waits until it is prepared.
    pub(crate) fn check(&self, heuristic: &Arguments) -> Result<()> {
        match &self.contents {
            Contents::Loaded(opened) => opened.check(heuristic),
            Contents::Deferred(_) => Ok(()),
        }
    }
}

/// A instance set in memory.
pub(crate) trait LoadedGraph: Send + Sync {
    fn check(&self, heuristic: &Arguments) -> Result<()>;

    fn prepare(
        &self,
        heuristic: &Arguments,
        work: &Preparation<'_>,
    ) -> Result<Box<dyn WithHeuristic + '_>>;
}

/// A instance set with the shared tables of one heuristic.
pub(crate) trait WithHeuristic: Sync {
    /// The instance at `index` of the infos, with a heuristic that serves all its runs.
    fn instance(&self, index: usize, backward: bool) -> Box<dyn RunnableInstance + '_>;
}

struct Typed<S: Space> {
    space: S,
    queries: Vec<Query<StateOf<S>>>,
}

impl<S: Space> LoadedGraph for Typed<S> {
    fn check(&self, heuristic: &Arguments) -> Result<()> {
        self.space.check(heuristic)
    }

    fn prepare(
        &self,
        heuristic: &Arguments,
        work: &Preparation<'_>,
    ) -> Result<Box<dyn WithHeuristic + '_>> {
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

impl<S: Space> WithHeuristic for WithTables<'_, S> {
    fn instance(&self, index: usize, backward: bool) -> Box<dyn RunnableInstance + '_> {
        let (space, query) = (&self.world.space, self.world.queries[index]);
        Box::new(Solvable {
            space,
            heuristic: space.heuristic(&self.tables, query, backward),
            query,
        })
    }
}
