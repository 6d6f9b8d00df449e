//! The built-in heuristics: one family for each type of graph.

pub(super) mod distances;
pub(super) mod grid;
pub(super) mod hanoi;
pub(super) mod heavy_pancake;
pub(super) mod heavy_tiles;
pub(super) mod large_tiles;
pub(super) mod network;
pub(super) mod pancake;
pub(super) mod robot;
pub(super) mod tiles;
pub(super) mod topspin;

pub(super) use distances::{ALT, R2R};
