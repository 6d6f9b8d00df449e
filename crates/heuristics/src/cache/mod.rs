//! Keeping costly tables on disk from one run to the next.
//!
//! A file is named after a digest of everything that determines its tables, the source of their
//! builder included. It is written under another name and renamed, so processes can share a folder.
//! Whatever goes wrong with a file, the tables are built again.

mod file;

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use bytemuck::Pod;
use halfway_graphs::{CancelToken, Fault};
use halfway_source_digest::digest_crate;
use sha2::{Digest, Sha256};

use crate::BuildError;
use file::KeyDigest;
pub(crate) use file::{Reader, Tables, huge_array};

/// Stands for the code that builds tables: this crate, and the graphs on which it does.
const BUILDERS: &str = concat!(env!("CARGO_PKG_VERSION"), digest_crate!());

/// Begins the name of a file that is still being written. Its writer holds a lock on it.
const UNFINISHED: &str = ".unfinished-tables-";

/// On a disk without locks, an unfinished file counts as abandoned after this long.
const LONGEST_WRITE: Duration = Duration::from_secs(24 * 3600);

/// A folder in which preprocessing is kept. Deleting it, or any file in it, is always safe.
#[derive(Clone, Debug, Default)]
pub struct Cache {
    folder: Option<PathBuf>,
    maps: bool,
    fault: Arc<OnceLock<Fault>>,
}

/// A file of a [`Cache`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CacheFile {
    /// Where it is.
    pub path: PathBuf,
    /// Its size.
    pub bytes: u64,
    /// The time that its tables took to build, unless it is unfinished.
    pub build_time: Option<Duration>,
}

/// What it took to make a heuristic's tables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preprocessing {
    /// The wall time of the build, even if an earlier process made it.
    pub time: Duration,
    /// The size of the tables.
    pub bytes: u64,
    /// Whether they were read from the cache.
    pub cached: bool,
}

impl Preprocessing {
    /// What it takes to make no tables. Those that are [added](Self::and) say whether it is cached.
    pub(crate) const NONE: Self = Self {
        time: Duration::ZERO,
        bytes: 0,
        cached: true,
    };

    pub(crate) fn and(self, more: Self) -> Self {
        Self {
            time: self.time + more.time,
            bytes: self.bytes + more.bytes,
            cached: self.cached && more.cached,
        }
    }
}

/// Everything that determines some tables.
pub(crate) struct Key {
    kind: &'static str,
    digest: Sha256,
}

impl Key {
    /// `kind` begins the file's name.
    pub(crate) fn new(kind: &'static str) -> Self {
        let digest = Sha256::new_with_prefix(kind);
        Self { kind, digest }.with(BUILDERS.as_bytes())
    }

    /// Adds a list of numbers, and its length.
    #[must_use]
    pub(crate) fn with<T: Pod>(mut self, numbers: &[T]) -> Self {
        self.digest.update((numbers.len() as u64).to_le_bytes());
        self.digest.update(bytemuck::cast_slice::<T, u8>(numbers));
        self
    }
}

impl Cache {
    /// Keeps nothing.
    pub fn none() -> Self {
        Self::default()
    }

