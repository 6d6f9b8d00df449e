//! A bucket queue for a few huge buckets: a stack for each pair of key and depth.

use halfway_graphs::{Cost, State};

use super::item::{DEEPEST_LAYER, DEPTH_BITS, Queued};
use super::stacks::{Stack, Stacks};
use crate::engine::memory::{MemoryAccount, MemoryCharge};

/// Depths from this one on share a stack.
const DEEPEST: usize = DEEPEST_LAYER as usize;

pub(super) struct BucketQueue<S: State> {
    /// Row by row for each key, and within a row from the greatest depth down.
    stacks: Vec<Stack>,
    /// A bit for each stack that may hold something. Most never do.
    in_use: Vec<u64>,
    arena: Stacks<S>,
    /// No stack before this one holds anything.
    first: usize,
    len: usize,
    charge: MemoryCharge,
}

impl<S: State> BucketQueue<S> {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            stacks: Vec::new(),
            in_use: Vec::new(),
            arena: Stacks::new(account),
            first: usize::MAX,
            len: 0,
            charge: account.charge(),
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn push(&mut self, key: Cost, g: Cost, state: S) {
        let column = DEEPEST.saturating_sub(g as usize);
        let index = (key as usize) << DEPTH_BITS | column;
        if index >= self.stacks.len() {
            self.add_rows(index);
        }
        let stack = &mut self.stacks[index];
        if stack.is_empty() {
            self.in_use[index / 64] |= 1 << (index % 64);
            self.first = self.first.min(index);
        }
        self.arena.push(stack, state);
        self.len += 1;
    }

    /// The least key. There must be one.
    #[inline(always)]
    pub(super) fn least_key(&mut self) -> Cost {
        if self.stacks[self.first].is_empty() {
            self.skip_empty_stacks();
        }
        (self.first >> DEPTH_BITS) as Cost
    }

    #[inline(never)]
    fn skip_empty_stacks(&mut self) {
        let mut word = self.first / 64;
        while self.stacks[self.first].is_empty() {
            self.in_use[word] &= !(1 << (self.first % 64));
            while self.in_use[word] == 0 {
                word += 1;
            }
            self.first = 64 * word + self.in_use[word].trailing_zeros() as usize;
        }
    }

    /// The newest of the deepest nodes of least key. There must be one.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Queued<S> {
        let key = self.least_key();
        self.len -= 1;
        Queued {
            key,
            depth: self.first_depth(),
            state: self.arena.pop(&mut self.stacks[self.first]),
        }
    }

    /// Pops up to `most` nodes, as long as they have `key`.
    #[inline(always)]
    pub(super) fn pop_up_to(
        &mut self,
        mut most: usize,
        key: Cost,
        mut receive: impl FnMut(Queued<S>),
    ) {
        while most > 0 && self.len > 0 && self.least_key() == key {
            let (depth, stack) = (self.first_depth(), &mut self.stacks[self.first]);
            let taken = most.min(stack.len());
            for _ in 0..taken {
                let state = self.arena.pop(stack);
                receive(Queued { key, depth, state });
            }
            self.len -= taken;
            most -= taken;
        }
    }

    #[inline(always)]
    fn first_depth(&self) -> u32 {
        (!self.first & DEEPEST) as u32
    }

    /// A state that is due a few pops after the last, to fetch its memory early.
    #[inline(always)]
    pub(super) fn upcoming(&self) -> Option<S> {
        self.arena.upcoming(self.stacks.get(self.first)?)
    }

    #[cold]
    fn add_rows(&mut self, index: usize) {
        self.stacks.resize((index | DEEPEST) + 1, Stack::EMPTY);
        self.in_use.resize(self.stacks.len() / 64, 0);
        self.charge.set(self.stacks.capacity() * size_of::<Stack>());
    }
}
