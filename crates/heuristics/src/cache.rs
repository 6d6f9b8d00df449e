//! Keeping costly tables on disk from one run to the next.
//!
//! A file is named after a digest of everything that determines its tables. It holds a header with
//! the format's version, that digest and the time the build took; then each array with its length;
//! then a checksum of it all. It is written under another name and renamed, so processes can share
//! a folder. Whatever goes wrong with a file, the tables are simply built again.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use bytemuck::Pod;
use memmap2::{Mmap, MmapOptions};
use sha2::{Digest, Sha256};

/// Written in the machine's byte order, as the tables are, so that it also tells the orders apart.
const FORMAT: u64 = u64::from_be_bytes(*b"halfway1");

/// Begins the name of a file that is still being written.
const UNFINISHED: &str = ".unfinished-tables-";

/// A folder in which preprocessing is kept. Deleting it, or any file in it, is always safe.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cache {
    folder: Option<PathBuf>,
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

/// Everything that determines some tables.
pub(crate) struct Key {
    kind: &'static str,
    digest: Sha256,
}

impl Key {
    /// `kind` begins the file's name. Raise `revision` whenever the tables' meaning changes.
    pub(crate) fn new(kind: &'static str, revision: u64) -> Self {
        let digest = Sha256::new_with_prefix(kind);
        Self { kind, digest }.with(&[revision])
    }

    /// Adds a list of numbers, and its length.
    #[must_use]
    pub(crate) fn with<T: Pod>(mut self, numbers: &[T]) -> Self {
        self.digest.update((numbers.len() as u64).to_le_bytes());
        self.digest.update(bytemuck::cast_slice::<T, u8>(numbers));
        self
    }
}

/// Tables that consist of arrays of plain numbers.
pub(crate) trait Tables: Sized {
    /// The arrays, in the order in which [`read`](Self::read) takes them.
    fn arrays(&self) -> Vec<&[u8]>;

    /// The checksum is only tested afterwards, so this must not trust the numbers.
    fn read(file: &mut Reader) -> io::Result<Self>;
}

impl<T: Pod> Tables for Vec<T> {
    fn arrays(&self) -> Vec<&[u8]> {
        vec![bytemuck::cast_slice(self)]
    }

    fn read(file: &mut Reader) -> io::Result<Self> {
        file.array()
    }
}

/// Bytes that are read in place: to turn a vector into these would copy it.
impl Tables for Arc<[u8]> {
    fn arrays(&self) -> Vec<&[u8]> {
        vec![self]
    }

    fn read(file: &mut Reader) -> io::Result<Self> {
        let mut array: Self = std::iter::repeat_n(0, file.length()? as usize).collect();
        file.fill(Arc::make_mut(&mut array))?;
        Ok(array)
    }
}

/// Bytes that stay in their file, so that all processes of a machine share one copy.
impl Tables for Mmap {
    fn arrays(&self) -> Vec<&[u8]> {
        vec![self]
    }

    fn read(file: &mut Reader) -> io::Result<Self> {
        file.mapped()
    }
}

impl Cache {
    /// Keeps nothing.
    pub const fn none() -> Self {
        Self { folder: None }
    }

    /// Keeps its files in `folder`, which is made when the first is written.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: Some(folder.into()),
        }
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
        let entries = match self.folder().map(std::fs::read_dir) {
            Some(Err(error)) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            entries => entries.into_iter().flatten().flatten(),
        };
        let mut files: Vec<_> = entries
            .filter_map(|entry| describe(entry.ok()?.path()))
            .collect();
        files.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(files)
    }

    /// The tables of `key`: from their file if it is sound, and else from `build`.
    pub(crate) fn load_or_build<T: Tables>(
        &self,
        key: Key,
        build: impl FnOnce() -> T,
    ) -> (T, Preprocessing) {
        let Ok(built) = self.try_load_or_build::<T, Infallible>(key, || Ok(build()));
        built
    }

    /// The same, for a build that can fail.
    pub(crate) fn try_load_or_build<T: Tables, E>(
        &self,
        key: Key,
        build: impl FnOnce() -> Result<T, E>,
    ) -> Result<(T, Preprocessing), E> {
        let digest: [u8; 32] = key.digest.finalize().into();
        let name = u128::from_be_bytes(bytemuck::pod_read_unaligned(&digest[..16]));
        let folder = self.folder.as_ref();
        let path = folder.map(|folder| folder.join(format!("{}-{name:032x}", key.kind)));

        let loaded = path.as_ref().and_then(|path| load::<T>(path, &digest).ok());
        let cached = loaded.is_some();
        let (tables, time) = if let Some(loaded) = loaded {
            loaded
        } else {
            let started = Instant::now();
            (build()?, started.elapsed())
        };
        let arrays = tables.arrays();
        if !cached && let Some(path) = &path {
            // A cache that cannot be written only costs time.
            let _ = store(path, &digest, time, &arrays);
        }
        let preprocessing = Preprocessing {
            time,
            bytes: arrays.iter().map(|array| array.len() as u64).sum(),
            cached,
        };
        Ok((tables, preprocessing))
    }
}

/// A cache file that is being read.
pub(crate) struct Reader {
    file: io::Take<File>,
    checksum: crc32fast::Hasher,
}

impl Reader {
    /// The next array.
    pub(crate) fn array<T: Pod>(&mut self) -> io::Result<Vec<T>> {
        let bytes = self.length()?;
        require(bytes.is_multiple_of(size_of::<T>() as u64))?;
        let mut array = vec![T::zeroed(); bytes as usize / size_of::<T>()];
        self.fill(bytemuck::cast_slice_mut(&mut array))?;
        Ok(array)
    }

