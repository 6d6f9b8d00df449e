//! Files for other programs.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

use halfway_report::{OutputFolder, csv_text};

use crate::error::{Error, Result};

/// Where a [`Domain`](crate::Domain) writes one graph, or its instances, for other programs.
#[derive(Debug)]
pub struct Export {
    pub(crate) folder: OutputFolder,
    /// How the names of this graph's files begin.
    stem: String,
    /// The name of each of them, by its key.
    pub(crate) files: Vec<(&'static str, String)>,
    pub(crate) numbers: Vec<(&'static str, u64)>,
}

impl Export {
    /// It writes nothing yet, and `folder` need not exist.
    pub(crate) fn open(folder: &Path) -> Result<Self> {
        Ok(Self {
            folder: OutputFolder::open(folder, "export").map_err(Error::input)?,
            stem: "graph".to_owned(),
            files: Vec::new(),
            numbers: Vec::new(),
        })
    }

    /// Goes on to the graph with this `number`, in a folder that holds several.
    pub(crate) fn begin_graph(&mut self, number: usize) {
        self.stem = format!("graph-{number}");
        self.files.clear();
        self.numbers.clear();
    }

    /// Whether an export can have a graph's file of this name.
    pub(crate) fn is_graph_file(name: &str) -> bool {
        let stem = name.split_once('.').map(|(stem, _)| stem);
        let number = stem.and_then(|stem| stem.strip_prefix("graph-"));
        stem == Some("graph") || number.is_some_and(|number| number.parse::<usize>().is_ok())
    }

    /// A name or state for a CSV file, which a spreadsheet will not take for a formula.
    pub(crate) fn csv_cell(text: &str) -> Cow<'_, str> {
        if text
            .chars()
            .all(|c| c.is_ascii_digit() || matches!(c, '-' | '.' | ','))
        {
            return text.into();
        }
        csv_text(text)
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
        self.folder.write(&name, write).map_err(Error::input)?;
        self.files.push((key, name));
        Ok(())
    }
}
