//! Graphs whose arcs are all in memory. Python maps its own nodes to the ids here.

use std::sync::Arc;

use halfway::algorithms::Limits;
use halfway::graphs::network::{Network, Node};
use halfway::graphs::{Cost, Query};
use halfway::{Found, KeptTables, Searcher, Status};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::call::{common_harness, interruptibly};
use crate::error;
use crate::result::{self, Method};

/// A search is first tried on the caller's thread, since another would take longer to start than
/// this many expansions.
const EXPANSIONS_AT_ONCE: u64 = 1500;

/// Likewise for the arcs of a graph that is built.
const ARCS_AT_ONCE: usize = 100_000;

/// The most memory that finished searches keep for later ones.
const MOST_SPARE_BYTES: u64 = 256 << 20;

#[derive(FromPyObject)]
enum Costs<'py> {
    Whole(PyReadonlyArray1<'py, Cost>),
    Real(PyReadonlyArray1<'py, f64>),
}

struct Shared {
    network: Network,
    tables: KeptTables<Network>,
}

#[pyclass(frozen, module = "halfway._native")]
pub(crate) struct Graph(Arc<Shared>);

impl Graph {
    fn of(network: Network) -> Self {
        let tables = KeptTables::default();
        Self(Arc::new(Shared { network, tables }))
    }
}

#[pymethods]
impl Graph {
    /// `points` holds each node's x and then its y.
    #[new]
    fn new(
        py: Python<'_>,
        nodes: u32,
        ends: [PyReadonlyArray1<'_, u32>; 2],
        costs: Costs<'_>,
        points: Option<PyReadonlyArray1<'_, i32>>,
    ) -> PyResult<Self> {
        let ends = ends[0].to_vec()?.into_iter().zip(ends[1].to_vec()?);
        let points = points.map(|points| points.to_vec()).transpose()?;
        let (whole, real) = match costs {
            Costs::Whole(costs) => (costs.to_vec()?, Vec::new()),
            Costs::Real(costs) => (Vec::new(), costs.to_vec()?),
        };
        let is_small = ends.len().max(nodes as usize) < ARCS_AT_ONCE;
        let build = move || {
            let network = if real.is_empty() {
                Network::from_arcs(
                    nodes,
                    ends.zip(whole)
                        .map(|((tail, head), cost)| (tail, head, cost)),
                )
            } else {
                Network::from_real_arcs(
                    nodes,
                    ends.zip(real)
                        .map(|((tail, head), cost)| (tail, head, cost)),
                )
            };
            let place = |network: Network| match points {
                Some(points) => network.with_coordinates(points.as_chunks().0),
                None => Ok(network),
            };
            network.and_then(place).map_err(halfway::Error::input)
        };
        let network = if is_small {
            build().map_err(error)
        } else {
            interruptibly(py, |_| build())
        };
        network.map(Self::of)
    }

    #[staticmethod]
    fn read(py: Python<'_>, domain: String) -> PyResult<Self> {
        let harness = common_harness()?;
        interruptibly(py, move |call| call.on(harness).load_graph(&domain)).map(Self::of)
    }

    fn names(&self) -> Vec<String> {
        let network = &self.0.network;
        (0..network.named_count())
            .map(|id| network.name(network.node(id)))
            .collect()
    }

    fn arc_count(&self) -> usize {
        self.0.network.arc_count()
    }

    fn searcher(&self, py: Python<'_>, method: Method) -> PyResult<GraphSearcher> {
        let (harness, graph) = (common_harness()?, Arc::clone(&self.0));
        interruptibly(py, move |call| {
            let request = result::request("road", method);
            let searcher = call
                .on(harness)
                .searcher(&graph.network, &graph.tables, &request)?;
            Ok(GraphSearcher(Arc::new(Prepared { graph, searcher })))
        })
    }
}

struct Prepared {
    graph: Arc<Shared>,
    searcher: Searcher<Network>,
}

impl Prepared {
    fn query(&self, start: u32, goal: u32) -> PyResult<Query<Node>> {
        let network = &self.graph.network;
        (start.max(goal) < network.named_count())
            .then(|| network.query(start, goal))
            .ok_or_else(|| error(format!("the graph has no node {}", start.max(goal))))
    }

    fn ids(&self, found: &Found<Node>) -> Vec<u32> {
        // The goal of a path may be the copy of a zone, whose id follows those of the named nodes.
        let network = &self.graph.network;
        (found
            .path()
            .iter()
            .map(|&node| network.id(node) % network.named_count()))
        .collect()
    }

    /// Does long work, and then gives back most of the memory that it has left.
    fn interruptibly<T: Send + 'static>(
        self: &Arc<Self>,
        py: Python<'_>,
        work: impl FnOnce(&Self, &Limits) -> halfway::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let prepared = Arc::clone(self);
        interruptibly(py, move |call| {
            let mut limits = prepared.searcher.limits();
            limits.cancel = call.cancel.clone();
            let done = work(&prepared, &limits);
            limits.spare.shrink_to(MOST_SPARE_BYTES);
            done
        })
    }
}

/// An algorithm with its tables, on one graph.
#[pyclass(frozen, module = "halfway._native")]
pub(crate) struct GraphSearcher(Arc<Prepared>);

type CostsAndPaths<'py> = (Bound<'py, PyArray1<f64>>, Vec<Vec<u32>>);

