//! Tests of the crate through its public interface.

mod maps;
mod puzzles;
mod robot;
