//! Running other people's solvers, under the protocol of `docs/outside.md`.
//!
//! This module starts programs and exchanges lines of JSON with them. It knows nothing of graphs:
//! the catalogue's `command` writes the requests and checks the answers.

mod answer;
mod files;
#[cfg_attr(not(unix), path = "guard_absent.rs")]
mod guard;
mod pipes;
mod pool;
mod process;
mod process_tree;
mod program;
mod request;

pub(crate) use answer::{Claim, Figures, Reply, States};
pub(crate) use files::{SolverFiles, SolverOutputs};
pub(crate) use guard::Guard;
pub(crate) use pool::{Pool, Response, WarmUp};
pub(crate) use program::Program;
pub(crate) use request::{Request, number};
