//! The text of a config, as a tree of values that know where they were written.

mod item;
mod place;
mod size;
mod source;

pub(crate) use item::{Item, Table, Value};
pub(crate) use place::Place;
pub use size::parse_bytes;
pub(crate) use source::Source;
