//! What every algorithm has in common: its problem, its needs and how it is run.

use halfway_graphs::{Graph, GraphFacts, Path, Query};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use crate::engine::Meter;
use crate::{Guarantee, Limit, Limits, Observer, Outcome, Status};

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
}

impl<'a, G: Graph, H: Heuristic<G::State>> Problem<'a, G, H> {
    /// The heuristic must have been made for this `query`.
    pub fn new(graph: &'a G, heuristic: &'a H, query: Query<G::State>) -> Self {
        Self {
            graph,
            heuristic,
            query,
        }
    }
}

impl<G: Graph, H> Clone for Problem<'_, G, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Graph, H> Copy for Problem<'_, G, H> {}

/// Something that an algorithm asks of a graph or a heuristic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Needs {
    /// A consistent heuristic.
    Consistency,
    /// A heuristic that estimates between any two states.
    EstimatesBetweenAnyStates,
    /// A heuristic with a known bound on its error.
    ErrorBound,
    /// An undirected graph.
    UndirectedGraph,
    /// A graph whose edges all cost more than zero.
    PositiveCosts,
    /// A graph of axis-parallel segments.
    Lattice,
}

impl Needs {
    fn is_met(self, graph: &GraphFacts, heuristic: &HeuristicFacts) -> bool {
        match self {
            Self::Consistency => heuristic.consistent,
            Self::EstimatesBetweenAnyStates => heuristic.between_any_states,
            Self::ErrorBound => heuristic.error_bound.is_some(),
            Self::UndirectedGraph => graph.undirected,
            Self::PositiveCosts => graph.least_cost > 0,
            Self::Lattice => graph.lattice_dimensions.is_some(),
        }
    }
}

impl std::fmt::Display for Needs {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Consistency => "a consistent heuristic",
            Self::EstimatesBetweenAnyStates => "a heuristic between any two states",
            Self::ErrorBound => "a heuristic with a known error bound",
            Self::UndirectedGraph => "an undirected graph",
            Self::PositiveCosts => "a graph without zero-cost edges",
            Self::Lattice => "a graph of axis-parallel segments",
        })
    }
}

/// The problem lacks something that the algorithm needs, so its answer could be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("needs {0}")]
pub struct NotApplicable(pub Needs);

/// A search algorithm with its parameters.
///
/// Users call [`solve`](Self::solve) or [`solve_with`](Self::solve_with). An algorithm implements
/// [`explore`](Self::explore), usually on the parts in [`engine`](crate::engine).
pub trait Search {
    /// What the algorithm needs in order to keep its guarantee.
    fn needs(&self) -> &'static [Needs] {
        &[]
    }

    /// How far above the optimum its path can be.
    fn guarantee(&self, _heuristic: &HeuristicFacts) -> Guarantee {
        Guarantee::OPTIMAL
    }

    /// The algorithm itself, on a problem that meets its needs: a path, or `None` if there is
    /// none. It reports all its work to `meter`.
    ///
    /// # Errors
    /// The limit at which the meter stopped it.
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit>;

    /// Searches without limits.
    ///
    /// # Errors
    /// If the problem does not meet the algorithm's needs.
    fn solve<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
    ) -> Result<Outcome<G::State>, NotApplicable> {
        self.solve_with(problem, &Limits::default(), None)
    }

    /// Searches within `limits`, telling `observer` of each step.
    ///
    /// # Errors
    /// If the problem does not meet the algorithm's needs.
    fn solve_with<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<G::State>>,
    ) -> Result<Outcome<G::State>, NotApplicable> {
        let (graph, heuristic) = (problem.graph.facts(), problem.heuristic.facts());
        let mut needs = self.needs().iter();
        if let Some(&unmet) = needs.find(|need| !need.is_met(&graph, &heuristic)) {
            return Err(NotApplicable(unmet));
        }
        let mut meter = Meter::start(limits, observer.map(|observer| observer as _));
        let status = match self.explore(problem, &mut meter) {
            Ok(Some(path)) => Status::Solved(path),
            Ok(None) => Status::Unreachable,
            Err(limit) => Status::Stopped(limit),
        };
        Ok(meter.finish(status, self.guarantee(&heuristic)))
    }
}
