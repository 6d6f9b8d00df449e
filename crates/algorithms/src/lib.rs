//! Unidirectional and bidirectional heuristic searches, and lower bounds on their effort.
//!
//! Each algorithm is a small value that implements [`Search`].

pub mod engine;
mod limits;
mod observer;
mod outcome;
mod search;

pub use limits::{Limit, Limits, SharedMemory};
pub use observer::{Event, Observer};
pub use outcome::{Counts, Guarantee, Outcome, Status};
pub use search::{Needs, NotApplicable, Problem, Search};
