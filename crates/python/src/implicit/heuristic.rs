//! The heuristic of a Python function `h(state, target)`.

use std::sync::PoisonError;
use std::sync::atomic::Ordering::Relaxed;

use halfway::graphs::implicit::StateId;
use halfway::graphs::{Cost, Direction, Edge, INFINITE, MAX_PATH_COST, Query};
use halfway::heuristics::{Heuristic, HeuristicFacts};
use halfway::{Arguments, HeuristicFamily, Preparation};
use pyo3::prelude::*;

use super::graph::{NEARLY_WHOLE, PythonGraph};
use crate::error;

/// Floats may break consistency by so many units, and by this part of an estimate.
const SLACK: (Cost, Cost) = (2, 1 << 48);

/// The function itself is the graph's.
pub(super) struct PythonHeuristic;

impl HeuristicFamily for PythonHeuristic {
    type Graph = PythonGraph;
    type ForQuery<'a> = Estimates<'a>;

    fn build(_: &PythonGraph, _: &Arguments, _: &Preparation<'_>) -> halfway::Result<Self> {
        Ok(Self)
    }

    fn for_query<'a>(&'a self, graph: &'a PythonGraph, _: Query<StateId>) -> Estimates<'a> {
        Estimates { graph }
    }
}

pub(super) struct Estimates<'a> {
    pub(super) graph: &'a PythonGraph,
}

impl Estimates<'_> {
    /// The estimate from one state to another, where `None` is the caller's goal.
    fn ask(&self, from: StateId, to: Option<StateId>) -> Cost {
        let (graph, functions) = (self.graph, &self.graph.functions);
        let Some(function) = &functions.heuristic else {
            return 0;
        };
        let estimate = graph.call.python(|py| {
            let from = graph.state(py, from);
            let to = to.map_or_else(|| functions.goal.bind(py).clone(), |to| graph.state(py, to));
            let given = function.bind(py).call1((&from, to))?;
            let estimate = given
                .extract::<f64>()
                .ok()
                .filter(|estimate| !estimate.is_nan());
            estimate.ok_or_else(|| {
                error(format!(
                    "the heuristic gave {given:?} for {from:?}, and no number"
                ))
            })
        });
        match estimate.unwrap_or(0.0) {
            f64::INFINITY => INFINITE,
            estimate => {
                ((estimate / functions.resolution + NEARLY_WHOLE) as Cost).min(MAX_PATH_COST)
            }
        }
    }

    /// Refuses an estimate that falls by more than the cost of an `edge` at the state `near`.
    pub(super) fn check_consistency(
        &self,
        near: StateId,
        edge: Edge<StateId>,
        direction: Direction,
    ) {
        let [here, there] = [near, edge.to].map(|state| self.estimate(state, direction));
        if here > there + edge.cost + SLACK.0 + here / SLACK.1 && here < INFINITE {
            self.graph.call.python(|py| -> PyResult<()> {
                let [near, far] = [near, edge.to].map(|id| self.graph.state(py, id));
                Err(error(format!(
                    "this algorithm needs a consistent heuristic, but from {near:?} to {far:?} the \
                     estimate falls by more than the cost; `astar` takes any heuristic"
                )))
            });
        }
    }
}

impl Heuristic<StateId> for Estimates<'_> {
    fn facts(&self) -> HeuristicFacts {
        if self.graph.functions.heuristic.is_none() || self.graph.is_consistent.load(Relaxed) {
            HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
        } else {
            HeuristicFacts::ADMISSIBLE
        }
    }

    fn estimate(&self, state: StateId, direction: Direction) -> Cost {
        if self.graph.functions.heuristic.is_none() {
            return 0;
        }
        let known = || {
            self.graph
                .estimates
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(estimate) = known()
            .get(state.index())
            .and_then(|both| both[direction.index()])
        {
            return estimate;
        }
        let estimate = match direction {
            Direction::Forward => self.ask(state, None),
            // The start is the first state that the graph numbers.
            Direction::Backward => self.ask(StateId::default(), Some(state)),
        };
        let mut known = known();
        if known.len() <= state.index() {
            known.resize(state.index() + 1, [None; 2]);
        }
        *known[state.index()][direction.index()].insert(estimate)
    }

    fn between(&self, from: StateId, to: StateId) -> Cost {
        self.ask(from, Some(to))
    }
}
