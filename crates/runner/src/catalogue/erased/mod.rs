//! What the harness keeps of the entries, with their Rust types erased.
//!
//! A search is generic, so it is compiled once for each [`HeuristicFamily`](crate::HeuristicFamily)
//! on which it runs. The catalogue files each compiled pair under the ids of its two types. The rest
//! of the harness sees only trait objects, and so is compiled once.

pub(super) mod answer;
pub(super) mod benchmark_context;
pub(super) mod command;
pub(super) mod listed;
pub(super) mod loaded_graph;
pub(super) mod method;
pub(super) mod pairs;
mod rank;
pub(super) mod registry;
pub(super) mod replay;
mod sketch;
pub(super) mod tables;
pub(super) mod type_name;
pub(super) mod watch;
