//! Checks for the tests of your own search, graph or heuristic.
//!
//! [`check_search`] holds a search against a plain Dijkstra on random graphs. [`check_facts`] holds
//! a graph and a heuristic against the facts that they state, on which every search relies. Both
//! panic with a description of the first fault. A [`Case`] is one of those random graphs, for a
//! property of your own.
//!
//! ```
//! use halfway_algorithms::testing::{check_facts, check_search};
//! use halfway_algorithms::{Bae, Problem};
//! use halfway_graphs::{Seed, pancake::Pancake, puzzle::Puzzle};
//! use halfway_heuristics::Gap;
//!
//! check_search(&Bae::default());
//!
//! let pancakes: Pancake = Pancake::new(6)?;
//! let query = pancakes.random_query(Seed(1), 0);
//! check_facts(Problem::new(&pancakes, &Gap::new(&pancakes, 1, query), query));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod case;
mod facts;
mod random;
mod search;

pub use case::{Case, TableHeuristic, all_distances, distances_from};
pub use facts::check_facts;
pub use search::check_search;
