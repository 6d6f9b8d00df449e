//! Tests of the crate through its public interface.

mod instance_lists;
mod mutation;
mod puzzles;
