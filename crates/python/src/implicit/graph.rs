//! The graph of a Python function, with its costs in whole multiples of a resolution.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use halfway::graphs::implicit::{ImplicitGraph, StateId};
use halfway::graphs::{Cost, Direction, Edge, Graph, GraphFacts, MAX_PATH_COST};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::heuristic::Estimates;
use crate::call::Call;
use crate::error;

/// What the graph and the search keep for a state, besides the Python object, and for an edge.
const BYTES_PER_STATE: u64 = 200;
const BYTES_PER_EDGE: u64 = 40;

/// A number of units this near to a whole one is taken for it, as a float's rounding error.
pub(super) const NEARLY_WHOLE: f64 = 1e-3;

/// The arguments of `halfway.search`.
#[derive(FromPyObject)]
pub(crate) struct Functions {
    pub(super) goal: Py<PyAny>,
    pub(super) is_goal: Option<Py<PyAny>>,
    pub(super) heuristic: Option<Py<PyAny>>,
    successors: Py<PyAny>,
    predecessors: Option<Py<PyAny>>,
    undirected: bool,
    pub(super) resolution: f64,
}

impl Functions {
    pub(super) fn none(py: Python<'_>) -> Self {
        Self {
            goal: py.None(),
            is_goal: None,
            heuristic: None,
            successors: py.None(),
            predecessors: None,
            undirected: false,
            resolution: 1.0,
        }
    }

    pub(super) fn out_of_range(&self, what: &str) -> PyErr {
        let most = MAX_PATH_COST as f64 * self.resolution;
        error(format!(
            "{what} is above {most:e}, the most that fits; raise `resolution`"
        ))
    }

    /// The edges that `function` gives for `state`. A cost of `None` or infinity is no edge.
    fn edges(&self, function: &Bound<'_, PyAny>, state: &State) -> PyResult<Vec<(State, Cost)>> {
        let mut edges = Vec::with_capacity(8);
        for edge in function.call1((&state.object,))?.try_iter()? {
            let edge = edge?;
            let fault = |cause: &str| error(format!("{} gave {edge:?}, {cause}", state.object));
            let pair = match edge.cast::<PyTuple>() {
                Ok(pair) => pair.extract::<(Bound<'_, PyAny>, Option<f64>)>(),
                Err(_) => edge
                    .extract::<[Bound<'_, PyAny>; 2]>()
                    .and_then(|[to, cost]| Ok((to, cost.extract()?))),
            };
            let (to, cost) = pair.map_err(|_| fault("which is no pair of a state and a cost"))?;
            let Some(cost) = cost.filter(|&cost| cost != f64::INFINITY) else {
                continue;
            };
            let units = cost / self.resolution;
            if cost.is_nan() || cost < 0.0 {
                return Err(fault("but a cost must not be negative or NaN"));
            } else if cost > 0.0 && units < 1.0 - NEARLY_WHOLE {
                return Err(fault("whose cost would become 0; lower `resolution`"));
            } else if units > MAX_PATH_COST as f64 {
                return Err(self.out_of_range(&format!("the cost of {edge:?}")));
            }
            // Costs are rounded up and estimates down, so that a consistent heuristic stays so.
            edges.push((State::of(&to)?, (units - NEARLY_WHOLE).ceil() as Cost));
        }
        Ok(edges)
    }
}

thread_local! {
    /// An exception from a state's `__eq__`, which `PartialEq` cannot return.
    static FAILED_COMPARISON: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

struct State {
    object: Py<PyAny>,
    hash: isize,
}

impl State {
    fn of(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        let (hash, object) = (object.hash()?, object.clone().unbind());
        Ok(Self { object, hash })
    }
}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.hash.hash(hasher);
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        let compare = || Python::attach(|py| self.object.bind(py).eq(&other.object));
        let keep = |failure| FAILED_COMPARISON.set(Some(failure));
        self.object.is(&other.object)
            || self.hash == other.hash && compare().map_err(keep) == Ok(true)
    }
}

impl Eq for State {}

pub(super) struct PythonGraph {
    graph: ImplicitGraph<'static, State>,
    pub(super) functions: Arc<Functions>,
    pub(super) call: Call,
    /// By state, its estimate in each direction if that has been asked.
    pub(super) estimates: Mutex<Vec<[Option<Cost>; 2]>>,
    pub(super) is_consistent: AtomicBool,
    most_bytes: u64,
    state_bytes: AtomicU64,
    states: AtomicU64,
    edges: Arc<AtomicU64>,
}

impl PythonGraph {
    pub(super) fn new(functions: Arc<Functions>, call: Call, most_bytes: u64) -> Self {
        let edges = Arc::new(AtomicU64::new(0));
        let lister = |choose: fn(&Functions) -> Option<&Py<PyAny>>| {
            let (functions, call, count) =
                (Arc::clone(&functions), call.clone(), Arc::clone(&edges));
            move |state: &State| {
                let list = |function: &Py<PyAny>| {
                    call.python(|py| functions.edges(function.bind(py), state))
                };
                let edges = choose(&functions).and_then(list).unwrap_or_default();
                count.fetch_add(edges.len() as u64, Relaxed);
                edges
            }
        };
        let mut facts = GraphFacts::default();
        facts.undirected = functions.undirected;
        let mut graph = ImplicitGraph::new(lister(|all| Some(&all.successors))).with_facts(facts);
        if functions.predecessors.is_some() {
            graph = graph.with_predecessors(lister(|all| all.predecessors.as_ref()));
        }
        Self {
            graph,
            functions,
            call,
            estimates: Mutex::default(),
            is_consistent: AtomicBool::new(false),
            most_bytes,
            state_bytes: AtomicU64::new(0),
            states: AtomicU64::new(0),
            edges,
        }
    }