    /// The next array, mapped into memory.
    #[expect(
        unsafe_code,
        reason = "a mapping is only sound while its file does not change"
    )]
    fn mapped(&mut self) -> io::Result<Mmap> {
        let bytes = self.length()?;
        self.file.set_limit(self.file.limit() - bytes);
        let file = self.file.get_mut();
        let mut range = MmapOptions::new();
        range.offset(file.stream_position()?).len(bytes as usize);
        file.seek_relative(bytes as i64)?;
        // SAFETY: a cache file is never written once it has its name. It is only replaced or
        // deleted, which leaves a mapping as it was.
        let array = unsafe { range.map(&*file)? };
        #[cfg(target_os = "linux")]
        let _ = array.advise(memmap2::Advice::HugePage);
        self.checksum.update(&array);
        Ok(array)
    }

    /// The bytes in the next array. A damaged length cannot ask for more than the file has.
    fn length(&mut self) -> io::Result<u64> {
        let bytes = self.value()?;
        require(bytes <= self.file.limit()).map(|()| bytes)
    }

    fn value<T: Pod>(&mut self) -> io::Result<T> {
        let mut value = T::zeroed();
        self.fill(bytemuck::bytes_of_mut(&mut value))?;
        Ok(value)
    }

    fn fill(&mut self, bytes: &mut [u8]) -> io::Result<()> {
        self.file.read_exact(bytes)?;
        self.checksum.update(bytes);
        Ok(())
    }
}

fn require(is_sound: bool) -> io::Result<()> {
    is_sound
        .then_some(())
        .ok_or_else(|| io::ErrorKind::InvalidData.into())
}

fn load<T: Tables>(path: &Path, digest: &[u8; 32]) -> io::Result<(T, Duration)> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    let mut reader = Reader {
        file: file.take(length),
        checksum: crc32fast::Hasher::new(),
    };
    require(reader.value::<u64>()? == FORMAT && reader.value::<[u8; 32]>()? == *digest)?;
    let time = Duration::from_nanos(reader.value()?);
    let tables = T::read(&mut reader)?;
    let checksum = reader.checksum.clone().finalize();
    require(reader.value::<u32>()? == checksum && reader.file.limit() == 0)?;
    Ok((tables, time))
}

/// `None` unless both the name and the first bytes are a cache's.
fn describe(path: PathBuf) -> Option<CacheFile> {
    let name = path.file_name()?.to_str()?;
    let bytes = path
        .metadata()
        .ok()
        .filter(std::fs::Metadata::is_file)?
        .len();
    let mut build_time = None;
    if !name.starts_with(UNFINISHED) {
        let (_, digest) = name
            .rsplit_once('-')
            .filter(|(_, digest)| digest.len() == 32)?;
        u128::from_str_radix(digest, 16).ok()?;
        let (mut file, mut header) = (File::open(&path).ok()?, [0_u64; 6]);
        file.read_exact(bytemuck::bytes_of_mut(&mut header)).ok()?;
        let [FORMAT, .., nanoseconds] = header else {
            return None;
        };
        build_time = Some(Duration::from_nanos(nanoseconds));
    }
    Some(CacheFile {
        path,
        bytes,
        build_time,
    })
}

fn store(path: &Path, digest: &[u8; 32], time: Duration, arrays: &[&[u8]]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    std::fs::create_dir_all(folder)?;
    // Unlike a temporary file's, the usual permissions let colleagues share a cache.
    let mut file = tempfile::Builder::new()
        .prefix(UNFINISHED)
        .make_in(folder, |path| File::create_new(path))?;
    let mut checksum = crc32fast::Hasher::new();
    let mut write = |bytes: &[u8]| {
        checksum.update(bytes);
        file.write_all(bytes)
    };
    write(&FORMAT.to_ne_bytes())?;
    write(digest)?;
    write(&(time.as_nanos() as u64).to_ne_bytes())?;
    for array in arrays {
        write(&(array.len() as u64).to_ne_bytes())?;
        write(array)?;
    }
    file.write_all(&checksum.finalize().to_ne_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn squares(cache: &Cache, count: u32) -> Preprocessing {
        let build = || (0..count).map(|n| n * n).collect::<Vec<_>>();
        let (table, report) = cache.load_or_build(Key::new("squares", 1).with(&[count]), build);
        assert_eq!(table, build());
        report
    }

    #[test]
    fn a_second_call_reads_the_file_and_reports_the_first_build() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::in_folder(folder.path().join("not yet there"));
        let (first, second) = (squares(&cache, 5), squares(&cache, 5));
        assert_eq!((first.cached, second.cached), (false, true));
        assert_eq!((second.time, second.bytes), (first.time, 20));
        assert!(!squares(&cache, 6).cached);
    }

    #[test]
    fn a_file_that_is_damaged_anywhere_is_rebuilt() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::in_folder(folder.path());
        squares(&cache, 3);
        let path = folder
            .path()
            .read_dir()
            .unwrap()
            .next()
            .unwrap()
            .unwrap()
            .path();
        let sound = std::fs::read(&path).unwrap();
        for place in 0..sound.len() {
            let mut flipped = sound.clone();
            flipped[place] ^= 0x40;
            for damaged in [
                flipped,
                sound[..place].to_vec(),
                [&sound[..], &[0]].concat(),
            ] {
                std::fs::write(&path, damaged).unwrap();
                assert!(!squares(&cache, 3).cached);
                assert!(squares(&cache, 3).cached);
            }
        }
    }

    #[test]
    fn a_folder_that_cannot_be_made_only_costs_time() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let cache = Cache::in_folder(file.path().join("below a file"));
        assert!(!squares(&cache, 3).cached);
        assert!(!squares(&cache, 3).cached);
    }
}
