//! `halfway init`.

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use halfway_report::ReportSpec;
use halfway_text::suggestion;

use super::exit_status::ExitStatus;
use super::terminal;
use crate::error::{AtPath, Error, Result};
use crate::syntax::{Item, Source};

/// Write a commented config that runs as it is, or a copy of a built-in experiment
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  halfway init mine.toml && halfway run mine.toml
  halfway init mine.toml --from siag-2023-table-2")]
pub(super) struct Init {
    /// The file to write, which must not exist
    #[arg(default_value = "experiment.toml")]
    file: PathBuf,
    /// Copy this built-in experiment, with its printed figures. It runs under the file's own name
    #[arg(long, value_name = "NAME")]
    from: Option<String>,
}

impl Init {
    pub(super) fn run(&self) -> Result<ExitStatus> {
        let files = match &self.from {
            Some(name) => self.copy_of(name)?,
            None => vec![(self.file.clone(), include_str!("init.toml").to_owned())],
        };
        if let Some((taken, _)) = files
            .iter()
            .find(|(path, _)| path.symlink_metadata().is_ok())
        {
            let taken = taken.display();
            return Err(Error::input(format!(
                "{taken} exists, and is left as it is; name another file"
            )));
        }
        for (path, text) in &files {
            File::create_new(path)
                .and_then(|mut file| file.write_all(text.as_bytes()))
                .at(path)?;
        }
        let names: Vec<_> = files
            .iter()
            .map(|(path, _)| path.display().to_string())
            .collect();
        terminal::print(format_args!(
            "Wrote {}. Run it with: halfway run {}",
            names.join(" and "),
            names[0]
        ));
        Ok(ExitStatus::Passed)
    }

    /// The config without its name, and then any printed figures.
    fn copy_of(&self, name: &str) -> Result<Vec<(PathBuf, String)>> {
        let sources: Vec<_> = Source::built_in().collect();
        let names = || sources.iter().map(|source| source.stem());
        let Some(source) = sources.iter().find(|source| source.stem() == name) else {
            let hint = suggestion(name, names());
            return Err(Error::input(format!(
                "no built-in experiment is called `{name}`; {hint}"
            )));
        };
        let stem = self.file.file_stem().unwrap_or_default().to_string_lossy();
        if names().any(|other| other == stem) {
            let message = format!(
                "the results of {} would replace those of the built-in `{stem}`; name another file",
                self.file.display()
            );
            return Err(Error::input(message));
        }
        let mut config = source.text.replacen(&format!("name = \"{name}\"\n"), "", 1);
        config.insert_str(0, &format!("# A copy of the built-in experiment {name}.\n"));
        let (document, _) = Item::parse::<ReportSpec>(source, "report")?;
        let report = document
            .into_table()?
            .take("report")
            .map(Item::into_table)
            .transpose()?;
        let mut figures = None;
        if let Some(printed) = report.and_then(|mut report| report.take("printed")) {
            let copy = format!("{stem}-printed.csv");
            let quoted = |path: &str| toml::Value::from(path).to_string();
            config = config.replacen(&quoted(printed.text()?), &quoted(&copy), 1);
            figures = Some((
                self.file.with_file_name(Path::new(&copy)),
                printed.read_file()?.1,
            ));
        }
        Ok([(self.file.clone(), config)]
            .into_iter()
            .chain(figures)
            .collect())
    }
}
