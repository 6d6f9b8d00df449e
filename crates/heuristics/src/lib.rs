//! Estimates of distance for heuristic search, and their preprocessing.
//!
//! A [`Heuristic`] belongs to one query. Tables that serve many queries are types of their own,
//! which hand out a heuristic for each.
#![warn(unreachable_pub)]

mod build;
mod cache;
mod cell_sum;
mod distances;
mod either;
mod euclidean;
mod gap;
mod grid_distance;
mod heavy_manhattan;
mod heuristic;
mod hierarchy;
mod landmarks;
mod lattice_distance;
mod nibbles;
pub mod pdb;
mod regions;
mod robot_time;
mod tile_manhattan;
mod zero;

pub use build::{BuildError, BuildOptions};
pub use cache::{Cache, CacheFile, Preprocessing};
pub use either::Either;
pub use euclidean::{Euclidean, EuclideanTable};
pub use gap::{Gap, HeavyGap};
pub use grid_distance::GridDistance;
pub use heavy_manhattan::HeavyManhattan;
pub use heuristic::{Heuristic, HeuristicFacts, PathEstimates};
pub use hierarchy::{Hierarchy, UpwardArc};
pub use landmarks::{Alt, Landmarks, Selection};
pub use lattice_distance::LatticeDistance;
pub use regions::{R2r, Regions};
pub use robot_time::{RobotTables, RobotTime};
pub use tile_manhattan::TileManhattan;
pub use zero::Zero;
