//! The command line: one module for each command.

mod baseline;
mod cache;
mod check;
mod data;
mod exit_status;
mod export;
mod init;
mod list;
mod new;
mod options;
mod report;
mod run;
mod solve;
mod submit;

use std::sync::Arc;

use clap::{CommandFactory, Parser, Subcommand};

pub(crate) use exit_status::ExitStatus;
use options::Options;

use crate::catalogue::Catalogue;
use crate::error::Result;
use crate::terminal;
use crate::version::BUILD;

const EXAMPLES: &str = "\
Examples:
  halfway paper-tables               every built-in experiment, beside the printed figures
  halfway init && halfway run experiment.toml
  halfway solve --domain pancake:size=6 --start '3 0 5 1 4 2' --algorithm bae
  halfway new my-search              a crate for your own algorithms and domains
  halfway list                       all that a config can name

Exit status: 0 done, also when runs meet their limits; 1 a check failed or a run gave a wrong
answer; 2 bad input.";

/// A benchmark harness for bidirectional heuristic search
#[derive(Debug, Parser)]
#[command(name = "halfway", version = BUILD, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[derive(Debug, Subcommand)]
enum Command {
    PaperTables(run::PaperTables),
    Run(run::Run),
    Submit(submit::Submit),
    Report(report::Report),
    Check(check::Check),
    Solve(solve::Solve),
    Export(export::ExportCommand),
    List(list::List),
    Data(data::Data),
    Cache(cache::CacheCommand),
    Init(init::Init),
    New(new::New),
    /// Print a script that completes commands in a shell
    #[command(after_help = "Example:\n  source <(halfway completions bash)")]
    Completions {
        shell: clap_complete::Shell,
    },
}

impl Cli {
    pub(crate) fn run(self, catalogue: &Arc<Catalogue>) -> Result<ExitStatus> {
        let options = &self.options;
        match &self.command {
            Command::PaperTables(command) => options.on_threads(|| command.run(options, catalogue)),
            Command::Run(command) => options.on_threads(|| command.run(options, catalogue)),
            Command::Submit(command) => options.on_threads(|| command.run(options, catalogue)),
            Command::Report(command) => options.on_threads(|| command.run(options)),
            Command::Check(command) => options.on_threads(|| command.run(options, catalogue)),
            Command::Solve(command) => options.on_threads(|| command.run(options, catalogue)),
            Command::Export(command) => options.on_threads(|| command.run(options, catalogue)),
            Command::List(command) => command.run(catalogue),
            Command::Data(command) => command.run(options),
            Command::New(command) => command.run(),
            Command::Cache(command) => command.run(options),
            Command::Init(command) => command.run(),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Self::command(), "halfway", &mut script);
                terminal::print(String::from_utf8_lossy(&script).trim_end());
                Ok(ExitStatus::Passed)
            }
        }
    }
}
