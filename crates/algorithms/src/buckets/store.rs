//! Lists of states that only grow, in memory or on disk, for all of a search's threads.
//!
//! Nothing here returns an error, since it is called from the innermost loop. At a limit the
//! store raises the stop signal and drops what it cannot keep; [`Store::check`] then ends the search.

use std::sync::Mutex;

use halfway_graphs::State;

use super::arena::{Arena, BLOCK_BYTES};
use super::lock;
use super::scratch::{Extent, Scratch, ScratchFile};
use crate::Limit;
use crate::engine::{MemoryCharge, Meter, StopSignal};

/// What a list spends on knowing where a chunk is, at the worst moment of its growth.
const BYTES_PER_CHUNK: usize = 96;

/// At most a block of states.
pub(crate) enum Chunk<'a, S> {
    /// The first so many of a block.
    Block(&'a mut [S], usize),
    /// Too few to be worth a block.
    Small(Box<[S]>),
    Spilled(Extent),
}

impl<S> Chunk<'_, S> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Block(_, len) => *len,
            Self::Small(states) => states.len(),
            Self::Spilled(extent) => extent.len(),
        }
    }
}

/// States in no particular order.
pub(super) type List<'a, S> = Vec<Chunk<'a, S>>;

pub(super) fn length<S>(list: &List<'_, S>) -> u64 {
    list.iter().map(|chunk| chunk.len() as u64).sum()
}

/// How soon a list will be read, which decides how soon it spills.
#[derive(Clone, Copy)]
pub(crate) enum Lifetime {
    /// A bucket. Most are never read again.
    Long,
    /// A part of the bucket that is being closed.
    Short,
}

struct Memory<'a, S> {
    free_blocks: Vec<&'a mut [S]>,
    /// With the free blocks.
    held: usize,
    charge: MemoryCharge,
}

pub(crate) struct Store<'a, S> {
    arena: &'a Arena<S>,
    memory: Mutex<Memory<'a, S>>,
    file: Option<ScratchFile<'a, S>>,
    /// The memory that the search could have had when it began.
    capacity: usize,
    threads: usize,
    pub stop: StopSignal,
}

impl<'a, S: State> Store<'a, S> {
    pub(crate) fn new(
        arena: &'a Arena<S>,
        scratch: Option<&'a Scratch>,
        threads: usize,
        meter: &mut Meter<'_, S>,
    ) -> Self {
        let (charge, stop) = (meter.account().charge(), meter.stop_signal());
        Self {
            arena,
            file: scratch.map(|scratch| ScratchFile::new(scratch, &stop, meter.account().budget())),
            capacity: charge.room(),
            memory: Mutex::new(Memory {
                free_blocks: Vec::new(),
                held: 0,
                charge,
            }),
            threads,
            stop,
        }
    }

    /// Whether the search may go on.
    pub(crate) fn check(&self) -> Result<(), Limit> {
        self.stop.check_with_clock()
    }

    /// Into how many lists a thread may write at once, as a power of two.
    pub(crate) fn most_split_bits(&self) -> u32 {
        let blocks = self.capacity / 8 / self.threads / BLOCK_BYTES;
        blocks.clamp(4, 512).ilog2()
    }

    /// Charges memory that is about to be allocated, and says whether it may be.
    pub(crate) fn hold(&self, bytes: usize) -> bool {
        let memory = &mut *lock(&self.memory);
        let granted = memory.charge.request_pooled(memory.held + bytes);
        if granted.is_ok() {
            memory.held += bytes;
        }
        granted.is_ok()
    }

    pub(crate) fn uncharge(&self, bytes: usize) {
        let memory = &mut *lock(&self.memory);
        memory.held = memory.held.saturating_sub(bytes);
        memory.charge.set(memory.held);
    }

