//! A batch script. Users' text meets three readers in it, each with its own quoting: the shell,
//! sbatch's reader of `#SBATCH` lines, and Slurm's patterns for file names.

use std::fmt::Write as _;

use crate::error::{Error, Result};
use crate::version::BUILD;

/// One command, and the options of sbatch that it is to run under.
#[derive(Debug)]
pub(super) struct Job {
    options: Vec<String>,
    command: String,
}

impl Job {
    /// `command` is already quoted for the shell.
    pub(super) fn new(options: Vec<String>, command: String) -> Result<Self> {
        // No quoting keeps a line break inside an `#SBATCH` line or a comment.
        let mut texts = options.iter().chain(std::iter::once(&command));
        if let Some(text) = texts.find(|text| text.contains(char::is_control)) {
            return Err(Error::input(format!(
                "a job script cannot hold the control character in {text:?}"
            )));
        }
        Ok(Self { options, command })
    }

    pub(super) fn options(&self) -> &[String] {
        &self.options
    }

    pub(super) fn script(&self) -> String {
        let mut script = "#!/bin/sh\n".to_owned();
        for option in &self.options {
            let _ = writeln!(script, "#SBATCH {}", directive(option));
        }
        let _ = writeln!(
            script,
            "\n# Written by halfway {BUILD}. Started again, it repeats nothing that finished.\nexec {}",
            self.command
        );
        script
    }
}

/// `text` as one word of a POSIX shell.
pub(super) fn shell_word(text: &str) -> Result<String> {
    let word = shlex::try_quote(text).map_err(Error::input)?;
    Ok(word.into_owned())
}

/// An option for an `#SBATCH` line, where spaces part words, `#` begins a comment, and a backslash
/// escapes the next character even between quotes.
fn directive(option: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "%+,-./:=@_".contains(c);
    match option.split_once('=') {
        Some((name, value)) if value.is_empty() || !value.chars().all(is_plain) => {
            let escaped = value.replace('\\', r"\\").replace('"', "\\\"");
            format!("{name}=\"{escaped}\"")
        }
        _ => option.to_owned(),
    }
}

/// The pattern for `--output` that names the files `pattern` in `folder`.
pub(super) fn log_pattern(folder: &str, pattern: &str) -> Result<String> {
    if folder.contains('\\') {
        return Err(Error::input(format!(
            "{folder}: Slurm cannot write logs to a path with a backslash; choose another --out"
        )));
    }
    Ok(format!("{}/{pattern}", folder.replace('%', "%%")))
}
