//! Searches that first learn about the surroundings of the goal, and then run forward.

mod kkadd;
mod perimeter;
mod region;

pub use kkadd::KkAdd;
pub use perimeter::Perimeter;
pub(crate) use region::GoalRegion;
