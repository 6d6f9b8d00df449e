//! State spaces for heuristic search, with their file formats and instance generators.
//!
//! Every domain implements [`Graph`], and so can a type of your own.

#![warn(unreachable_pub)]

mod budget;
mod cancel;
pub mod citynav;
mod divisor;
mod edges;
mod fault;
mod graph;
pub mod grid;
pub mod hanoi;
pub mod implicit;
pub mod lattice;
pub mod network;
pub mod pancake;
mod path;
mod prefetch;
pub mod puzzle;
mod random;
pub mod robot;
pub mod siag2023;
pub mod text;
pub mod tiles;
pub mod topspin;
mod vectors;
pub mod wilt2013;

pub use budget::{MemoryBudget, OverBudget, Reservation};
pub use cancel::{CancelToken, Cancelled};
pub use divisor::greatest_common_divisor;
pub use edges::{Edges, LANES};
pub use fault::Fault;
pub use graph::{
    Cost, Direction, Edge, Graph, GraphFacts, INFINITE, LatticePoint, MAX_DIMENSIONS,
    MAX_PATH_COST, Query, State, StoredCost,
};
pub use path::{Path, ReplayError};
pub use prefetch::prefetch;
pub use random::{Seed, Stream};
pub use vectors::Vectors;
