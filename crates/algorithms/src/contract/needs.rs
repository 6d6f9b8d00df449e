//! What an algorithm asks of its problem.

use halfway_graphs::{Direction, GraphFacts};
use halfway_heuristics::HeuristicFacts;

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
    /// A grid with diagonal moves. No facts tell that, so only a search that is given the grid
    /// itself can have this need met.
    EightMoves,
    /// A graph whose edges all cost 1.
    UnitCosts,
    /// One goal state, and not a test for goals.
    OneGoal,
    /// A graph that knows the edges that enter a state.
    BackwardEdges,
}

impl Needs {
    pub(crate) fn is_met(
        self,
        graph: &GraphFacts,
        heuristic: &HeuristicFacts,
        has_one_goal: bool,
    ) -> bool {
        match self {
            Self::Consistency => heuristic.consistent,
            Self::EstimatesBetweenAnyStates => heuristic.between_any_states,
            Self::ErrorBound => heuristic.error_bound.is_some(),
            Self::UndirectedGraph => graph.undirected,
            Self::PositiveCosts => graph.least_cost > 0,
            Self::UnitCosts => graph.least_cost == 1 && graph.greatest_cost == 1,
            Self::Lattice => graph.lattice_dimensions.is_some(),
            Self::BackwardEdges => !graph.forward_only,
            Self::OneGoal => has_one_goal,
            Self::EightMoves => false,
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
            Self::UnitCosts => "a graph whose edges all cost 1",
            Self::Lattice => "a graph of axis-parallel segments",
            Self::EightMoves => "a grid with eight moves",
            Self::OneGoal => "one goal state, and not a test for goals",
            Self::BackwardEdges => "the predecessors of each state",
        })
    }
}

/// The problem lacks something that the algorithm needs, so its answer could be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("needs {0}")]
pub struct NotApplicable(pub Needs);

/// The directions in which a search asks for estimates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    /// It ignores the heuristic.
    Nothing,
    /// Only towards the goal.
    Forward,
    /// Only from the start.
    Backward,
    /// Both, or between two states.
    Both,
}

impl Reads {
    /// Only `direction`.
    pub const fn only(direction: Direction) -> Self {
        match direction {
            Direction::Forward => Self::Forward,
            Direction::Backward => Self::Backward,
        }
    }

    /// These directions, and those of `more`.
    #[must_use]
    pub fn and(self, more: Self) -> Self {
        match (self, more) {
            (Self::Nothing, all) | (all, Self::Nothing) => all,
            _ if self == more => self,
            _ => Self::Both,
        }
    }

    /// Whether `direction` is among them.
    pub fn includes(self, direction: Direction) -> bool {
        self == Self::Both || self == Self::only(direction)
    }
}
