//! Graphs that Python functions give. They are searched on the caller's thread, with the GIL.

mod graph;
mod heuristic;

use std::sync::Arc;

use halfway::algorithms::{Event, Observer};
use halfway::graphs::implicit::StateId;
use halfway::graphs::{MAX_PATH_COST, MemoryBudget, Query};
use halfway::{Catalogue, DomainEntry, HeuristicEntry, KeptTables, Searcher, Status, Target};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::call::{Call, common_harness};
use crate::error;
use crate::result::{self, Method};
use graph::{Functions, PythonGraph};
use heuristic::PythonHeuristic;

const DOMAIN: &str = "python";

/// The built-in catalogue, with every search compiled for a [`PythonGraph`] too.
pub(crate) fn catalogue() -> Catalogue {
    let domain = DomainEntry::new(DOMAIN, "a graph of Python functions", &[], |request| {
        Err(request.error("only `halfway.search` has this domain"))
    });
    let heuristic = HeuristicEntry::new("given", "a Python function", &[]);
    Catalogue::built_in()
        .domain(domain)
        .heuristic::<PythonHeuristic>(DOMAIN, heuristic)
}

/// An algorithm, for any graph of functions.
#[pyclass(frozen, module = "halfway._native")]
pub(crate) struct ImplicitSearcher(Searcher<PythonGraph>);

#[pymethods]
impl ImplicitSearcher {
    #[new]
    fn new(py: Python<'_>, method: Method) -> PyResult<Self> {
        let any_graph = PythonGraph::new(Arc::new(Functions::none(py)), Call::default(), 0);
        let request = result::request(DOMAIN, method);
        let searcher = common_harness()?.searcher(&any_graph, &KeptTables::default(), &request);
        let searcher = searcher.map_err(error)?;
        if searcher.threads() > 1 {
            return Err(error("a search that calls Python functions has one thread"));
        }
        Ok(Self(searcher))
    }

    /// `None` if the graph's states take more memory than the limit.
    fn search<'py>(
        &self,
        start: Bound<'py, PyAny>,
        functions: Functions,
    ) -> PyResult<(Option<Bound<'py, PyTuple>>, u64)> {
        let (py, call, mut limits) = (start.py(), Call::default(), self.0.limits());
        limits.cancel = call.cancel.clone();
        let budget = limits.budget.as_ref().map(MemoryBudget::capacity);
        let most_bytes = limits
            .memory
            .into_iter()
            .chain(budget)
            .min()
            .unwrap_or(u64::MAX);
        let functions = Arc::new(functions);
        let graph = PythonGraph::new(Arc::clone(&functions), call.clone(), most_bytes);
        let start = graph.begin(&start)?;
        let is_goal = |id| graph.is_goal(id);
        let target = match functions.is_goal {
            Some(_) => Target::AnyGoal {
                start,
                is_goal: &is_goal,
            },
            None => Query {
                start,
                goal: graph.id(functions.goal.bind(py))?,
            }
            .into(),
        };
        let mut watch = RangeWatch {
            graph: &graph,
            expanded: 0,
        };
        let mut search = || self.0.search(&graph, target, &limits, Some(&mut watch));
        let mut found = search();
        // Only an algorithm that needs a consistent heuristic is promised one.
        if found
            .as_ref()
            .is_ok_and(|found| found.run().status() == Status::NotApplicable)
        {
            graph.promise_consistency();
            found = search();
        }
        call.raise()?;
        let found = match found {
            Err(_) if graph.is_too_large() => return Ok((None, watch.expanded)),
            other => other.map_err(error)?,
        };
        let path = found.path().iter().map(|&id| graph.state(py, id));
        Ok((
            Some(result::fields(py, &found.run(), path.collect())?),
            watch.expanded,
        ))
    }
}

/// Stops a search before the cost of a path can overflow.
struct RangeWatch<'a> {
    graph: &'a PythonGraph,
    expanded: u64,
}

impl Observer<StateId> for RangeWatch<'_> {
    fn observe(&mut self, event: Event<'_, StateId>) {
        if let Event::Expanded { g, .. } = event {
            self.expanded += 1;
            if g > MAX_PATH_COST {
                self.graph
                    .call
                    .fail(self.graph.functions.out_of_range("the cost of a path"));
            }
        }
    }
}
