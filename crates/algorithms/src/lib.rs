//! Unidirectional and bidirectional heuristic searches, and lower bounds on their effort.
//!
//! Each algorithm is a small value that implements [`Search`], and solves a [`Problem`]: a query on
//! a graph of `halfway-graphs`, with a heuristic of `halfway-heuristics` or your own. New
//! algorithms can be built from the parts in [`engine`].
//!
//! ```
//! use halfway_algorithms::{AStar, Bae, Problem, Search};
//! use halfway_graphs::{Seed, pancake::Pancake, puzzle::Puzzle};
//! use halfway_heuristics::Gap;
//!
//! let pancakes: Pancake = Pancake::new(10)?;
//! let query = pancakes.random_query(Seed(1), 0);
//! let gap = Gap::new(&pancakes, 2, query);
//! let problem = Problem::new(&pancakes, &gap, query);
//!
//! let one_way = AStar::new().solve(problem)?;
//! let both_ways = Bae::default().solve(problem)?;
//! assert_eq!(both_ways.cost(), one_way.cost());
//! assert!(both_ways.counts.expanded < one_way.counts.expanded);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
#[cfg(feature = "testing")]
pub mod testing;
mod weight;

pub use alternating::{Balanced, BiAStar, Nba, Stop};
pub use astar::AStar;
pub use bae::Bae;
pub use bounds::{Bound, InvalidBound};
pub use cover::Cover;
pub use dbbs::{BoundSet, Dbbs, Target};
pub use engine::{limit_spare_memory, spare_memory};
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
