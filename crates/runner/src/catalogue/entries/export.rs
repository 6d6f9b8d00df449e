//! Files for other programs.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::{Result, write_file};

/// Where a [`Domain`](crate::Domain) writes one graph, or its instances, for other programs.
#[derive(Debug)]
pub struct Export {
    folder: PathBuf,
    stem: String,
    /// The name of each file, by its key.
    pub(crate) files: Vec<(&'static str, String)>,
    pub(crate) numbers: Vec<(&'static str, u64)>,
}

impl Export {
    /// The names of the files begin with `stem`.
    pub(crate) fn new(folder: &Path, stem: &str) -> Self {
        Self {
            folder: folder.to_owned(),
            stem: stem.to_owned(),
            files: Vec::new(),
            numbers: Vec::new(),
        }
    }

    /// The name of the file with this extension.
    pub fn name(&self, extension: &str) -> String {
        format!("{}.{extension}", self.stem)
    }

    /// Has each request to an outside solver give a number that is needed to read the files.
    pub fn state(&mut self, key: &'static str, number: u64) {
        self.numbers.push((key, number));
    }

    /// Writes a file. A request to an outside solver names it under `key`, which is `file` for the
    /// graph itself.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(
        &mut self,
        key: &'static str,
        extension: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let name = self.name(extension);
        write_file(&self.folder.join(&name), |out| write(out))?;
        self.files.push((key, name));
        Ok(())
    }
}
