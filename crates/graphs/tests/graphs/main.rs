//! Tests of the crate through its public interface.

mod grid;
mod instance_lists;
mod mutation;
mod network;
mod puzzles;
mod saved;
mod text;
