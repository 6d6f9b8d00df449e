//! The labels of the states that a search has reached.

mod dense;
mod hashed;
mod label;
mod node_store;
mod table;

pub(crate) use hashed::hash_of;
pub(crate) use label::Entry;
pub use label::Label;
pub use node_store::NodeStore;
