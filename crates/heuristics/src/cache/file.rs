//! The format of a cache file.
//!
//! It holds a header with the format's version, the digest of its key and the time that the build
//! took; then each array with its length; then a checksum of it all.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use bytemuck::Pod;
use halfway_graphs::CancelToken;
use memmap2::{Mmap, MmapMut, MmapOptions};

/// Written in the machine's byte order, as the tables are, so that it also tells the orders apart.
const FORMAT: u64 = u64::from_be_bytes(*b"halfway1");

/// So many bytes are read or written between two looks at the cancel token.
const CHUNK_BYTES: usize = 4 << 20;

pub(super) type KeyDigest = [u8; 32];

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

/// Bytes in huge pages, or in their file if the cache maps its tables.
impl Tables for Mmap {
    fn arrays(&self) -> Vec<&[u8]> {
        vec![self]
    }

    fn read(file: &mut Reader) -> io::Result<Self> {
        if file.maps {
            return file.mapped();
        }
        let mut array = huge_array(file.length()? as usize)?;
        file.fill(&mut array)?;
        array.make_read_only()
    }
}

/// Zeros, in huge pages where the system has them.
pub(crate) fn huge_array(bytes: usize) -> io::Result<MmapMut> {
    let array = MmapMut::map_anon(bytes)?;
    #[cfg(target_os = "linux")]
    let _ = array.advise(memmap2::Advice::HugePage);
    Ok(array)
}

/// A cache file that is being read.
pub(crate) struct Reader {
    file: io::Take<File>,
    checksum: crc32fast::Hasher,
    maps: bool,
    cancel: CancelToken,
}

impl Reader {
    /// Opens the file of `digest`, and gives the time of its build.
    pub(super) fn open(
        path: &Path,
        digest: &KeyDigest,
        maps: bool,
        cancel: &CancelToken,
    ) -> io::Result<(Self, Duration)> {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        let mut reader = Self {
            file: file.take(length),
            checksum: crc32fast::Hasher::new(),
            maps,
            cancel: cancel.clone(),
        };
        require(reader.value::<u64>()? == FORMAT && reader.value::<KeyDigest>()? == *digest)?;
        let time = Duration::from_nanos(reader.value()?);
        Ok((reader, time))
    }

    /// Tests the checksum, once all arrays have been read.
    pub(super) fn finish(mut self) -> io::Result<()> {
        let checksum = self.checksum.clone().finalize();
        require(self.value::<u32>()? == checksum && self.file.limit() == 0)
    }

    /// Tests the checksum, and keeps nothing.
    pub(super) fn verify(mut self) -> io::Result<()> {
        let mut buffer = vec![0; 64 << 10];
        while let left @ 1.. = self.file.limit().saturating_sub(size_of::<u32>() as u64) {
            let bytes = left.min(buffer.len() as u64) as usize;
            self.fill(&mut buffer[..bytes])?;
        }
        self.finish()
    }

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
        // SAFETY: a cache file is never written once it has its name. Only a damaged one is
        // replaced. Whoever asks for mappings deals with the signal that a truncation would raise.
        let array = unsafe { range.map(&*file)? };
        #[cfg(target_os = "linux")]
        let _ = array.advise(memmap2::Advice::HugePage);
        for chunk in array.chunks(CHUNK_BYTES) {
            self.cancel.check().map_err(io::Error::other)?;
            self.checksum.update(chunk);
        }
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
        for chunk in bytes.chunks_mut(CHUNK_BYTES) {
            self.cancel.check().map_err(io::Error::other)?;
            self.file.read_exact(chunk)?;
            self.checksum.update(chunk);
        }
        Ok(())
    }
}

fn require(is_sound: bool) -> io::Result<()> {
    is_sound
        .then_some(())
        .ok_or_else(|| io::ErrorKind::InvalidData.into())
}

/// The time in a file's header, if that is the header of a cache file.
pub(super) fn build_time(path: &Path) -> Option<Duration> {
    let (mut file, mut header) = (File::open(path).ok()?, [0_u64; 6]);
    file.read_exact(bytemuck::bytes_of_mut(&mut header)).ok()?;
    let [format, .., nanoseconds] = header;
    (format == FORMAT).then(|| Duration::from_nanos(nanoseconds))
}

pub(super) fn write(
    mut file: &File,
    digest: &KeyDigest,
    time: Duration,
    arrays: &[&[u8]],
    cancel: &CancelToken,
) -> io::Result<()> {
    let mut checksum = crc32fast::Hasher::new();
    let mut write = |bytes: &[u8]| {
        bytes.chunks(CHUNK_BYTES).try_for_each(|chunk| {
            cancel.check().map_err(io::Error::other)?;
            checksum.update(chunk);
            file.write_all(chunk)
        })
    };
    write(&FORMAT.to_ne_bytes())?;
    write(digest)?;
    write(&(time.as_nanos() as u64).to_ne_bytes())?;
    for array in arrays {
        write(&(array.len() as u64).to_ne_bytes())?;
        write(array)?;
    }
    // No `sync_all`, which could not be cancelled: the checksum finds what a power cut has lost.
    file.write_all(&checksum.finalize().to_ne_bytes())
}
