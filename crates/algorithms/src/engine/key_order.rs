//! What a search promises about its keys, and the open list that follows from it.

use halfway_graphs::{Cost, Graph, GraphFacts, StoredCost};

use super::queue::{DEEPEST_LAYER, ListLayout};
use super::values::Values;
use crate::Ties;

/// A bucket for each key is fastest while an edge raises a key by no more than this.
const WIDEST_BUCKET_STEP: Cost = 128;
/// Keys of more terms than this are seldom equal, so grouping equal keys into runs would not pay.
const MOST_TERMS_FOR_RUNS: Cost = 4;
/// A graph with a costlier edge does not count as a puzzle.
const COSTLIEST_MOVE: Cost = 64;

/// What a search promises about its keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyOrder {
    multiple: Cost,
    pub(super) rising: bool,
    pub(super) is_real: bool,
    ties: Ties,
    pub(super) preference: Preference,
}

/// Which node wins a tie, in the layouts that break ties by depth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preference {
    HighG,
    LowG,
    LowH,
    /// As `LowG`, but exact for every g. `LowG` counts all g from [`DEEPEST_LAYER`] on as equal.
    Shallow,
}

impl Preference {
    /// The number by which an open list breaks ties: among equal keys, the greatest goes first.
    #[inline(always)]
    pub(super) fn depth(self, node: Values) -> Cost {
        if self == Self::HighG {
            node.g
        } else {
            self.other_depth(node.g, node.h)
        }
    }

    #[inline(never)]
    fn other_depth(self, g: Cost, h: Cost) -> Cost {
        match self {
            Self::HighG => g,
            Self::LowG => DEEPEST_LAYER.saturating_sub(g),
            Self::LowH => DEEPEST_LAYER.saturating_sub(h),
            Self::Shallow => Cost::MAX - g,
        }
    }
}

impl KeyOrder {
    /// No successor's key is below its parent's, as with a consistent heuristic. A key is a sum of
    /// about `multiple` terms such as g and h: 2 for A*, 4 for BAE*. That number only picks the
    /// fastest open list, and changes no count.
    pub const fn rising(multiple: Cost) -> Self {
        Self::rising_if(true, multiple)
    }

    /// As [`rising`](Self::rising), but a successor's key may be below its parent's.
    pub const fn unordered(multiple: Cost) -> Self {
        Self::rising_if(false, multiple)
    }

    /// Keys are real numbers, made whole by [`ordered`](super::ordered), and nothing is promised of
    /// them. A state that is reached again waits under the lower of its two keys.
    pub const fn real() -> Self {
        Self {
            is_real: true,
            ..Self::unordered(2)
        }
    }

    /// [`rising`](Self::rising) or [`unordered`](Self::unordered).
    pub const fn rising_if(rising: bool, multiple: Cost) -> Self {
        Self {
            multiple,
            rising,
            is_real: false,
            ties: Ties::Usual,
            preference: Preference::HighG,
        }
    }

    /// Replaces the higher g in the usual rule for ties on puzzles.
    pub(crate) const fn preferring(self, preference: Preference) -> Self {
        Self { preference, ..self }
    }

    pub(super) const fn with_ties(self, ties: Ties) -> Self {
        let preference = match ties {
            Ties::Deep => Preference::HighG,
            Ties::Shallow => Preference::Shallow,
            _ => self.preference,
        };
        Self {
            ties,
            preference,
            ..self
        }
    }

    /// Whether every edge of `graph` costs 1, and raises a key by little more.
    pub(super) fn has_unit_steps(self, graph: &impl Graph) -> bool {
        let facts = graph.facts();
        (facts.least_cost, facts.greatest_cost) == (1, 1) && self.multiple <= 2
    }

    /// The open list that suits such keys on `graph`. Flat lists, runs and heaps break ties alike, so
    /// only the choice among those may depend on the size of the keys.
    pub(crate) fn layout<G: Graph>(self, graph: &G) -> ListLayout {
        let GraphFacts {
            least_cost,
            greatest_cost,
            ..
        } = graph.facts();
        match self.ties {
            Ties::Deep | Ties::Shallow => ListLayout::Sorted,
            Ties::Oldest => ListLayout::Queue,
            Ties::Usual if has_short_paths::<G>() && greatest_cost <= COSTLIEST_MOVE => {
                ListLayout::Layered
            }
            _ if self.is_real && greatest_cost <= COSTLIEST_MOVE => ListLayout::Runs,
            _ if greatest_cost.saturating_mul(self.multiple) <= WIDEST_BUCKET_STEP => {
                ListLayout::Flat
            }
            _ if greatest_cost <= 2 * least_cost && self.multiple <= MOST_TERMS_FOR_RUNS => {
                ListLayout::Runs
            }
            _ => ListLayout::Heap,
        }
    }
}

/// Whether paths are a few cheap edges, as in puzzles.
pub(super) const fn has_short_paths<G: Graph>() -> bool {
    G::StoredCost::MAX <= u8::MAX as u64
}

/// Whether paths are short and states are not numbered, so that every label costs a cache miss.
#[inline(always)]
pub(crate) fn is_hashed_puzzle<G: Graph>(graph: &G) -> bool {
    has_short_paths::<G>() && graph.index_bound().is_none()
}
