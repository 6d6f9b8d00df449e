//! Tests of the crate through its public interface.

mod distances;
mod maps;
mod puzzles;
mod robot;
