//! An open list for small keys: a stack for each key, or for each pair of key and depth.

use halfway_graphs::{Cost, State};

use super::open_list::Queued;
use super::stacks::{Stack, Stacks};
use super::{Charge, Ledger};

pub(super) struct Buckets<S: State> {
    /// Row by row for each key, and within a row from the greatest depth down.
    stacks: Vec<Stack>,
    arena: Stacks<S>,
    /// A row has `1 << depth_bits` stacks.
    depth_bits: u32,
    /// No stack before this one holds anything.
    first: usize,
    len: usize,
    charge: Charge,
}

impl<S: State> Buckets<S> {
    pub fn new(depth_bits: u32, ledger: &Ledger) -> Self {
        Self {
            stacks: Vec::new(),
            arena: Stacks::new(ledger),
            depth_bits,
            first: usize::MAX,
            len: 0,
            charge: ledger.charge(),
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Depths from this one on share a stack.
    #[inline(always)]
    fn deepest(&self) -> usize {
        (1 << self.depth_bits) - 1
    }

    #[inline(always)]
    pub fn push(&mut self, key: Cost, g: Cost, state: S) {
        let column = self.deepest().saturating_sub(g as usize);
        let index = (key as usize) << self.depth_bits | column;
        if index >= self.stacks.len() {
            self.add_rows(index);
        }
        self.arena.push(&mut self.stacks[index], state);
        self.first = self.first.min(index);
        self.len += 1;
    }

    /// The least key. There must be one.
    #[inline(always)]
    pub fn least_key(&mut self) -> Cost {
        while self.stacks[self.first].is_empty() {
            // The stacks of a row with depths fill and empty all the time, and are few.
            if self.depth_bits == 0 {
                self.arena.retire(&mut self.stacks[self.first]);
            }
            self.first += 1;
        }
        (self.first >> self.depth_bits) as Cost
    }

    /// The newest of the deepest nodes of least key. There must be one.
    #[inline(always)]
    pub fn pop(&mut self) -> Queued<S> {
        let key = self.least_key();
        self.len -= 1;
        Queued {
            key,
            depth: (!self.first & self.deepest()) as u32,
            state: self.arena.pop(&mut self.stacks[self.first]),
        }
    }

    #[cold]
    fn add_rows(&mut self, index: usize) {
        self.stacks
            .resize((index | self.deepest() | 63) + 1, Stack::EMPTY);
        self.charge.set(self.stacks.capacity() * size_of::<Stack>());
    }
}
