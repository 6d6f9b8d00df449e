//! The built-in domains. To add one, write its [`DomainEntry`](crate::DomainEntry) in a file of this
//! folder, and list it below with its heuristics.

mod citynav;
mod graph_file;
mod grid;
mod grid_maps;
mod hanoi;
mod lattice;
mod network;
mod network_export;
mod pancake;
mod puzzle;
mod road;
mod robot;
mod scenarios;
mod tiles;
mod topspin;

use halfway_graphs::puzzle::Bytes;

use super::heuristics::{self as on, ALT, R2R};
use crate::Catalogue;

/// Adds every domain, in the order of `halfway list`.
pub(super) fn add(catalogue: Catalogue) -> Catalogue {
    catalogue
        .domain(pancake::PANCAKE)
        .list_heuristic::<on::pancake::Heuristics<u64>>("pancake", on::pancake::GAP)
        .list_heuristic::<on::pancake::Heuristics<Bytes>>("pancake", on::pancake::GAP)
        .list_heuristic::<on::heavy_pancake::Heuristics>("pancake", on::pancake::GAP)
        .domain(tiles::TILES)
        .list_heuristic::<on::tiles::Heuristics<u64>>("tiles", on::tiles::MANHATTAN)
        .list_heuristic::<on::tiles::Heuristics<u128>>("tiles", on::tiles::MANHATTAN)
        .list_heuristic::<on::tiles::Heuristics<u64>>("tiles", on::tiles::PDB)
        .list_heuristic::<on::tiles::Heuristics<u128>>("tiles", on::tiles::PDB)
        .list_heuristic::<on::heavy_tiles::Heuristics>("tiles", on::tiles::MANHATTAN)
        .list_heuristic::<on::heavy_tiles::Heuristics>("tiles", on::tiles::PDB)
        .list_heuristic::<on::large_tiles::Heuristics>("tiles", on::tiles::MANHATTAN)
        .list_heuristic::<on::large_tiles::Heuristics>("tiles", on::tiles::PDB)
        .domain(hanoi::HANOI)
        .list_heuristic::<on::hanoi::Heuristics>("hanoi", on::hanoi::PDB)
        .domain(topspin::TOPSPIN)
        .list_heuristic::<on::topspin::Heuristics>("topspin", on::topspin::PDB)
        .domain(grid_maps::GRID)
        .list_heuristic::<on::grid::Heuristics>("grid", on::grid::OCTILE)
        .list_heuristic::<on::grid::Heuristics>("grid", on::grid::MANHATTAN)
        .list_heuristic::<on::grid::Heuristics>("grid", ALT)
        .list_heuristic::<on::grid::Heuristics>("grid", R2R)
        .domain(road::ROAD)
        .list_heuristic::<on::network::Heuristics>("road", on::network::EUCLIDEAN)
        .list_heuristic::<on::network::Heuristics>("road", ALT)
        .list_heuristic::<on::network::Heuristics>("road", R2R)
        .domain(citynav::CITYNAV)
        .list_heuristic::<on::network::Heuristics>("citynav", on::network::EUCLIDEAN)
        .domain(robot::ROBOT)
        .list_heuristic::<on::robot::Heuristics>("robot", on::robot::TIME)
        .list_heuristic::<on::robot::Heuristics>("robot", on::robot::TOP_SPEED)
        .domain(lattice::LATTICE)
        .list_heuristic::<on::network::Heuristics>("lattice", on::network::MANHATTAN)
}
