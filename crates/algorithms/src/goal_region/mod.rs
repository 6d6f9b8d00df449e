//! Searches that first search a small region backward from the goal, and then run forward.

mod kkadd;
mod perimeter;
mod region;

pub use kkadd::KkAdd;
pub use perimeter::Perimeter;
pub(crate) use region::GoalRegion;
