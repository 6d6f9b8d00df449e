//! What a benchmark asks its domain to load.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use halfway_graphs::text::Noted;
use halfway_graphs::{MemoryBudget, Query, Seed, Stream};

use super::domain::{Domain, StateOf};
use super::instance_set::Instance;
use super::instance_source::InstanceSource;
use super::load_notes::LoadNotes;
use crate::catalogue::parameters::arguments::Arguments;
use crate::digest::{Digest, Encode, file_checksum};
use crate::error::{Error, Result};
use crate::redact::redacted;
use crate::syntax::Place;

/// A domain's arguments, and the instances wanted of it.
#[non_exhaustive]
pub struct LoadRequest<'a> {
    /// The values of the domain's parameters.
    pub given: &'a Arguments,
    /// Which instances are wanted.
    pub instances: &'a InstanceSource,
    /// All that is generated must follow from this.
    pub seed: Seed,
    /// The memory budget. Reserve what is large on it, before allocating it, and
    /// [`keep`](halfway_graphs::Reservation::keep) what stays. After loading, the harness measures it.
    pub budget: &'a MemoryBudget,
    /// Stands for the arguments, and for the code that reads them.
    pub(crate) domain: Digest,
    /// Where the config gives `instances`.
    pub(crate) place: &'a Place,
    /// The folder of the public data sets.
    pub(crate) data: &'a Path,
    pub(crate) load_notes: Mutex<LoadNotes>,
}

impl LoadRequest<'_> {
    /// Names a graph, by the domain's arguments and `contents`: all else that makes it what it is,
    /// such as the seed of its generator, or `()`.
    pub fn identity(&self, contents: impl Encode) -> Digest {
        Digest::of(&(self.domain, contents))
    }

    /// The instances of a domain that has no files or named sets: random ones, each from `draw`,
    /// or the query that was typed.
    ///
    /// # Errors
    /// If others are wanted, or a typed state is none of the domain's.
    pub fn random_or_typed<D: Domain>(
        &self,
        domain: &D,
        draw: impl FnMut(&mut Stream) -> Query<StateOf<D::Graph>>,
    ) -> Result<Vec<Instance<StateOf<D::Graph>>>> {
        match self.instances {
            InstanceSource::Random(count) => Ok(self.random(*count, draw)),
            InstanceSource::Typed { start, goal } => {
                Instance::typed(domain, start, goal.as_deref())
            }
            InstanceSource::File(_) | InstanceSource::Files(_) | InstanceSource::Set(_) => {
                let name = self.given.name();
                Err(self.error(format!("the instances of `{name}` are `random`")))
            }
        }
    }

    /// `count` instances, each drawn from a stream of its own.
    pub fn random<S>(
        &self,
        count: u32,
        mut draw: impl FnMut(&mut Stream) -> Query<S>,
    ) -> Vec<Instance<S>> {
        Instance::numbered((0..count).map(|number| draw(&mut self.seed.instance(number))))
    }

    /// The names of the files of a public data set.
    pub fn public_files(&self, set: &str) -> Vec<&'static str> {
        crate::data::files(set).collect()
    }

    /// A file of a public data set, by its name.
    ///
    /// # Errors
    /// If it is damaged, or missing. The second calls for the benchmark's stand-in.
    pub fn public_file(&self, name: &str) -> Result<PathBuf> {
        crate::data::locate(self.data, name)
    }

    /// The SHA-256 of an input file as it is stored, which also goes into the manifest.
    ///
    /// # Errors
    /// If it cannot be read.
    pub fn checksum(&self, file: &Path) -> Result<String> {
        let checksum = file_checksum(file)?;
        let folders = [Some(self.data), self.place.folder().ok()];
        let name =
            (folders.into_iter().flatten()).find_map(|folder| file.strip_prefix(folder).ok());
        let name = redacted(&name.unwrap_or(file).to_string_lossy());
        self.find(|found| drop(found.checksums.insert(name, checksum.clone())));
        Ok(checksum)
    }

    /// Tells the user of something that was rounded, assumed or left out. The report keeps it.
    pub fn note(&self, text: impl Display) {
        self.find(|found| found.notes.push(text.to_string()));
    }

    /// What a reader has read. Its notes are passed on.
    pub fn noted<T>(&self, read: Noted<T>) -> T {
        self.find(|found| found.notes.extend(read.notes));
        read.value
    }

    /// Gives a likely cause, to be shown if most instances turn out to have no path.
    pub(crate) fn explain_missing_paths(&self, cause: String) {
        self.find(|found| found.missing_paths = Some(cause));
    }

    pub(crate) fn find(&self, record: impl FnOnce(&mut LoadNotes)) {
        if let Ok(mut load_notes) = self.load_notes.lock() {
            record(&mut load_notes);
        }
    }

    pub(crate) fn only_one_file(&self) -> Error {
        self.error("give one file; a folder, a pattern or a list is for the scenarios of `grid`")
    }

    /// An error that shows the config's `instances`.
    pub fn error(&self, message: impl Display) -> Error {
        self.place.error(message)
    }
}
