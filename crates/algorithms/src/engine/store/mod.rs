//! The labels of the states that a search has reached.

mod dense;
mod hashed;
mod hashed_labels;
mod label;
mod node_store;
mod table;

pub(crate) use hashed::{hash_of, high_hash};
pub(crate) use hashed_labels::HashedLabels;
pub(crate) use label::Entry;
pub use label::Label;
pub use node_store::NodeStore;
pub(crate) use table::Slot;
