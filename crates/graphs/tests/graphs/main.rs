//! Tests of the crate through its public interface.

mod citynav;
mod grid;
mod instance_lists;
mod lattice;
mod mutation;
mod network;
mod puzzles;
mod robot;
mod saved;
mod text;
