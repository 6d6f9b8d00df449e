//! The algorithms, domains and heuristics that come with halfway.

mod algorithms;
mod domains;

pub(crate) use algorithms::{AlgorithmEntry, AnySearch, InstanceFacts, algorithms};
pub(crate) use domains::{DomainEntry, HeuristicEntry, domains};
