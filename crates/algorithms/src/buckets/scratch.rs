//! The file to which a search spills.
//!
//! It has no name from the moment that it is made, so the system frees its space when the search
//! ends or the process dies, however that happens.

use std::fs::File;
use std::io;
use std::marker::PhantomData;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use halfway_graphs::{Fault, MemoryBudget, Reservation, State};

use super::lock;
use crate::Limit;
use crate::engine::StopSignal;

/// The least room that a run of states takes in the file.
const SMALLEST_EXTENT: usize = 512;

/// Where a bucket search may spill once its memory is used up, and how much.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scratch {
    folder: PathBuf,
    bytes: u64,
}

impl Scratch {
    /// At most `bytes`, in a file without a name in `folder`, which must exist.
    pub fn new(folder: impl Into<PathBuf>, bytes: u64) -> Self {
        Self {
            folder: folder.into(),
            bytes,
        }
    }

    /// Whether the files of `folder` are kept in memory, as on Linux's tmpfs. What a search spills
    /// there is taken from [`Limits::budget`](crate::Limits::budget).
    pub fn is_in_memory(folder: &Path) -> bool {
        #[cfg(target_os = "linux")]
        let kind = rustix::fs::statfs(folder).map(|about| about.f_type as u32);
        #[cfg(not(target_os = "linux"))]
        let kind = folder.metadata().map(|_| 0_u32);
        // The numbers of tmpfs and ramfs.
        matches!(kind, Ok(0x0102_1994 | 0x8584_58f6))
    }
}

/// Some states in the file.
pub(crate) struct Extent {
    offset: u64,
    len: usize,
}

impl Extent {
    pub(crate) fn len(&self) -> usize {
        self.len
    }
}

/// The file's room comes in powers of two, and is used again.
#[derive(Default)]
struct Room {
    end: u64,
    /// The offsets of free extents, by the logarithm of their size.
    free: [Vec<u64>; 16],
    /// What the file takes of the budget, if it is kept in memory.
    memory: Option<Reservation>,
}

pub(super) struct ScratchFile<'a, S> {
    scratch: &'a Scratch,
    file: OnceLock<Result<File, Limit>>,
    room: Mutex<Room>,
    stop: StopSignal,
    states: PhantomData<S>,
}

impl<'a, S: State> ScratchFile<'a, S> {
    /// The file is made when it is first written.
    pub(super) fn new(
        scratch: &'a Scratch,
        stop: &StopSignal,
        budget: Option<&MemoryBudget>,
    ) -> Self {
        let budget = budget.filter(|_| Scratch::is_in_memory(&scratch.folder));
        let memory = budget.and_then(|budget| budget.reserve("the scratch file", 0).ok());
        Self {
            scratch,
            file: OnceLock::new(),
            room: Mutex::new(Room {
                memory,
                ..Room::default()
            }),
            stop: stop.clone(),
            states: PhantomData,
        }
    }

    /// Writes at most a block of states.
    pub(super) fn write(&self, states: &[S]) -> Result<Extent, Limit> {
        let (file, len) = (self.file()?, states.len());
        let offset = self.allot(Self::size_class(len))?;
        raw::write(file, offset, states).map_err(|error| self.fail(&error))?;
        Ok(Extent { offset, len })
    }

    /// Replaces the contents of `states` with those of an extent that this file gave out.
    pub(super) fn read(&self, extent: &Extent, states: &mut Vec<S>) -> Result<(), Limit> {
        raw::read(self.file()?, extent.offset, extent.len, states)
            .map_err(|error| self.fail(&error))
    }

    #[expect(clippy::needless_pass_by_value, reason = "it must not be read again")]
    pub(super) fn release(&self, extent: Extent) {
        lock(&self.room).free[Self::size_class(extent.len)].push(extent.offset);
    }

    /// Ends the search with a fault, for which the limit that is returned only stands in.
    fn fail(&self, error: &io::Error) -> Limit {
        let folder = &self.scratch.folder;
        self.stop
            .fail(Fault::new("the scratch folder", folder, error));
        Limit::Disk
    }

    fn size_class(len: usize) -> usize {
        let bytes = (len * size_of::<S>()).max(SMALLEST_EXTENT);
        bytes.next_power_of_two().ilog2() as usize
    }

