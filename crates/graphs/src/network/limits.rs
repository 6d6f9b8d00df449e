//! How large a network can be.

/// The most nodes in a network.
pub const MAX_NODES: u32 = 1 << 28;

/// The most arcs in a network.
pub(crate) const MAX_ARCS: usize = 1 << 30;

/// How many more nodes a file may state than its arcs could touch. Without this limit, a file of a
/// few bytes could ask for gigabytes.
pub(crate) const MAX_UNTOUCHED_NODES: u64 = 1 << 22;

/// The most queries in a file.
pub(crate) const MAX_QUERIES: u64 = 1 << 26;