    /// The states of a chunk, which are read into `buffer` if they are on disk.
    pub(crate) fn read<'c>(&self, chunk: &'c Chunk<'a, S>, buffer: &'c mut Vec<S>) -> &'c [S] {
        match chunk {
            Chunk::Block(block, len) => &block[..*len],
            Chunk::Small(states) => states,
            Chunk::Spilled(extent) => {
                if let Some(Err(limit)) = self.file.as_ref().map(|file| file.read(extent, buffer)) {
                    self.stop.raise(limit);
                }
                buffer
            }
        }
    }

    pub(crate) fn release(&self, chunk: Chunk<'a, S>) {
        let mut bytes = BYTES_PER_CHUNK;
        match (chunk, &self.file) {
            (Chunk::Block(block, _), _) => self.give_back(block),
            (Chunk::Small(states), _) => bytes += size_of_val(&*states),
            (Chunk::Spilled(extent), Some(file)) => file.release(extent),
            (Chunk::Spilled(_), None) => {}
        }
        self.uncharge(bytes);
    }

    /// A block, or an empty one if memory has run out.
    fn take_block(&self) -> &'a mut [S] {
        let free = lock(&self.memory).free_blocks.pop();
        free.or_else(|| self.hold(BLOCK_BYTES).then(|| self.arena.cut()))
            .unwrap_or_default()
    }

    fn give_back(&self, block: &'a mut [S]) {
        if !block.is_empty() {
            lock(&self.memory).free_blocks.push(block);
        }
    }

    /// Whether a chunk should go to disk. Some memory is kept for the threads' own blocks and
    /// tables, and buckets leave more for the parts, which are read again at once.
    fn is_short_of_memory(&self, lifetime: Lifetime, is_small: bool) -> bool {
        let for_threads = (self.capacity / 4).min(self.threads * (32 << 20));
        let for_parts = (self.capacity / 2).min(1 << 30).max(for_threads);
        let memory = lock(&self.memory);
        let (room, free) = (memory.charge.room(), memory.free_blocks.len() * BLOCK_BYTES);
        // A free block cannot hold a small chunk.
        match lifetime {
            Lifetime::Long => {
                room.saturating_add(free) < for_parts || is_small && room < for_threads
            }
            Lifetime::Short if is_small => room < for_threads / 2,
            Lifetime::Short => room.saturating_add(free) < for_threads,
        }
    }

    /// Makes a chunk of the first `len` states of `block`. If it takes the block itself, it leaves
    /// an empty one.
    #[expect(clippy::mut_mut, reason = "the reference itself is replaced")]
    fn seal(
        &self,
        block: &mut &'a mut [S],
        len: usize,
        lifetime: Lifetime,
    ) -> Option<Chunk<'a, S>> {
        let (states, is_small) = (&block[..len], len < block.len() / 2);
        let file = self.file.as_ref();
        let (bytes, chunk) = match file.filter(|_| self.is_short_of_memory(lifetime, is_small)) {
            Some(file) => {
                let extent = file
                    .write(states)
                    .map_err(|limit| self.stop.raise(limit))
                    .ok()?;
                (0, Chunk::Spilled(extent))
            }
            None if is_small => (size_of_val(states), Chunk::Small(states.into())),
            None => (0, Chunk::Block(std::mem::take(block), len)),
        };
        self.hold(bytes + BYTES_PER_CHUNK).then_some(chunk)
    }
}

/// One thread's end of a list.
pub(crate) struct Writer<'a, S> {
    block: &'a mut [S],
    len: usize,
    list: List<'a, S>,
    lifetime: Lifetime,
}

impl<'a, S: State> Writer<'a, S> {
    pub(crate) fn new(lifetime: Lifetime) -> Self {
        Self {
            block: &mut [],
            len: 0,
            list: List::new(),
            lifetime,
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, state: S, store: &Store<'a, S>) {
        match self.block.get_mut(self.len) {
            Some(slot) => {
                *slot = state;
                self.len += 1;
            }
            None => self.extend(&[state], store),
        }
    }

    #[inline(never)]
    pub(crate) fn extend(&mut self, mut states: &[S], store: &Store<'a, S>) {
        while !states.is_empty() {
            if self.len == self.block.len() {
                self.seal(store);
                if self.block.is_empty() {
                    self.block = store.take_block();
                }
            }
            let (now, later) = states.split_at(states.len().min(self.block.len() - self.len));
            if now.is_empty() {
                return;
            }
            self.block[self.len..][..now.len()].copy_from_slice(now);
            self.len += now.len();
            states = later;
        }
    }

    /// All that has been written since the last call.
    pub(crate) fn take(&mut self, store: &Store<'a, S>) -> List<'a, S> {
        self.seal(store);
        store.give_back(std::mem::take(&mut self.block));
        std::mem::take(&mut self.list)
    }

    fn seal(&mut self, store: &Store<'a, S>) {
        let len = std::mem::take(&mut self.len);
        if len > 0 {
            self.list
                .extend(store.seal(&mut self.block, len, self.lifetime));
        }
    }
}
