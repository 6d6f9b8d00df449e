//! Searches that expand whole buckets of states, on many threads and past the end of memory.
//!
//! A bucket holds one side's states with the same g and estimates. An open one is a plain list,
//! with duplicates, so generating a node costs no look-up. When its turn comes, its duplicates and
//! its meetings with the other side are found all at once ([`closing`]). Lists are only ever
//! appended to and read from end to end, so they can lie on disk ([`store`]).
//!
//! Only [`space`] is compiled for each graph and heuristic; the rest, for each type of state.

mod arena;
mod closing;
mod engine;
mod lists;
mod necessary;
mod pem;
mod scratch;
mod side;
mod space;
mod state_set;
mod store;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use arena::Arena;
pub(crate) use engine::{Buckets, Rules};
pub use necessary::AStarNecessary;
pub use pem::Pem;
pub use scratch::Scratch;
pub(crate) use space::{Bucket, BucketEstimates, ThreadedSpace};

use crate::Needs;

pub(crate) const NEEDS: &[Needs] = &[Needs::UnitCosts, Needs::UndirectedGraph, Needs::Consistency];

/// A panic on one thread ends the search anyway, so the others need not panic too.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
