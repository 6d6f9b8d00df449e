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
#![warn(unreachable_pub)]

mod anytime;
mod bidirectional;
mod bounded;
mod buckets;
mod contract;
mod cover;
pub mod engine;
mod front_to_front;
mod goal_region;
mod greedy;
mod specialised;
#[cfg(feature = "testing")]
pub mod testing;
mod unidirectional;

pub use anytime::{Ara, Awa, Beam, BeamOrder, InvalidStep, Rectangle};
pub use bidirectional::{
    Bae, Balanced, BiAStar, BoundSet, BsStar, Dbbs, Dvcbs, Gbfhs, Idbihs, InvalidLambda, Lambda,
    Mm, Nba, Nbs, Readiness, Stop, Target, Tb, TwoLevelBae, Wbae, Weighted,
};
pub use bounded::{BatchAStar, BestFirst, Dps, Ees, Focal, Ios, KeyTerms};
pub use buckets::{AStarNecessary, Pem, Scratch};
pub use contract::{
    Counts, Event, Explored, Guarantee, Improvement, Limit, Limits, Needs, NotApplicable, Observer,
    Outcome, Problem, Reads, Search, Status, Ties,
};
pub use cover::Cover;
pub use engine::{
    Bound, DirectionRule, InvalidBound, InvalidRatio, InvalidWeight, Ratio, SpareMemory, Weight,
};
pub use front_to_front::{ClosestPoints, Esbs, FrontToFront};
pub use goal_region::{KkAdd, Perimeter};
pub use greedy::{Anchor, Anchors, BiGreedy, Dnr, Ttbs};
pub use specialised::{Ch, Jps};
pub use unidirectional::{AStar, IdaStar};

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct TheProjectsReadme;
