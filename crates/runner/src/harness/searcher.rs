//! Many queries on a graph that the caller holds, by an algorithm that is chosen by name.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use halfway_algorithms::{Limits, Observer, Reads};
use halfway_graphs::{Graph, INFINITE, Query, Reservation};
use halfway_heuristics::Cache;
use halfway_report::{Record, Status};
use rayon::prelude::*;

use super::{Harness, SolveRequest};
use crate::catalogue::{
    Answer, AnySearch, InstanceFacts, Preparation, Refusal, Tables, Type, checked_answer,
};
use crate::digest::Digest;
use crate::environment::Environment;
use crate::error::{Error, Result, guarded};
use crate::experiment::RunLimits;
use crate::host;
use crate::results::Run;

type HeldTables<G> = Arc<(Box<dyn Tables<G>>, Reservation)>;

/// The tables that have been built for one graph, so that its searchers share them.
pub struct KeptTables<G: Graph>(Mutex<HashMap<Digest, HeldTables<G>>>);

impl<G: Graph> Default for KeptTables<G> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

/// Where a path is wanted.
#[derive(Clone, Copy)]
pub enum Target<'a, S> {
    /// Between two states.
    Goal(Query<S>),
    /// To the nearest state that a test accepts.
    AnyGoal {
        /// Where it begins.
        start: S,
        /// The test.
        is_goal: &'a (dyn Fn(S) -> bool + Sync),
    },
}

impl<S> From<Query<S>> for Target<'_, S> {
    fn from(query: Query<S>) -> Self {
        Self::Goal(query)
    }
}

/// What a [`Searcher`] found.
#[derive(Debug)]
pub struct Found<S> {
    answer: Answer,
    path: Vec<S>,
}

impl<S> Found<S> {
    /// Its status, cost and counts. The labels are empty.
    pub fn run(&self) -> Run<'_> {
        Run::new("", "".into(), "", &self.answer.record)
    }

    /// The states of the best path that was found, which has been replayed. It is empty without one.
    pub fn path(&self) -> &[S] {
        &self.path
    }
}

/// An algorithm with its tables, from [`Harness::searcher`].
pub struct Searcher<G: Graph> {
    algorithm: String,
    search: AnySearch,
    /// What it needs, if it does not apply to this graph.
    tables: Result<HeldTables<G>, String>,
    limits: RunLimits,
    environment: Environment,
}

impl Harness {
    /// The graph of a domain, such as `road:graph=roads.csv`.
    ///
    /// # Errors
    /// If it cannot be loaded, or is no `G`.
    pub fn load_graph<G: Clone + Send + 'static>(&self, domain: &str) -> Result<G> {
        let setup = self.setup(&SolveRequest::new(domain), Some(1))?;
        self.call(|loader| {
            let environment = loader.environment.clone();
            let loaded = loader.load(&setup)?;
            (loaded.load_notes.notes.iter()).for_each(|note| environment.listener.note(note));
            let set = loaded
                .sets
                .first()
                .ok_or_else(|| Error::input("this gives no graph"))?;
            let graph = set
                .open(&environment.memory.budget())?
                .0
                .graph()
                .downcast_ref()
                .cloned();
            graph.ok_or_else(|| Error::input(format!("this graph is a `{}`", set.graph_type)))
        })
    }

    /// The algorithm, heuristic and limits of `request`, for a `graph` of the type that its domain
    /// has. Tables are built unless they are `kept` already.
    ///
    /// ```
    /// use halfway::graphs::network::Network;
    /// use halfway::{Harness, KeptTables, SolveRequest};
    ///
    /// let ring = Network::from_arcs(3, [(0, 1, 4), (1, 2, 6), (2, 0, 1)])?;
    /// let request = SolveRequest::new("road").algorithm("ch");
    /// let harness = Harness::builder().build()?;
    /// let searcher = harness.searcher(&ring, &KeptTables::default(), &request)?;
    /// let found = searcher.search(&ring, ring.query(1, 0).into(), &searcher.limits(), None)?;
    /// assert_eq!(found.run().cost(), Some(7.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the request is bad or names an outside solver, the tables do not fit, or it is cancelled.
    pub fn searcher<G: Graph + Sync + 'static>(
        &self,
        graph: &G,
        kept: &KeptTables<G>,
        request: &SolveRequest,
    ) -> Result<Searcher<G>> {
        let (setup, environment) = (self.setup(request, Some(1))?, &self.environment);
        let algorithm = &setup.algorithms[0];
        let (method, kind) = (&algorithm.method, Type::of::<G>());
        if method.is_outside() {
            return Err(Error::input(
                "an outside solver runs only in an experiment, or in `solve`",
            ));
        }
        method.check(kind)?;
        let facts = InstanceFacts {
            scale: graph.facts().scale,
            known_cost: None,
            scratch: environment.scratch.clone(),
        };
        let build = || {
            let budget = environment.memory.budget();
            let mut options = environment.build_options(setup.seed, &budget);
            // The cache knows a graph by its config, and this one has none.
            options.cache = Cache::none();
            let work = Preparation::new(options, Reads::Both, &method.catalogue);
            let tables = method.build_tables((graph, kind), &facts, &work)?.typed();
            let held = budget.reserve("the tables", work.finish().map_or(0, |built| built.bytes));
            Ok(Arc::new((tables, held.map_err(Error::from)?)))
        };
        let key = Digest::of(&(setup.seed, method.tables_digest()?));
        let lock = || kept.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock().get(&key).cloned();
        let tables = match known.map_or_else(build, Ok) {
            Ok(tables) => Ok(Arc::clone(lock().entry(key).or_insert(tables))),
            Err(Refusal::Needs(need)) => Err(need),
            Err(Refusal::Failed(error)) => return Err(error),
        };
        Ok(Searcher {
            algorithm: algorithm.label.clone(),
            search: method.build(&facts)?,
            tables,
            limits: algorithm.limits,
            environment: environment.clone(),
        })
    }
}

