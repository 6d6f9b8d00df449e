//! `halfway init`.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;

use super::exit_status::ExitStatus;
use super::terminal;
use crate::error::{AtPath, Error, Result};

/// Write a commented config that runs as it is
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  halfway init mine.toml && halfway run mine.toml")]
pub(super) struct Init {
    /// The file to write, which must not exist
    #[arg(default_value = "experiment.toml")]
    file: PathBuf,
}

impl Init {
    pub(super) fn run(&self) -> Result<ExitStatus> {
        let name = self.file.display();
        let mut file = match File::create_new(&self.file) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                let message = format!("{name} exists, and is left as it is; name another file");
                return Err(Error::input(message));
            }
            other => other.at(&self.file)?,
        };
        file.write_all(include_bytes!("init.toml")).at(&self.file)?;
        terminal::print(format_args!(
            "Wrote {name}. Run it with: halfway run {name}"
        ));
        Ok(ExitStatus::Passed)
    }
}
