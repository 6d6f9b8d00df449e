//! Memory for searches that take microseconds, and touch a few hundred nodes of millions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use halfway_graphs::{Cost, INFINITE};

use crate::Limit;
use crate::engine::memory::{MemoryAccount, MemoryCharge, give_back_zeroed, take_zeroed};

/// For each numbered slot, the least cost so far and a word on how it was reached.
///
/// The array outlives the search, which wipes only the slots that it wrote to.
pub(super) struct Tree {
    /// Pairs of `INFINITE` less the cost, so that zero is unreached, and the word.
    words: Vec<u64>,
    written: Vec<u32>,
    charges: [MemoryCharge; 2],
}

impl Tree {
    pub fn new(slots: usize, account: &MemoryAccount) -> Result<Self, Limit> {
        let mut charges = [account.charge(), account.charge()];
        charges[0].request_pooled(16 * slots)?;
        Ok(Self {
            words: take_zeroed(2 * slots),
            written: Vec::new(),
            charges,
        })
    }

    #[inline(always)]
    pub fn cost(&self, slot: u32) -> Cost {
        INFINITE - self.words[2 * slot as usize]
    }

    #[inline(always)]
    pub fn parent(&self, slot: u32) -> u64 {
        self.words[2 * slot as usize + 1]
    }

    #[inline(always)]
    pub fn set(&mut self, slot: u32, cost: Cost, parent: u64) -> Result<(), Limit> {
        let words = &mut self.words.as_chunks_mut().0[slot as usize];
        self.charges[1].make_room(&mut self.written)?;
        // Written in any case and kept only if new, which spares a branch.
        let kept = self.written.len() + usize::from(words[0] == 0);
        self.written.push(slot);
        self.written.truncate(kept);
        *words = [INFINITE - cost, parent];
        Ok(())
    }

    /// The slots that have been reached.
    pub fn reached(&self) -> &[u32] {
        &self.written
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        for &slot in &self.written {
            self.words.as_chunks_mut().0[slot as usize] = [0, 0];
        }
        give_back_zeroed(std::mem::take(&mut self.words));
    }
}

/// Words by their keys. Among equal keys the lower word comes first.
pub(super) struct Queue {
    heap: BinaryHeap<Reverse<u128>>,
    charge: MemoryCharge,
}

impl Queue {
    pub fn new(account: &MemoryAccount) -> Self {
        Self {
            heap: BinaryHeap::new(),
            charge: account.charge(),
        }
    }

    /// `INFINITE` if it is empty.
    #[inline(always)]
    pub fn least_key(&self) -> Cost {
        (self.heap.peek()).map_or(INFINITE, |item| (item.0 >> 64) as Cost)
    }

    #[inline(always)]
    pub fn push(&mut self, key: Cost, word: u64) -> Result<(), Limit> {
        if self.heap.len() == self.heap.capacity() {
            self.grow()?;
        }
        self.heap
            .push(Reverse(u128::from(key) << 64 | u128::from(word)));
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<(Cost, u64)> {
        let Reverse(item) = self.heap.pop()?;
        Some(((item >> 64) as Cost, item as u64))
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Limit> {
        let more = self.heap.len().max(64);
        self.charge.request(16 * (self.heap.len() + more))?;
        self.heap.reserve_exact(more);
        Ok(())
    }
}
