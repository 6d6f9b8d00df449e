//! Searches that are made for one kind of graph, and so do not implement [`Search`](crate::Search).

mod ch;
mod jps;
mod sparse;

pub use ch::Ch;
pub use jps::Jps;
