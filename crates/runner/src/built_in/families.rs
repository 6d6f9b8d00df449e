//! The built-in families of heuristics, for which searches are compiled.
//!
//! Most of the time of a build goes into these pairs. So a new heuristic joins its graph's family,
//! and a search that suits only some graphs is compiled only for those.

use halfway_algorithms::Search;
use halfway_graphs::puzzle::Bytes;

use super::heuristics::{
    grid, hanoi, heavy_pancake, heavy_tiles, large_tiles, network, pancake, robot, tiles, topspin,
};
use crate::Catalogue;

pub(super) fn on_all<A: Search + 'static>(catalogue: Catalogue) -> Catalogue {
    on_puzzles::<A>(on_maps::<A>(catalogue)).combine::<A, robot::Heuristics>()
}

pub(super) fn on_puzzles<A: Search + 'static>(catalogue: Catalogue) -> Catalogue {
    catalogue
        .combine::<A, pancake::Heuristics<u64>>()
        .combine::<A, pancake::Heuristics<Bytes>>()
        .combine::<A, heavy_pancake::Heuristics>()
        .combine::<A, tiles::Heuristics<u64>>()
        .combine::<A, tiles::Heuristics<u128>>()
        .combine::<A, large_tiles::Heuristics>()
        .combine::<A, heavy_tiles::Heuristics>()
        .combine::<A, hanoi::Heuristics>()
        .combine::<A, topspin::Heuristics>()
}

/// Grids and explicit graphs.
pub(super) fn on_maps<A: Search + 'static>(catalogue: Catalogue) -> Catalogue {
    catalogue
        .combine::<A, grid::Heuristics>()
        .combine::<A, network::Heuristics>()
}