    fn allot(&self, class: usize) -> Result<u64, Limit> {
        let mut room = lock(&self.room);
        if let Some(offset) = room.free[class].pop() {
            return Ok(offset);
        }
        let offset = room.end;
        if offset + (1 << class) > self.scratch.bytes {
            return Err(Limit::Disk);
        }
        if let Some(Err(_)) =
            (room.memory.as_mut()).map(|memory| memory.resize(offset + (1 << class)))
        {
            let cause =
                "it is kept in memory, and the memory budget is used up; name one on a disk";
            return Err(self.fail(&io::Error::new(io::ErrorKind::StorageFull, cause)));
        }
        room.end += 1 << class;
        Ok(offset)
    }

    fn file(&self) -> Result<&File, Limit> {
        let make =
            || tempfile::tempfile_in(&self.scratch.folder).map_err(|error| self.fail(&error));
        self.file.get_or_init(make).as_ref().map_err(|&limit| limit)
    }
}

/// A state may have padding, so it cannot be shown to `std::io` as bytes.
#[cfg(unix)]
#[expect(unsafe_code, reason = "states go to the system and back as they are")]
mod raw {
    use std::fs::File;
    use std::io::{Error, ErrorKind, Result};
    use std::os::fd::AsRawFd;

    /// Calls `transfer` with the number of bytes done, until all `bytes` are.
    fn repeat(bytes: usize, transfer: impl Fn(usize) -> isize) -> Result<()> {
        let mut done = 0;
        while done < bytes {
            match usize::try_from(transfer(done)).map_err(|_| Error::last_os_error()) {
                Ok(0) => return Err(ErrorKind::UnexpectedEof.into()),
                Ok(more) => done += more,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn position(offset: u64, bytes: usize) -> Result<libc::off_t> {
        let end = libc::off_t::try_from(offset + bytes as u64);
        Ok(end.map_err(|_| ErrorKind::FileTooLarge)? - bytes as libc::off_t)
    }

    pub(super) fn write<S: Copy>(file: &File, offset: u64, states: &[S]) -> Result<()> {
        let (start, bytes) = (states.as_ptr(), size_of_val(states));
        let offset = position(offset, bytes)?;
        // SAFETY: the range lies within `states`.
        repeat(bytes, |done| unsafe {
            let (from, at) = (start.byte_add(done).cast(), offset + done as libc::off_t);
            libc::pwrite(file.as_raw_fd(), from, bytes - done, at)
        })
    }

    /// The file must hold `len` states at `offset`, as `write` put them there.
    pub(super) fn read<S: Copy>(
        file: &File,
        offset: u64,
        len: usize,
        states: &mut Vec<S>,
    ) -> Result<()> {
        states.clear();
        states.reserve(len);
        let (start, bytes) = (states.as_mut_ptr(), len * size_of::<S>());
        let offset = position(offset, bytes)?;
        // SAFETY: the range lies within the vector's room.
        repeat(bytes, |done| unsafe {
            let (to, at) = (start.byte_add(done).cast(), offset + done as libc::off_t);
            libc::pread(file.as_raw_fd(), to, bytes - done, at)
        })?;
        // SAFETY: these are copies of states that this process wrote to a file that only it holds.
        unsafe { states.set_len(len) };
        Ok(())
    }
}

#[cfg(not(unix))]
mod raw {
    use std::fs::File;
    use std::io::{ErrorKind, Result};

    pub(super) fn write<S>(_: &File, _: u64, _: &[S]) -> Result<()> {
        Err(ErrorKind::Unsupported.into())
    }

    pub(super) fn read<S>(_: &File, _: u64, _: usize, _: &mut Vec<S>) -> Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}

#[cfg(all(test, unix))]
mod tests {
    use halfway_graphs::CancelToken;

    use super::*;

    #[test]
    fn states_with_padding_come_back_as_they_were_written() {
        let folder = tempfile::tempdir().unwrap();
        let scratch = Scratch::new(folder.path(), 1 << 20);
        let file = ScratchFile::new(
            &scratch,
            &StopSignal::new(None, &CancelToken::default()),
            None,
        );
        let lists =
            [1, 100, 3000].map(|len| (0..len).map(|n: u32| (n, n as u8)).collect::<Vec<_>>());
        let extents = lists.each_ref().map(|states| file.write(states).unwrap());
        let mut read = Vec::new();
        for (extent, states) in extents.iter().zip(&lists) {
            file.read(extent, &mut read).unwrap();
            assert_eq!(&read, states);
        }
    }
}