impl<G: Graph + Sync + 'static> Searcher<G> {
    /// The algorithm's label.
    pub fn algorithm(&self) -> &str {
        &self.algorithm
    }

    /// How many threads one search uses.
    pub fn threads(&self) -> usize {
        self.search.threads
    }

    /// The request's limits, with what is free of the harness's budget and its token.
    pub fn limits(&self) -> Limits {
        let budget = self.environment.memory.budget().remainder();
        self.limits.within(&self.environment, &budget)
    }

    /// Answers one query. Unless there are no tables, `graph` must be the one that they were built for.
    ///
    /// # Errors
    /// If it is cancelled, or the scratch folder fails.
    pub fn search(
        &self,
        graph: &G,
        target: Target<'_, G::State>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<G::State>>,
    ) -> Result<Found<G::State>> {
        let (query, is_goal) = match target {
            Target::Goal(query) => (query, None),
            Target::AnyGoal { start, is_goal } => (Query { start, goal: start }, Some(is_goal)),
        };
        let search = || {
            let tables = self
                .tables
                .as_ref()
                .map_err(|need| Refusal::Needs(need.clone()))?;
            let tables = tables.0.for_query(graph, query, &[self.search.reads]);
            let outcome = tables.solve(&self.search, is_goal, limits, observer)?;
            let path = outcome
                .best_path()
                .map(|path| path.states.clone())
                .unwrap_or_default();
            let answer = checked_answer(graph, query, is_goal, &outcome)?;
            Ok(Found { answer, path })
        };
        let (status, message) = match guarded(search) {
            Ok(Ok(found)) => return Ok(found),
            Ok(Err(Refusal::Failed(error))) => return Err(error),
            Ok(Err(Refusal::Needs(need))) => (Status::NotApplicable, format!("needs {need}")),
            Err(panic) => (Status::Error, panic),
        };
        let record = Record {
            status,
            message: Some(message.into()),
            ..Record::default()
        };
        Ok(Found {
            answer: record.into(),
            path: Vec::new(),
        })
    }

    /// The cost of a shortest path in the graph's own units, or infinity, if the algorithm has a
    /// [way](crate::Specialist::cost) to find it without the path.
    pub fn cost(&self, graph: &G, query: Query<G::State>, limits: &Limits) -> Option<f64> {
        let cost = self
            .tables
            .as_ref()
            .ok()?
            .0
            .cost(&self.search, query, limits)?;
        Some(if cost < INFINITE {
            cost as f64 / graph.facts().scale as f64
        } else {
            f64::INFINITY
        })
    }

    /// Answers `queries` on so many threads, or with 0 on the harness's jobs. Each gives what `quickly`
    /// does, or else what `keep` makes of its search. One that lacked memory beside the others is
    /// searched again alone.
    ///
    /// # Errors
    /// As for [`search`](Self::search), or the first of `keep`.
    pub fn search_all<T: Send>(
        &self,
        graph: &G,
        queries: &[Query<G::State>],
        limits: &Limits,
        threads: usize,
        quickly: impl Fn(Query<G::State>) -> Option<T> + Sync,
        keep: impl Fn(Found<G::State>) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let search = |&query: &Query<_>| self.search(graph, query.into(), limits, None);
        let threads = if threads == 0 {
            self.environment.jobs
        } else {
            threads
        }
        .min(queries.len());
        if threads <= 1 {
            let alone = |query: &Query<_>| quickly(*query).map_or_else(|| keep(search(query)?), Ok);
            return queries.iter().map(alone).collect();
        }
        let beside_others = |query: &Query<_>| {
            if let Some(kept) = quickly(*query) {
                return Ok(Some(kept));
            }
            let found = search(query)?;
            (!found.answer.is_crowded())
                .then(|| keep(found))
                .transpose()
        };
        let all = || {
            queries
                .par_iter()
                .with_max_len(16)
                .map(beside_others)
                .collect()
        };
        let kept: Vec<Option<T>> = host::on_threads(threads, all)?;
        let kept = kept.into_iter().zip(queries);
        kept.map(|(kept, query)| kept.map_or_else(|| keep(search(query)?), Ok))
            .collect()
    }
}
