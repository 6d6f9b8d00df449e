//! `halfway`, a benchmark harness for bidirectional heuristic search.
//!
//! Data flows one way:
//!
//! ```text
//! config → plan → execute → store → results → the report crate
//! ```
//!
//! `catalogue` says what a config can name, and `commands` are the ways in.

mod atomic_file;
mod built_in;
mod catalogue;
mod commands;
mod data;
mod digest;
mod error;
mod execute;
mod experiment;
mod host;
mod plan;
mod results;
mod store;
mod syntax;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use commands::{Cli, Verdict};

/// The version, with a digest of the code that determines the counts. See `build.rs`.
const BUILD: &str = env!("HALFWAY_BUILD");

/// Runs the command line.
pub fn main() -> ExitCode {
    match Cli::parse().run() {
        Ok(Verdict::Passed) => ExitCode::SUCCESS,
        Ok(Verdict::Failed) => ExitCode::from(1),
        Err(error) => {
            terminal::note(error);
            ExitCode::from(2)
        }
    }
}
