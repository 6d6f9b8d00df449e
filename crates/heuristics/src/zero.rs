//! The heuristic that is zero everywhere.

use halfway_graphs::{Cost, Direction, State};

use crate::{Heuristic, HeuristicFacts};

/// Estimates every distance as zero, on any graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Zero;

impl<S: State> Heuristic<S> for Zero {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, _state: S, _direction: Direction) -> Cost {
        0
    }
}
