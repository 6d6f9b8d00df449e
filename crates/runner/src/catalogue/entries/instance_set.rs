//! A graph and its instances, with their types erased.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::sync::Arc;

use halfway_graphs::text::ReadError;
use halfway_graphs::{CancelToken, Cost, Graph, MemoryBudget, Query, Reservation};

use super::domain::{Domain, StateOf};
use crate::catalogue::erased::loaded_graph::{Loaded, LoadedGraph};
use crate::catalogue::erased::type_name::Type;
use crate::digest::Digest;
use crate::error::{Error, Result};

/// An instance, as a domain reads or generates it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instance<S> {
    /// Its name in the results, which no other instance of the benchmark may have.
    pub id: String,
    /// Its start and goal.
    pub query: Query<S>,
    /// Orders the instances of several sets among each other. Ties keep the order of the sets.
    pub rank: usize,
    /// The group of like instances that it belongs to, such as its scenario's bucket.
    pub group: Option<u64>,
    /// The optimal cost that its file states, give or take rounding.
    pub stated: Option<RangeInclusive<Cost>>,
    /// What is wrong with its row, if it is [`faulty`](Self::faulty).
    pub fault: Option<ReadError>,
}

impl<S> Instance<S> {
    /// An instance with this id.
    pub fn new(id: impl Display, query: Query<S>) -> Self {
        Self {
            id: id.to_string(),
            query,
            rank: 0,
            group: None,
            stated: None,
            fault: None,
        }
    }

    /// A row of a file that is no instance. It refuses the benchmark only if it is chosen, and the
    /// config does not skip bad rows.
    pub fn faulty(id: impl Display, fault: ReadError) -> Self
    where
        S: Default,
    {
        let (start, goal) = Default::default();
        Self {
            fault: Some(fault),
            ..Self::new(id, Query { start, goal })
        }
    }

    /// Instances whose ids are their positions.
    pub fn numbered(queries: impl IntoIterator<Item = Query<S>>) -> Vec<Self> {
        let queries = queries.into_iter().enumerate();
        queries.map(|(id, query)| Self::new(id, query)).collect()
    }

    /// The one instance of `--start` and `--goal`.
    ///
    /// # Errors
    /// If the goal is missing, or either is no state of the domain.
    pub fn typed<D>(domain: &D, start: &str, goal: Option<&str>) -> Result<Vec<Self>>
    where
        D: Domain<Graph: Graph<State = S>>,
    {
        let goal = goal.ok_or_else(|| Error::input("in this domain --start needs --goal"))?;
        let parse = |flag: &str, text: &str| {
            let state = domain.parse(text);
            state.map_err(|cause| Error::input(format!("{flag}: {cause}")))
        };
        let (start, goal) = (parse("--start", start)?, parse("--goal", goal)?);
        Ok(Self::numbered([Query { start, goal }]))
    }
}

/// What a plan needs to know of an instance.
#[derive(Debug)]
pub(crate) struct InstanceInfo {
    pub(crate) id: String,
    /// Equal for the same start and goal on the same graph.
    pub(crate) problem: Digest,
    pub(crate) rank: usize,
    pub(crate) group: Option<u64>,
    pub(crate) stated: Option<RangeInclusive<Cost>>,
    pub(crate) fault: Option<ReadError>,
}

/// One graph of a benchmark, and the instances on it.
pub struct InstanceSet {
    pub(crate) identity: Digest,
    pub(crate) infos: Vec<InstanceInfo>,
    pub(crate) graph_type: Type,
    contents: Contents,
    generator_bytes: u64,
}

enum Contents {
    Loaded(Arc<dyn LoadedGraph>),
    Deferred(Box<dyn Fn() -> Result<Arc<dyn LoadedGraph>> + Send + Sync>),
}

impl InstanceSet {
    /// `identity` comes from [`LoadRequest::identity`](crate::LoadRequest::identity).
    pub fn new<D: Domain>(
        identity: Digest,
        domain: D,
        instances: Vec<Instance<StateOf<D::Graph>>>,
    ) -> Self {
        let queries = instances.iter().map(|each| each.query).collect();
        let info = |each: Instance<_>| InstanceInfo {
            problem: match each.fault {
                Some(_) => identity,
                None => Digest::of(&(
                    identity,
                    domain.show(each.query.start),
                    domain.show(each.query.goal),
                )),
            },
            id: each.id,
            rank: each.rank,
            group: each.group,
            stated: each.stated,
            fault: each.fault,
        };
        let infos = instances.into_iter().map(info).collect();
        let domain = Box::new(domain);
        Self {
            identity,
            infos,
            graph_type: Type::of::<D::Graph>(),
            generator_bytes: 0,
            contents: Contents::Loaded(Arc::new(Loaded { domain, queries })),
        }
    }