    /// The id of the start, whose size stands for that of every state.
    pub(super) fn begin(&self, start: &Bound<'_, PyAny>) -> PyResult<StateId> {
        let size = start
            .call_method0("__sizeof__")
            .and_then(|size| size.extract::<u64>());
        self.state_bytes
            .store(size.unwrap_or(0) + BYTES_PER_STATE, Relaxed);
        self.id(start)
    }

    pub(super) fn id(&self, state: &Bound<'_, PyAny>) -> PyResult<StateId> {
        let id = self.graph.id(State::of(state)?);
        FAILED_COMPARISON.take().map_or(Ok(id), Err)
    }

    pub(super) fn state<'py>(&self, py: Python<'py>, id: StateId) -> Bound<'py, PyAny> {
        self.graph.state(id).object.bind(py).clone()
    }

    pub(super) fn is_goal(&self, id: StateId) -> bool {
        let ask = |test: &Py<PyAny>| {
            self.call
                .python(|py| test.call1(py, (self.state(py, id),))?.is_truthy(py))
        };
        self.functions.is_goal.as_ref().and_then(ask) == Some(true)
    }

    pub(super) fn promise_consistency(&self) {
        self.is_consistent.store(true, Relaxed);
    }

    pub(super) fn is_too_large(&self) -> bool {
        let [each, states, edges] =
            [&self.state_bytes, &self.states, &self.edges].map(|n| n.load(Relaxed));
        each * states + BYTES_PER_EDGE * edges > self.most_bytes
    }
}

impl Graph for PythonGraph {
    type State = StateId;
    type StoredCost = u32;

    fn facts(&self) -> GraphFacts {
        self.graph.facts()
    }

    fn neighbours(&self, id: StateId, direction: Direction, mut visit: impl FnMut(Edge<StateId>)) {
        let (mut last, is_checked) = (0, self.is_consistent.load(Relaxed));
        self.graph.neighbours(id, direction, |edge| {
            last = edge.to.index().max(last);
            if is_checked {
                Estimates { graph: self }.check_consistency(id, edge, direction);
            }
            visit(edge);
        });
        self.states.fetch_max(last as u64, Relaxed);
        // Edges that are known already call no Python code, which would notice Ctrl-C by itself.
        self.call.python(|py| {
            FAILED_COMPARISON
                .take()
                .map_or_else(|| py.check_signals(), Err)
        });
        if self.is_too_large() {
            self.call.cancel.cancel();
        }
    }
}
