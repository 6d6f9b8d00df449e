//! Estimates of distance for heuristic search, and their preprocessing.
//!
//! A [`Heuristic`] belongs to one query. Tables that serve many queries are types of their own,
//! which hand out a heuristic for each.

mod either;
mod heuristic;
mod zero;

pub use either::Either;
pub use heuristic::{Heuristic, HeuristicFacts};
pub use zero::Zero;
