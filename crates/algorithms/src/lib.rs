//! Unidirectional and bidirectional heuristic searches, and lower bounds on their effort.
//!
//! Each algorithm is a small value that implements [`Search`].

mod alternating;
mod astar;
mod bae;
mod bounds;
mod cover;
mod dbbs;
pub mod engine;
mod esbs;
mod framework;
mod front_to_front;
mod idastar;
mod kkadd;
mod limits;
mod must_expand;
mod observer;
mod outcome;
mod perimeter;
mod search;
mod side;
mod weight;

pub use alternating::{Balanced, BiAStar, Nba, Stop};
pub use astar::AStar;
pub use bae::Bae;
pub use bounds::{Bound, InvalidBound};
pub use cover::Cover;
pub use dbbs::{BoundSet, Dbbs, Target};
pub use engine::release_spare_memory;
pub use esbs::Esbs;
pub use framework::{Mm, Tb};
pub use front_to_front::{ClosestPoints, FrontToFront};
pub use idastar::IdaStar;
pub use kkadd::{InvalidRatio, KkAdd, Ratio};
pub use limits::{Limit, Limits, SharedMemory};
pub use must_expand::{Dvcbs, Nbs, Readiness};
pub use observer::{Event, Observer};
pub use outcome::{Counts, Guarantee, Outcome, Status};
pub use perimeter::Perimeter;
pub use search::{Needs, NotApplicable, Problem, Search};
pub use side::Side;
pub use weight::{InvalidWeight, Weight};
