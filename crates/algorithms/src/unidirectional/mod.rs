//! Searches from one end.

mod astar;
mod idastar;

pub use astar::AStar;
pub use idastar::IdaStar;
