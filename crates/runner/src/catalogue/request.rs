//! What a benchmark asks its domain to load.

use std::collections::BTreeMap;
use std::fmt::{Display, Write as _};
use std::fs::File;
use std::hash::Hash;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use halfway_graphs::{Query, Seed, Stream};
use sha2::{Digest as _, Sha256};

use super::Arguments;
use super::InstanceSource;
use super::instance_set::Instance;
use crate::digest::Digest;
use crate::error::{AtPath, Error, Result};
use crate::syntax::Place;

/// A domain's arguments, and the instances wanted of it.
pub(crate) struct LoadRequest<'a> {
    pub(crate) domain: &'a Arguments,
    pub(crate) instances: &'a InstanceSource,
    pub(crate) seed: Seed,
    place: &'a Place,
    data: &'a Path,
    checksums: Mutex<BTreeMap<String, String>>,
}

impl<'a> LoadRequest<'a> {
    /// `data` is the folder of the public data sets.
    pub(crate) fn new(
        domain: &'a Arguments,
        (instances, place): (&'a InstanceSource, &'a Place),
        seed: Seed,
        data: &'a Path,
    ) -> Self {
        Self {
            domain,
            instances,
            seed,
            place,
            data,
            checksums: Mutex::default(),
        }
    }

    /// The SHA-256 of each input file, by its name.
    pub(crate) fn into_checksums(self) -> BTreeMap<String, String> {
        self.checksums.into_inner().unwrap_or_default()
    }

    /// A file of a public set, by its listed name. If it is missing, the error calls for a stand-in.
    pub(crate) fn public_file(&self, name: &str) -> Result<PathBuf> {
        crate::data::locate(self.data, name)
    }

    /// The SHA-256 of an input file as it is stored, which also goes into the manifest.
    pub(crate) fn checksum(&self, file: &Path) -> Result<String> {
        let mut reader = BufReader::with_capacity(1 << 16, File::open(file).at(file)?);
        let mut sha = Sha256::new();
        while let block @ [_, ..] = reader.fill_buf().at(file)? {
            let length = block.len();
            sha.update(block);
            reader.consume(length);
        }
        let mut hex = String::new();
        for byte in sha.finalize() {
            let _ = write!(hex, "{byte:02x}");
        }
        let name = file.strip_prefix(self.data).unwrap_or(file);
        let mut checksums = self.checksums.lock().expect("nothing panics under it");
        checksums.insert(name.display().to_string(), hex.clone());
        Ok(hex)
    }

    /// Names a graph, by the domain's arguments and `contents`: all else that makes it what it is,
    /// such as the checksums of its files or the seed of its generator.
    pub(crate) fn identity(&self, contents: impl Hash) -> Digest {
        Digest::of(&(self.domain.canonical(), contents))
    }

    /// `count` instances, each drawn from a stream of its own.
    pub(crate) fn random<S>(
        &self,
        count: u32,
        mut draw: impl FnMut(&mut Stream) -> Query<S>,
    ) -> Vec<Instance<S>> {
        Instance::numbered((0..count).map(|number| draw(&mut self.seed.instance(number))))
    }

    /// An error that shows the config's `instances`.
    pub(crate) fn error(&self, message: impl Display) -> Error {
        self.place.error(message)
    }
}