    /// Keeps its files in `folder`, which is made when the first is written.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: Some(folder.into()),
            ..Self::default()
        }
    }

    /// Maps the files of tile tables instead of reading them, so that the processes of a machine
    /// share one copy. If such a file is cut short while it is in use, the process gets `SIGBUS`.
    #[must_use]
    pub fn mapping_files(self) -> Self {
        Self { maps: true, ..self }
    }

    /// Why tables could not be kept, the first time that happened to this cache or a clone of it.
    /// That only costs time: they are built again.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.get()
    }

    /// Where its files are.
    pub fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// Its files, by name. Whatever else lies in the folder is not among them.
    ///
    /// # Errors
    /// If the folder is there, but cannot be read.
    pub fn files(&self) -> io::Result<Vec<CacheFile>> {
        let entries = match self.folder().map(fs::read_dir) {
            Some(Err(error)) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            entries => entries.into_iter().flatten().flatten(),
        };
        let mut files: Vec<_> = entries
            .filter_map(|entry| describe(entry.ok()?.path()))
            .collect();
        files.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(files)
    }

    /// Removes the unfinished files whose writers have died. Every use of the cache begins so.
    pub fn remove_abandoned_files(&self) {
        let entries = self.folder().and_then(|folder| fs::read_dir(folder).ok());
        for entry in entries.into_iter().flatten().flatten() {
            let name = entry.file_name();
            if name.to_string_lossy().starts_with(UNFINISHED)
                && let Ok(file) = File::open(entry.path())
                && lock_if_abandoned(&file)
            {
                // The lock is still held, so a writer that is about to take it finds its file gone.
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    /// The tables of `key`: from their file if it is sound, and else from `build`.
    pub(crate) fn load_or_build<T: Tables>(
        &self,
        key: Key,
        cancel: &CancelToken,
        build: impl FnOnce() -> Result<T, BuildError>,
    ) -> Result<(T, Preprocessing), BuildError> {
        self.remove_abandoned_files();
        let digest: KeyDigest = key.digest.finalize().into();
        let name = u128::from_be_bytes(bytemuck::pod_read_unaligned(&digest[..16]));
        let path = (self.folder()).map(|folder| folder.join(format!("{}-{name:032x}", key.kind)));

        let load = |path: &Path| -> io::Result<_> {
            let (mut reader, time) = Reader::open(path, &digest, self.maps, cancel)?;
            let tables = T::read(&mut reader)?;
            reader.finish().map(|()| (tables, time))
        };
        let loaded = path.as_deref().and_then(|path| load(path).ok());
        let cached = loaded.is_some();
        cancel.check()?;
        let (tables, time) = if let Some(loaded) = loaded {
            loaded
        } else {
            let started = Instant::now();
            (build()?, started.elapsed())
        };
        cancel.check()?;
        let arrays = tables.arrays();
        if !cached
            && let Some((folder, path)) = self.folder().zip(path)
            && let Err(error) = store(folder, &path, &digest, time, &arrays, cancel)
        {
            cancel.check()?;
            (self.fault).get_or_init(|| Fault::new("the cache folder", folder, &error));
        }
        let preprocessing = Preprocessing {
            time,
            bytes: arrays.iter().map(|array| array.len() as u64).sum(),
            cached,
        };
        Ok((tables, preprocessing))
    }
}

fn lock_if_abandoned(file: &File) -> bool {
    let is_old = || Some(file.metadata().ok()?.modified().ok()?.elapsed().ok()? > LONGEST_WRITE);
    match file.try_lock_shared() {
        Ok(()) => true,
        Err(TryLockError::WouldBlock) => false,
        Err(TryLockError::Error(_)) => is_old() == Some(true),
    }
}

/// `None` unless both the name and the first bytes are a cache's.
fn describe(path: PathBuf) -> Option<CacheFile> {
    let name = path.file_name()?.to_str()?;
    let bytes = path.metadata().ok().filter(fs::Metadata::is_file)?.len();
    let mut build_time = None;
    if !name.starts_with(UNFINISHED) {
        let (_, digest) = name
            .rsplit_once('-')
            .filter(|(_, digest)| digest.len() == 32)?;
        u128::from_str_radix(digest, 16).ok()?;
        build_time = Some(file::build_time(&path)?);
    }
    Some(CacheFile {
        path,
        bytes,
        build_time,
    })
}

/// Writes the file, unless a quicker process has: that one may have its own file mapped.
fn store(
    folder: &Path,
    path: &Path,
    digest: &KeyDigest,
    time: Duration,
    arrays: &[&[u8]],
    cancel: &CancelToken,
) -> io::Result<()> {
    let is_there = || {
        let opened = Reader::open(path, digest, false, cancel);
        opened.and_then(|(reader, _)| reader.verify()).is_ok()
    };
    if is_there() {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    // Unlike a temporary file's, the usual permissions let colleagues share a cache.
    let unfinished = loop {
        let file = tempfile::Builder::new()
            .prefix(UNFINISHED)
            .make_in(folder, |path| File::create_new(path))?;
        // Before it is locked, another process may take it for abandoned. Some disks have no locks.
        if file.as_file().lock().is_err() || file.path().exists() {
            break file;
        }
    };
    file::write(unfinished.as_file(), digest, time, arrays, cancel)?;
    if let Err(refused) = unfinished.persist_noclobber(path)
        && !is_there()
    {
        cancel.check().map_err(io::Error::other)?;
        refused.file.persist(path)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests;
