//! The searches that are made for one kind of graph, against a plain Dijkstra.

mod hierarchies;
mod jps;
#[path = "../algorithms/support.rs"]
#[expect(dead_code, unused_imports, reason = "the other tests use the rest")]
mod support;