    /// A graph that is generated only while its runs are made, for benchmarks of many large ones.
    /// `generate` gives a query for each of the instances with these `numbers`, and all that it
    /// gives must follow from `identity` and the numbers.
    pub fn deferred<D: Domain>(
        identity: Digest,
        numbers: &[u32],
        generate: impl Fn() -> Result<(D, Vec<Query<StateOf<D::Graph>>>)> + Send + Sync + 'static,
    ) -> Self {
        let info = |&number: &u32| InstanceInfo {
            id: number.to_string(),
            problem: Digest::of(&(identity, number)),
            rank: number as usize,
            group: None,
            stated: None,
            fault: None,
        };
        Self {
            identity,
            infos: numbers.iter().map(info).collect(),
            graph_type: Type::of::<D::Graph>(),
            generator_bytes: 0,
            contents: Contents::Deferred(Box::new(move || {
                let (domain, queries) = generate()?;
                let domain = Box::new(domain);
                Ok(Arc::new(Loaded { domain, queries }))
            })),
        }
    }

    /// States the most memory that a [deferred](Self::deferred) graph and its generator take. The
    /// harness reserves it each time before it generates the graph.
    #[must_use]
    pub fn needing(mut self, bytes: u64) -> Self {
        self.generator_bytes = bytes;
        self
    }

    /// The graph, and the memory that it holds if it was generated just now.
    pub(crate) fn open(
        &self,
        budget: &MemoryBudget,
    ) -> Result<(Arc<dyn LoadedGraph>, Reservation)> {
        let held = budget.reserve("the graph", self.generator_bytes)?;
        crate::host::clear_room_for(self.generator_bytes);
        match &self.contents {
            Contents::Loaded(graph) => Ok((Arc::clone(graph), held)),
            Contents::Deferred(generate) => Ok((generate()?, held)),
        }
    }

    /// The set with a query of each Dijkstra rank from each instance's start, in place of the instance.
    pub(crate) fn by_rank(mut self, budget: &MemoryBudget, cancel: &CancelToken) -> Result<Self> {
        fn expanded(
            mut graph: Arc<dyn LoadedGraph>,
            budget: &MemoryBudget,
            cancel: &CancelToken,
        ) -> Result<(Arc<dyn LoadedGraph>, Vec<usize>)> {
            let counts = Arc::get_mut(&mut graph)
                .expect("it is not shared yet")
                .expand_by_rank(budget, cancel)?;
            Ok((graph, counts))
        }
        let _held = budget.reserve("the graph", self.generator_bytes)?;
        let (graph, counts) = match self.contents {
            Contents::Loaded(graph) => {
                let (graph, counts) = expanded(graph, budget, cancel)?;
                self.contents = Contents::Loaded(Arc::clone(&graph));
                (graph, counts)
            }
            Contents::Deferred(generate) => {
                let first = expanded(generate()?, budget, cancel)?;
                let (budget, cancel) = (budget.clone(), cancel.clone());
                self.contents = Contents::Deferred(Box::new(move || {
                    Ok(expanded(generate()?, &budget, &cancel)?.0)
                }));
                first
            }
        };
        let queries = self
            .infos
            .iter()
            .zip(counts)
            .flat_map(|(start, count)| (0..count).map(move |power| (start, 1 << power)));
        let info = |(index, (start, rank)): (usize, (&InstanceInfo, u64))| {
            let [from, to] = graph.ends(index);
            InstanceInfo {
                id: format!("{}:{rank}", start.id),
                problem: Digest::of(&(self.identity, from, to)),
                rank: start.rank,
                group: Some(rank),
                stated: None,
                fault: None,
            }
        };
        self.infos = queries.enumerate().map(info).collect();
        Ok(self)
    }

    /// The graph, unless it is deferred.
    pub(crate) fn in_memory(&self) -> Option<&dyn LoadedGraph> {
        match &self.contents {
            Contents::Loaded(graph) => Some(&**graph),
            Contents::Deferred(_) => None,
        }
    }
}
