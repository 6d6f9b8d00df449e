//! The parts that searches are made of.
//!
//! A [`Frontier`] joins a [`NodeStore`], which holds the best known cost of each state in both
//! directions, to an open list for each direction. It picks their representations from the graph's
//! facts: an array or a hash table, buckets or a calendar. A [`Meter`] counts the work and enforces the
//! limits, and an [`Incumbent`] remembers where the two directions met most cheaply. No node has a
//! parent pointer: paths are rebuilt from the costs.

mod buckets;
mod calendar;
mod chains;
mod dense_store;
mod expander;
mod frontier;
mod groups;
mod hash_store;
mod heap;
mod incumbent;
mod label;
mod ledger;
mod memory;
mod meter;
mod node_store;
mod open_list;
mod paged;
mod stacks;
mod successors;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use expander::{Expander, Open, Reached, Rules, Values};
pub use frontier::{Frontier, Keys, Node};
pub(crate) use groups::{GroupId, Groups};
pub use incumbent::Incumbent;
pub use label::{Entry, Label};
pub use ledger::{Charge, Ledger};
pub use memory::{limit_spare_memory, spare_memory};
pub use meter::{Meter, Rejection};
pub use node_store::NodeStore;
pub(crate) use open_list::{DEEPEST_LAYER, OpenList, Queued, Shape};
pub(crate) use stacks::{LOOKAHEAD, Stack, Stacks};
pub use successors::Successors;
