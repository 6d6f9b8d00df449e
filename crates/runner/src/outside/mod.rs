//! Running other people's solvers, under the protocol of `docs/outside.md`.
//!
//! This module knows programs and lines of text. The catalogue's `command` joins it to graphs.

mod files;
#[cfg_attr(not(unix), path = "guard_absent.rs")]
mod guard;
mod pipes;
mod pool;
mod process;
mod process_tree;
mod program;
mod protocol;

pub(crate) use files::{SolverFiles, SolverOutputs};
pub(crate) use guard::Guard;
pub(crate) use pool::{Pool, Verdict};
pub(crate) use program::Program;
pub(crate) use protocol::{Claim, Reply, Request, number};
