//! Which direction a bidirectional search expands next.

use halfway_graphs::{Cost, Direction};
use rustc_hash::FxHashMap;

/// A rule for choosing the direction of each expansion. Forward goes first, and wins ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// Forward and backward in turn.
    #[default]
    Alternate,
    /// The side with fewer open nodes (Pohl 1971).
    Cardinality,
    /// Fastest bound increase (Siag et al. 2023): the side with fewer nodes at the least key of
    /// the targeted bound, which is its span.
    FastestBoundIncrease,
}

impl Side {
    /// The direction of the next expansion, after `expanded` of them. Only the count that the rule
    /// needs is asked for.
    #[inline(always)]
    pub(crate) fn choose(
        self,
        expanded: u64,
        mut open_nodes: impl FnMut(Direction) -> u64,
        mut span: impl FnMut(Direction) -> u64,
    ) -> Direction {
        let is_forward = match self {
            Self::Alternate => expanded.is_multiple_of(2),
            Self::Cardinality => open_nodes(Direction::Forward) <= open_nodes(Direction::Backward),
            Self::FastestBoundIncrease => span(Direction::Forward) <= span(Direction::Backward),
        };
        if is_forward {
            Direction::Forward
        } else {
            Direction::Backward
        }
    }
}

/// The counts of open nodes that a [`Side`] needs. The open lists cannot give them, because they
/// also hold outdated copies.
pub(crate) struct Census {
    pub is_kept: bool,
    pub open_nodes: [u64; 2],
    by_key: Option<FxHashMap<(Direction, Cost), u64>>,
}

impl Census {
    pub fn new(side: Side) -> Self {
        Self {
            is_kept: side != Side::Alternate,
            open_nodes: [0; 2],
            by_key: (side == Side::FastestBoundIncrease).then(FxHashMap::default),
        }
    }

    pub fn span(&self, direction: Direction, key: Cost) -> u64 {
        let count = self
            .by_key
            .as_ref()
            .and_then(|by_key| by_key.get(&(direction, key)));
        count.copied().unwrap_or(0)
    }

    pub fn add(&mut self, direction: Direction, key: Cost) {
        self.open_nodes[direction.index()] += 1;
        if let Some(by_key) = &mut self.by_key {
            *by_key.entry((direction, key)).or_default() += 1;
        }
    }

    #[inline]
    pub fn remove(&mut self, direction: Direction, key: Cost) {
        if self.is_kept {
            self.open_nodes[direction.index()] -= 1;
            let left = self.span(direction, key).saturating_sub(1);
            match &mut self.by_key {
                Some(by_key) if left > 0 => drop(by_key.insert((direction, key), left)),
                Some(by_key) => drop(by_key.remove(&(direction, key))),
                None => {}
            }
        }
    }
}
