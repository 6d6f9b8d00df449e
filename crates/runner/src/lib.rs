//! A benchmark harness for bidirectional heuristic search. A [`Harness`] runs experiments from your
//! own program. Your crate can also add algorithms, heuristics and domains; `halfway new DIR` writes
//! such a crate.
//!
//! This program has every command of `halfway`, and one more algorithm for configs to name:
//!
//! ```no_run
//! use halfway::algorithms::{AStar, Weight};
//! use halfway::{AlgorithmEntry, Catalogue, Parameter};
//!
//! const GREED: Parameter<f64> = Parameter::number("greed", "the weight, less 1", 0.0..=9.0);
//!
//! const GREEDY: AlgorithmEntry<AStar> =
//!     AlgorithmEntry::new("greedy", "weighted A*", &[&GREED], |given, _| {
//!         let weight = Weight::new(1.0 + given.get(&GREED));
//!         Ok(AStar::new().with_weight(weight.map_err(|fault| given.error(&GREED, fault))?))
//!     });
//!
//! fn main() -> std::process::ExitCode {
//!     halfway::main(Catalogue::built_in().algorithm(GREEDY), halfway::source_digest!())
//! }
//! ```
//!
//! | to add | implement | describe it by | and call |
//! |---|---|---|---|
//! | a search for any graph | [`Search`](algorithms::Search) | an [`AlgorithmEntry`] | [`Catalogue::algorithm`] |
//! | a search for one type of graph | [`Specialist`] | an [`AlgorithmEntry`] | [`Catalogue::specialist`] |
//! | a heuristic | [`HeuristicFamily`] | a [`HeuristicEntry`] | [`Catalogue::heuristic`] |
//! | a domain | [`Domain`] | a [`DomainEntry`] | [`Catalogue::domain`] |

#![warn(unreachable_pub)]

// In layers: each group imports only from those above it.
mod digest;
mod error;
mod host;
mod listener;
mod redact;
mod version;
mod wording;

mod data;
mod environment;
mod outside;
mod syntax;

mod catalogue;

mod built_in;
mod experiment;

mod plan;

mod store;

mod execute;
mod results;

mod harness;

mod commands;

use std::ffi::OsString;
use std::process::ExitCode;

pub use catalogue::{
    AlgorithmEntry, AnyParameter, Arguments, Built, Catalogue, Domain, DomainEntry, Export,
    HeuristicEntry, HeuristicFamily, Instance, InstanceFacts, InstanceSet, InstanceSource,
    LoadRequest, NoHeuristic, Optional, Parameter, Preparation, Refusal, SourceDigest, Specialist,
    StateOf, TypedParameter,
};
pub use digest::{Digest, Encode};
pub use error::{Error, Result};
pub use experiment::{Experiment, Profile};
pub use halfway_algorithms as algorithms;
pub use halfway_graphs as graphs;
pub use halfway_graphs::CancelToken;
pub use halfway_heuristics as heuristics;
pub use halfway_report::{Backdrop, Count, Point, Report, Status};
#[doc(hidden)]
pub use halfway_source_digest::digest_crate;
pub use harness::{
    Found, Harness, HarnessBuilder, KeptTables, RunOptions, Schedule, Searcher, Solution,
    SolveRequest, Target,
};
pub use listener::Event;
pub use plan::Shard;
pub use results::{Results, Run};
pub use syntax::parse_bytes;
#[doc(hidden)]
pub use version::with_present_files;

use environment::Process;

/// The [`SourceDigest`] of the calling crate: of its code, of its path dependencies, and of the
/// locked versions of its other dependencies.
///
/// Name any other files or folders on which its counts depend, from the folder of its `Cargo.toml`:
/// `source_digest!("data")`. These are read again when the program starts.
#[macro_export]
macro_rules! source_digest {
    () => {
        $crate::SourceDigest($crate::digest_crate!())
    };
    ($($named:literal),+ $(,)?) => {{
        static DIGEST: ::std::sync::LazyLock<::std::string::String> = ::std::sync::LazyLock::new(|| {
            let compiled = $crate::digest_crate!($($named),+);
            $crate::with_present_files(compiled, ::std::env!("CARGO_MANIFEST_DIR"), &[$($named),+])
        });
        $crate::SourceDigest(DIGEST.as_str())
    }};
}

/// Runs the command line, on all that `catalogue` has.
///
/// `code` is the caller's [`source_digest!`]. When it changes, the stored runs that use the caller's
/// own entries are made again, and no others.
///
/// It takes the process for its own: the memory budget covers all of it, and after a crash in a run
/// a signal handler starts it again.
pub fn main(catalogue: Catalogue, code: SourceDigest) -> ExitCode {
    let builder = Harness::builder().catalogue(catalogue, code);
    let arguments = std::env::args_os().skip(1).collect();
    own_process(builder, &[], arguments).into()
}

/// As [`main`] with the built-in catalogue, inside an interpreter. `program` holds the words that
/// start the command there, for job scripts. It returns the exit status.
pub fn main_in(program: &[OsString], arguments: Vec<OsString>) -> u8 {
    own_process(Harness::builder(), program, arguments)
}

fn own_process(mut builder: HarnessBuilder, program: &[OsString], arguments: Vec<OsString>) -> u8 {
    store::record_crashes();
    host::survive_file_size_limit();
    builder.process = Process::Own;
    commands::run(builder, program, arguments)
}

/// Runs the command with these `arguments`. Unlike [`main`], it leaves the process's signals alone.
pub fn run(catalogue: Catalogue, code: SourceDigest, arguments: Vec<OsString>) -> ExitCode {
    commands::run(
        Harness::builder().catalogue(catalogue, code),
        &[],
        arguments,
    )
    .into()
}