#[pymethods]
impl GraphSearcher {
    fn search<'py>(&self, py: Python<'py>, start: u32, goal: u32) -> PyResult<Bound<'py, PyTuple>> {
        let query = self.0.query(start, goal)?;
        let search = move |prepared: &Prepared, limits: &Limits| {
            (prepared.searcher).search(&prepared.graph.network, query.into(), limits, None)
        };
        let mut short = self.0.searcher.limits();
        let is_short_anyway = short
            .expansions
            .is_some_and(|most| most <= EXPANSIONS_AT_ONCE);
        short.expansions = short
            .expansions
            .filter(|_| is_short_anyway)
            .or(Some(EXPANSIONS_AT_ONCE));
        let mut found = py.detach(|| search(&self.0, &short)).map_err(error)?;
        if found.run().status() == Status::ExpansionLimit && !is_short_anyway {
            found = self.0.interruptibly(py, search)?;
        }
        result::fields(py, &found.run(), self.0.ids(&found))
    }

    /// A cost is infinite where there is no path, and NaN where the search gave no answer.
    fn search_all<'py>(
        &self,
        py: Python<'py>,
        ends: [PyReadonlyArray1<'py, u32>; 2],
        threads: usize,
        keeps_paths: bool,
    ) -> PyResult<CostsAndPaths<'py>> {
        let pairs = ends[0].as_slice()?.iter().zip(ends[1].as_slice()?);
        let queries = pairs.map(|(&start, &goal)| self.0.query(start, goal));
        let queries = queries.collect::<PyResult<Vec<_>>>()?;
        let answers = self.0.interruptibly(py, move |prepared, limits| {
            let keep = |found: Found<Node>| {
                let run = found.run();
                let cost = match run.status() {
                    Status::Unreachable => f64::INFINITY,
                    Status::NotApplicable | Status::Error => {
                        let (algorithm, fault) = (prepared.searcher.algorithm(), run.message());
                        let fault = format!("{algorithm}: {}", fault.unwrap_or_default());
                        return Err(halfway::Error::input(fault));
                    }
                    _ => run.cost().unwrap_or(f64::NAN),
                };
                Ok((
                    cost,
                    if keeps_paths {
                        prepared.ids(&found)
                    } else {
                        Vec::new()
                    },
                ))
            };
            let (searcher, network) = (&prepared.searcher, &prepared.graph.network);
            let quickly = |query| {
                let cost = (!keeps_paths).then(|| searcher.cost(network, query, limits))??;
                Some((cost, Vec::new()))
            };
            searcher.search_all(network, &queries, limits, threads, quickly, keep)
        })?;
        let (costs, mut paths): (Vec<_>, Vec<_>) = answers.into_iter().unzip();
        paths.retain(|_| keeps_paths);
        Ok((costs.into_pyarray(py), paths))
    }
}
