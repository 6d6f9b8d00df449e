//! What a search promises about its keys, and the open list that follows from it.

use halfway_graphs::{Cost, Graph, StoredCost};

use super::queue::{DEEPEST_LAYER, Shape};
use super::values::Values;

/// Buckets pay while an edge raises a key by no more than this.
const WIDEST_BUCKET_STEP: Cost = 128;

/// What a search promises about its keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyOrder {
    multiple: Cost,
    pub(super) rising: bool,
    pub(super) preference: Preference,
}

/// The node that goes first among equal keys, where the open list tells them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preference {
    HighG,
    LowG,
    LowH,
}

impl Preference {
    /// The greatest goes first.
    #[inline(always)]
    pub(super) fn depth(self, node: Values) -> Cost {
        match self {
            Self::HighG => node.g,
            Self::LowG => DEEPEST_LAYER.saturating_sub(node.g),
            Self::LowH => DEEPEST_LAYER.saturating_sub(node.h),
        }
    }
}

impl KeyOrder {
    /// No successor's key is below its parent's, as with a consistent heuristic. A key is a sum of
    /// about `multiple` terms such as g and h: 2 for A*, 4 for BAE*.
    pub const fn rising(multiple: Cost) -> Self {
        Self::rising_if(true, multiple)
    }

    /// As [`rising`](Self::rising), but a successor's key may be below its parent's.
    pub const fn unordered(multiple: Cost) -> Self {
        Self::rising_if(false, multiple)
    }

    /// [`rising`](Self::rising) or [`unordered`](Self::unordered).
    pub const fn rising_if(rising: bool, multiple: Cost) -> Self {
        Self {
            multiple,
            rising,
            preference: Preference::HighG,
        }
    }

    pub(crate) const fn preferring(self, preference: Preference) -> Self {
        Self { preference, ..self }
    }

    /// The open list that suits such keys on `graph`.
    pub(crate) fn shape<G: Graph>(self, graph: &G) -> Shape {
        match graph.facts().greatest_cost.saturating_mul(self.multiple) {
            ..=WIDEST_BUCKET_STEP if has_short_paths::<G>() => Shape::Layered,
            ..=WIDEST_BUCKET_STEP => Shape::Flat,
            _ => Shape::Heap,
        }
    }
}

/// Whether paths are a few cheap edges, as in puzzles.
pub(super) const fn has_short_paths<G: Graph>() -> bool {
    G::StoredCost::MAX <= u8::MAX as u64
}
