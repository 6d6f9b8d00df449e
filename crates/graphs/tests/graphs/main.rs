//! Tests of the crate through its public interface.

mod citynav;
mod doubts;
mod formats;
mod goals;
mod grid;
mod instance_lists;
mod lattice;
mod mutation;
mod network;
mod node_tables;
mod puzzles;
mod robot;
mod saved;
mod text;
mod wilt2013;
