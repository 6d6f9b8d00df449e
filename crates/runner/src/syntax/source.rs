//! The text of a config, from a file or from the binary.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use halfway_graphs::text;
use halfway_text::suggestion;

use crate::error::{Error, Result};

/// The files of `configs/` and `experiments/`, by their paths in the project.
pub(super) const EMBEDDED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/built_in.rs"));

/// A config's text.
#[derive(Debug)]
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) text: String,
    /// The folder to which its paths are relative; `None` if it is built in.
    pub(super) folder: Option<PathBuf>,
}

impl Source {
    /// The config file at `argument`, or else the built-in experiment of that name.
    pub(crate) fn open(argument: &Path) -> Result<Arc<Self>> {
        let name = argument.display().to_string();
        if !argument.exists() || argument.is_dir() {
            if let Some(source) = Self::built_in().find(|source| source.stem() == name) {
                return Ok(source);
            }
            if !argument.exists() && !name.contains(['/', '.']) {
                let sources: Vec<_> = Self::built_in().collect();
                let hint = suggestion(&name, sources.iter().map(|source| source.stem()));
                let message = format!("`{name}` is no file and no built-in experiment; {hint}");
                return Err(Error::input(message));
            }
        }
        Ok(Self::at(argument, text::read_to_string(argument)?))
    }

    /// The config that `text` would be in the file at `path`.
    pub(crate) fn at(path: &Path, text: String) -> Arc<Self> {
        Arc::new(Self {
            name: path.display().to_string(),
            text,
            folder: Some(path.parent().unwrap_or(path).to_owned()),
        })
    }

    /// The built-in experiments, in the order of their names.
    pub(crate) fn built_in() -> impl Iterator<Item = Arc<Self>> {
        let configs = EMBEDDED.iter();
        let configs = configs.filter(|(name, _)| name.starts_with("configs/"));
        configs.map(|&(name, text)| {
            Arc::new(Self {
                name: name.to_owned(),
                text: text.to_owned(),
                folder: None,
            })
        })
    }

    /// Those of them that make up `paper-tables`.
    pub(crate) fn paper_tables() -> impl Iterator<Item = Arc<Self>> {
        Self::built_in().filter(|source| !source.name.starts_with("configs/by-name/"))
    }

    /// Text from the command line, whose paths are relative to the current folder.
    pub(crate) fn typed(flag: &str, text: String) -> Arc<Self> {
        Arc::new(Self {
            name: flag.to_owned(),
            text,
            folder: Some(PathBuf::new()),
        })
    }

    pub(crate) fn is_built_in(&self) -> bool {
        self.folder.is_none()
    }

    /// The file's name without its extension.
    pub(crate) fn stem(&self) -> &str {
        let stem = Path::new(&self.name).file_stem();
        stem.and_then(|stem| stem.to_str()).unwrap_or(&self.name)
    }
}
