//! What an open list holds.

use halfway_graphs::Cost;

/// A layered list counts all depths from this one on as equal.
pub(crate) const DEEPEST_LAYER: Cost = (1 << DEPTH_BITS) - 1;
pub(super) const DEPTH_BITS: u32 = 7;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Queued<S> {
    pub key: Cost,
    /// The higher goes first among equal keys. In a layered list, it is usually the node's g.
    pub depth: u32,
    pub state: S,
}
