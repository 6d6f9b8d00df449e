//! How large a network can be.

/// The most nodes in a network.
pub const MAX_NODES: u32 = 1 << 28;

/// The most arcs in a network.
pub const MAX_ARCS: usize = 1 << 30;
