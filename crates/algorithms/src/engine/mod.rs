//! The parts that searches are made of.
//!
//! A search writes its own loop over one of four drivers:
//!
//! | driver | for a search that |
//! |---|---|
//! | [`OneWay`] | expands in the order of a key, from one end |
//! | [`TwoWay`] | does so from both ends |
//! | [`Expander`] | runs from both ends, and keeps its open nodes in an [`OpenSet`] of its own |
//! | [`SearchSpace`] | needs several [`Queue`]s, new keys, values [per node](PerNode) or anything else |
//!
//! A driver generates the successors, asks for their estimates, finds duplicates, counts all that on
//! the [`Meter`], and builds the path. The first three take a [`Policy`], which says what a node's
//! key is and which successors to keep; they store a few bytes for a state. The last numbers its
//! nodes and stores their parents and estimates, at about three times the memory.
//!
//! A search can [report](Meter::report) each better path, [count](Meter::count) what it likes, and
//! [charge](MemoryCharge) its own memory to its limit.

mod both_ways;
mod bounds;
mod candidate;
mod clock;
mod direction_rule;
mod expander;
mod frontier;
mod incumbent;
mod key_order;
mod lookahead;
pub(crate) mod memory;
mod meter;
mod one_way;
mod open_counts;
mod path;
mod policy;
mod prefetched;
mod queue;
mod ratio;
mod relax;
mod space;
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
pub use queue::{Queue, TieOrder, ordered};
pub use ratio::{InvalidRatio, Ratio};
pub(crate) use relax::Parent;
pub use relax::{Node, Reached};
pub use space::{
    Child, NodeId, OpenNode, PerNode, SearchFacts, SearchSpace, SpaceNode, SpaceSearch,
};
pub(crate) use stop::StopSignal;
pub(crate) use store::{HashedLabels, hash_of};
pub use store::{Label, NodeStore};
pub(crate) use threads::{Phase, SearchThreads, Share, share};
pub(crate) use two_way::OpenNodeTracker;
pub use two_way::TwoWay;
pub use values::Values;
pub use weight::{InvalidWeight, Weight};
