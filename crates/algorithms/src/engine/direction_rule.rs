//! Which direction a bidirectional search expands next.

use halfway_graphs::{Cost, Direction};

/// A rule for choosing the direction of each expansion. Forward goes first, and wins ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DirectionRule {
    /// Forward and backward in turn.
    #[default]
    Alternate,
    /// The side with fewer open nodes (Pohl 1971).
    Cardinality,
    /// Fastest bound increase (Siag et al. 2023): the side with fewer nodes at the least key of
    /// the targeted bound, which is its span.
    FastestBoundIncrease,
    /// The side with the lower least key, then that with fewer open nodes, as in DIBBS (Sewell and
    /// Jacobson 2021).
    LeastKey,
}

impl DirectionRule {
    /// The direction of the next expansion, after `expanded` of them. Only the count that the rule
    /// needs is asked for.
    #[inline(always)]
    pub fn choose(
        self,
        expanded: u64,
        mut open_nodes: impl FnMut(Direction) -> u64,
        mut span: impl FnMut(Direction) -> u64,
        mut least_key: impl FnMut(Direction) -> Cost,
    ) -> Direction {
        let is_forward = match self {
            Self::Alternate => expanded.is_multiple_of(2),
            Self::Cardinality => open_nodes(Direction::Forward) <= open_nodes(Direction::Backward),
            Self::FastestBoundIncrease => span(Direction::Forward) <= span(Direction::Backward),
            Self::LeastKey => {
                let [forward, backward] =
                    Direction::BOTH.map(|side| (least_key(side), open_nodes(side)));
                forward <= backward
            }
        };
        if is_forward {
            Direction::Forward
        } else {
            Direction::Backward
        }
    }
}
