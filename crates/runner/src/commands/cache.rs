//! `halfway cache`.

use halfway_heuristics::Cache;
use indicatif::HumanBytes;

use super::exit_status::ExitStatus;
use super::terminal;
use crate::error::{AtPath, Error, Result};
use crate::wording::counted;

/// List or remove the tables that are kept from one run to the next
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  halfway cache list
  halfway cache clear --cache /scratch/tables")]
pub(super) struct CacheCommand {
    #[command(subcommand)]
    action: Action,
}

#[derive(Debug, clap::Subcommand)]
enum Action {
    /// Show each file, the time that it took to build, and its size
    List,
    /// Remove them all. They are built again when they are needed
    Clear,
}

impl CacheCommand {
    pub(super) fn run(&self, cache: &Cache) -> Result<ExitStatus> {
        let folder = cache.folder();
        let folder = folder.ok_or_else(|| Error::input("there is no cache; --cache names one"))?;
        let files = cache.files().at(folder)?;
        let verb = match self.action {
            Action::List => {
                let mut rows = vec![["file", "built in", "size"].map(String::from).to_vec()];
                rows.extend(files.iter().map(|file| {
                    let name = file.path.file_name().unwrap_or_default();
                    let time = file.build_time.map(|time| time.as_secs_f64());
                    vec![
                        name.display().to_string(),
                        time.map_or("unfinished".into(), |seconds| format!("{seconds:.2} s")),
                        HumanBytes(file.bytes).to_string(),
                    ]
                }));
                if !files.is_empty() {
                    terminal::print(terminal::columns(&rows, 1));
                }
                "holds"
            }
            Action::Clear => {
                for file in &files {
                    std::fs::remove_file(&file.path).at(&file.path)?;
                }
                "is cleared of"
            }
        };
        terminal::print(format_args!(
            "The cache {} {verb} {}, {} in all",
            folder.display(),
            counted(files.len(), "file"),
            HumanBytes(files.iter().map(|file| file.bytes).sum())
        ));
        Ok(ExitStatus::Passed)
    }
}
