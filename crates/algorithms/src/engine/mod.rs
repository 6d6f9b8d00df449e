//! The parts that searches are made of.
//!
//! An algorithm gives a [`Policy`], which says what a node's key is and which successors to keep,
//! and writes its own loop over one of three drivers:
//!
//! | driver | for a search that |
//! |---|---|
//! | [`OneWay`] | expands in the order of a key, from one end |
//! | [`TwoWay`] | does so from both ends |
//! | [`Expander`] | keeps its open nodes in an [`OpenSet`] of its own |
//!
//! The driver generates the successors, asks for their estimates, finds duplicates and meetings,
//! counts all that on the [`Meter`], and rebuilds the path. It picks its data structures from the
//! graph's facts. [`TwoWay`] has a whole example.

mod both_ways;
mod bounds;
mod clock;
mod direction_rule;
mod expander;
mod frontier;
mod incumbent;
mod key_order;
pub(crate) mod memory;
mod meter;
mod one_way;
mod open_counts;
mod path;
mod policy;
mod queue;
mod ratio;
mod relax;
mod stop;
mod store;
mod successors;
#[cfg(test)]
mod tests;
mod threads;
mod two_way;
mod values;
mod weight;

pub use both_ways::BothWays;
pub(crate) use bounds::KeyWeights;
pub use bounds::{Bound, InvalidBound, RisingBound};
pub use direction_rule::DirectionRule;
pub use expander::{ClosedNode, Expander, OpenSet};
pub(crate) use frontier::Frontier;
pub(crate) use incumbent::Incumbent;
pub use key_order::KeyOrder;
pub(crate) use key_order::{Preference, is_hashed_puzzle};
pub use memory::{MemoryAccount, MemoryCharge, SpareMemory};
pub use meter::{Meter, Rejection};
pub use one_way::OneWay;
pub use policy::{Closed, Estimates, Policy, Pruning, Successor};
pub(crate) use queue::{
    DEEPEST_LAYER, GroupId, Groups, LOOKAHEAD, ListLayout, OpenList, Queued, Stack, Stacks,
};
pub use ratio::{InvalidRatio, Ratio};
pub(crate) use relax::Parent;
pub use relax::{Node, Reached};
pub(crate) use stop::StopSignal;
pub(crate) use store::hash_of;
pub use store::{Label, NodeStore};
pub(crate) use threads::{Phase, SearchThreads, Share, share};
pub(crate) use two_way::OpenNodeTracker;
pub use two_way::TwoWay;
pub use values::Values;
pub use weight::{InvalidWeight, Weight};
