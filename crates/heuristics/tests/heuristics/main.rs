//! Tests of the crate through its public interface.

mod cancelling;
mod distances;
mod goals;
mod maps;
mod puzzles;
mod robot;
mod tile_tables;
