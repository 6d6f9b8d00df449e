//! Labels and a queue for searches that take microseconds, and touch a few hundred nodes of millions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bytemuck::{cast_slice, cast_slice_mut};
use halfway_graphs::{Cost, INFINITE};

use crate::Limit;
use crate::engine::memory::{MemoryAccount, MemoryCharge};

/// Most searches reach no more.
pub(super) const USUAL_NODES: usize = 448;

/// For each numbered slot, the least cost so far and a word on how it was reached.
///
/// The array of slots outlives the search, which wipes only those that it wrote to. It holds just
/// the numbers of their entries, so that little of it has to come from memory.
pub(super) struct SparseLabels {
    /// Two slots to a word.
    slots: Vec<u64>,
    /// The first stands for every slot that has not been reached.
    entries: Vec<SparseLabel>,
    charges: [MemoryCharge; 2],
}

#[derive(Clone, Copy)]
struct SparseLabel {
    cost: Cost,
    parent: u64,
    slot: u32,
}

impl SparseLabels {
    pub(super) fn new(slots: usize, account: &MemoryAccount) -> Result<Self, Limit> {
        let mut charges = [account.charge(), account.charge()];
        let mut entries = Vec::with_capacity(USUAL_NODES);
        charges[0].request_pooled(4 * slots)?;
        charges[1].request(USUAL_NODES * size_of::<SparseLabel>())?;
        entries.push(SparseLabel {
            cost: INFINITE,
            parent: 0,
            slot: 0,
        });
        Ok(Self {
            slots: account.spare().take_zeroed(slots.div_ceil(2)),
            entries,
            charges,
        })
    }

    #[inline(always)]
    fn label(&self, slot: u32) -> &SparseLabel {
        &self.entries[cast_slice::<_, u32>(&self.slots)[slot as usize] as usize]
    }

    #[inline(always)]
    pub(super) fn cost(&self, slot: u32) -> Cost {
        self.label(slot).cost
    }

    #[inline(always)]
    pub(super) fn parent(&self, slot: u32) -> u64 {
        self.label(slot).parent
    }

    /// Gives `slot` a new label. Looking for its old one would cost more than leaving it.
    #[inline(always)]
    pub(super) fn set(&mut self, slot: u32, cost: Cost, parent: u64) -> Result<(), Limit> {
        self.charges[1].make_room(&mut self.entries)?;
        let number = u32::try_from(self.entries.len()).map_err(|_| Limit::Memory)?;
        cast_slice_mut(&mut self.slots)[slot as usize] = number;
        self.entries.push(SparseLabel { cost, parent, slot });
        Ok(())
    }

    /// The slots that have been reached, each once.
    pub(super) fn reached(&self) -> impl Iterator<Item = u32> {
        let is_latest = |label: &&SparseLabel| std::ptr::eq(self.label(label.slot), *label);
        (self.entries[1..].iter().filter(is_latest)).map(|label| label.slot)
    }
}

impl Drop for SparseLabels {
    fn drop(&mut self) {
        for label in &self.entries[1..] {
            cast_slice_mut(&mut self.slots)[label.slot as usize] = 0_u32;
        }
        self.charges[0]
            .account()
            .spare()
            .keep_zeroed(std::mem::take(&mut self.slots));
    }
}

/// Words by their keys. Among equal keys the lower word comes first.
pub(super) struct KeyHeap {
    heap: BinaryHeap<Reverse<u128>>,
    /// A popped item stays on top until a push takes its place, which saves one of two passes through the heap.
    is_top_popped: bool,
    charge: MemoryCharge,
}

impl KeyHeap {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            heap: BinaryHeap::new(),
            is_top_popped: false,
            charge: account.charge(),
        }
    }

    /// `INFINITE` if it is empty.
    #[inline(always)]
    pub(super) fn least_key(&mut self) -> Cost {
        self.first().map_or(INFINITE, |item| (item >> 64) as Cost)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, key: Cost, word: u64) -> Result<(), Limit> {
        let item = Reverse(u128::from(key) << 64 | u128::from(word));
        if std::mem::take(&mut self.is_top_popped)
            && let Some(mut top) = self.heap.peek_mut()
        {
            *top = item;
            return Ok(());
        }
        if self.heap.len() == self.heap.capacity() {
            self.grow()?;
        }
        self.heap.push(item);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(Cost, u64)> {
        let item = self.first()?;
        self.is_top_popped = true;
        Some(((item >> 64) as Cost, item as u64))
    }

    #[inline(always)]
    fn first(&mut self) -> Option<u128> {
        if std::mem::take(&mut self.is_top_popped) {
            self.heap.pop();
        }
        self.heap.peek().map(|item| item.0)
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Limit> {
        let more = self.heap.len().max(64);
        self.charge.request(16 * (self.heap.len() + more))?;
        self.heap.reserve_exact(more);
        Ok(())
    }
}
