//! Many stacks in one arena, with no allocation for a push and little room wasted.

use halfway_graphs::prefetch;

use crate::engine::memory::{MemoryAccount, MemoryCharge, Paged};

/// Slots in a chunk. The first is left unused, so that the position of a stack's top tells a full
/// chunk from an empty one.
const CHUNK: usize = 256;

/// How far ahead of its pops a search starts to fetch memory.
pub(crate) const LOOKAHEAD: usize = 8;

/// A handle to one stack of a [`Stacks`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stack {
    top: usize,
    len: usize,
}

impl Stack {
    /// Points at the end of the reserved chunk, so that the first push takes a new one.
    pub(crate) const EMPTY: Self = Self {
        top: CHUNK - 1,
        len: 0,
    };

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }
}

/// The arena. Each stack is a chain of chunks.
pub(crate) struct Stacks<T: Copy> {
    slots: Paged<T>,
    /// For a chunk in use, the last slot of the chunk below. For a free one, the next free one.
    links: Vec<usize>,
    /// The first free chunk, or 0.
    free: usize,
    charge: MemoryCharge,
}

impl<T: Copy + Default> Stacks<T> {
    pub(crate) fn new(account: &MemoryAccount) -> Self {
        Self {
            slots: Paged::new(account),
            links: vec![0],
            free: 0,
            charge: account.charge(),
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, stack: &mut Stack, item: T) {
        let mut top = stack.top;
        if top % CHUNK == CHUNK - 1 {
            top = self.take_chunk(top);
        }
        self.slots[top + 1] = item;
        stack.top = top + 1;
        stack.len += 1;
    }

    /// The newest item of a stack that is not empty.
    #[inline(always)]
    pub(crate) fn pop(&mut self, stack: &mut Stack) -> T {
        let mut top = stack.top;
        if top.is_multiple_of(CHUNK) {
            top = self.free_chunk(top / CHUNK);
            self.prefetch_chunk(self.links[top / CHUNK] / CHUNK);
        }
        stack.top = top - 1;
        stack.len -= 1;
        self.slots[top]
    }

    /// The item that [`LOOKAHEAD`] more pops would bring to the top, if there is one.
    #[inline(always)]
    pub(crate) fn upcoming(&self, stack: &Stack) -> Option<T> {
        if stack.len <= LOOKAHEAD {
            return None;
        }
        let in_chunk = stack.top % CHUNK;
        Some(if in_chunk > LOOKAHEAD {
            self.slots[stack.top - LOOKAHEAD]
        } else {
            self.slots[self.links[stack.top / CHUNK] - (LOOKAHEAD - in_chunk)]
        })
    }

    /// Drops a stack and all that it holds.
    #[inline]
    pub(crate) fn discard(&mut self, stack: Stack) {
        let mut top = stack.top;
        while top >= CHUNK {
            top = self.free_chunk(top / CHUNK);
        }
    }

    /// The chunks of a tall stack lie anywhere, so the processor cannot guess the next one.
    #[inline(never)]
    fn prefetch_chunk(&self, chunk: usize) {
        for slot in
            (chunk * CHUNK..(chunk + 1) * CHUNK).step_by((64 / size_of::<T>().max(1)).max(1))
        {
            prefetch(&raw const self.slots[slot]);
        }
    }

    #[inline(never)]
    fn take_chunk(&mut self, below: usize) -> usize {
        if self.free == 0 {
            self.free = self.links.len();
            self.links.push(0);
            self.slots.fill_to(self.links.len() * CHUNK, T::default());
            let links = self.links.len() * size_of::<usize>();
            self.charge.set(self.slots.len() * size_of::<T>() + links);
        }
        let chunk = self.free;
        self.free = std::mem::replace(&mut self.links[chunk], below);
        chunk * CHUNK
    }

    /// Returns the last slot of the chunk below.
    #[inline]
    fn free_chunk(&mut self, chunk: usize) -> usize {
        let next_free = std::mem::replace(&mut self.free, chunk);
        std::mem::replace(&mut self.links[chunk], next_free)
    }
}
