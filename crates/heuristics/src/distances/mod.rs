//! What the heuristics that are built from true distances share: a flat copy of the graph, shortest
//! paths in it, and tables that are as narrow as their entries allow.

mod calendar;
mod digraph;
mod forest;
mod links;
mod table;

pub(crate) use digraph::{Adjacency, Digraph, Size};
pub(crate) use forest::Forest;
pub(crate) use links::{Head, Links};
pub(crate) use table::{Entry, Table};
