//! The command line: flags go to a [`Harness`](crate::Harness), its events to the terminal, and its
//! results to an exit status. Only these modules print.

mod answers;
mod baseline;
mod cache;
mod check;
mod compare;
mod data;
mod drawing;
mod exit_status;
mod export;
mod init;
mod list;
mod new;
mod options;
mod progress;
mod report;
mod run;
mod solutions;
mod solve;
mod submit;
mod terminal;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use exit_status::ExitStatus;
use options::Options;

use crate::HarnessBuilder;
use crate::error::{Error, Result};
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
struct Cli {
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
    Compare(compare::Compare),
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

/// Runs the command that `arguments` give, on a harness that `builder` has begun, and returns its
/// exit status. `program` starts the command again, unless it is empty and the running file does.
pub(crate) fn run(builder: HarnessBuilder, program: &[OsString], arguments: Vec<OsString>) -> u8 {
    let own_name = std::env::args_os().next().filter(|_| program.is_empty());
    let name = own_name.or_else(|| Some("halfway".into()));
    let outcome = match Cli::try_parse_from(name.into_iter().chain(arguments)) {
        Ok(cli) => cli.run(builder, program),
        Err(mistake) if mistake.use_stderr() => {
            let _ = mistake.print();
            return 2;
        }
        Err(help) => {
            terminal::keep_failure(help.print());
            Ok(ExitStatus::Passed)
        }
    };
    let lost_output = terminal::output_failure()
        .map(|cause| Error::input(format!("cannot write to standard output: {cause}")));
    match outcome.and_then(|status| lost_output.map_or(Ok(status), Err)) {
        Ok(ExitStatus::Passed) => 0,
        Ok(ExitStatus::Failed) => 1,
        Err(error) => {
            terminal::note(error);
            2
        }
    }
}

impl Cli {
    fn run(self, mut builder: HarnessBuilder, program: &[OsString]) -> Result<ExitStatus> {
        if let Command::PaperTables(_) = self.command {
            builder.most_default_memory = run::PAPERS_BUDGET;
        }
        let options = &self.options;
        let harness = &options.apply(builder).build()?;
        match &self.command {
            Command::PaperTables(command) => command.run(harness),
            Command::Run(command) => command.run(harness),
            Command::Submit(command) => command.run(harness, options, program),
            Command::Report(command) => command.run(harness, options.out.as_deref()),
            Command::Check(command) => command.run(harness),
            Command::Compare(command) => command.run(harness),
            Command::Solve(command) => command.run(harness),
            Command::Export(command) => command.run(harness),
            Command::List(command) => command.run(&harness.catalogue),
            Command::Data(command) => command.run(harness),
            Command::New(command) => command.run(),
            Command::Cache(command) => command.run(&harness.environment.cache),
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
