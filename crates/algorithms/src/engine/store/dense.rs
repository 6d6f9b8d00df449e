//! Labels in an array, for graphs whose states are numbered.
//!
//! A search often touches a tiny part of a large graph. So the array outlives the search, which
//! wipes only the blocks that it wrote to.

use std::marker::PhantomData;

use halfway_graphs::{StoredCost, prefetch};

use crate::Limit;
use crate::engine::memory::{MemoryAccount, MemoryCharge};

/// States in a block.
const BLOCK: usize = 64;

pub(crate) struct DenseStore<C: StoredCost> {
    words: Vec<u64>,
    written_blocks: Vec<u8>,
    charge: MemoryCharge,
    width: PhantomData<C>,
}

impl<C: StoredCost> DenseStore<C> {
    const WORDS_PER_BLOCK: usize = BLOCK * size_of::<[C; 2]>() / 8;

    pub(super) fn new(states: usize, account: &MemoryAccount) -> Result<Self, Limit> {
        let blocks = states.div_ceil(BLOCK).next_multiple_of(8);
        let words = blocks * Self::WORDS_PER_BLOCK;
        let mut charge = account.charge();
        charge.request_pooled(words * 8 + blocks)?;
        Ok(Self {
            words: if words == 0 {
                Vec::new()
            } else {
                account.spare().take_zeroed(words)
            },
            written_blocks: vec![0; blocks],
            charge,
            width: PhantomData,
        })
    }

    #[inline(always)]
    pub(super) fn labels(&self, index: usize) -> &[C; 2] {
        &self.all_labels()[index]
    }

    #[inline(always)]
    pub(super) fn all_labels(&self) -> &[[C; 2]] {
        bytemuck::cast_slice(&self.words)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, index: usize) {
        prefetch(self.words.as_ptr().cast::<[C; 2]>().wrapping_add(index));
    }

    /// The labels, and the byte that must be set if they are changed.
    #[inline(always)]
    pub(super) fn slot(&mut self, index: usize) -> (&mut [C; 2], &mut u8) {
        let labels = &mut bytemuck::cast_slice_mut(&mut self.words)[index];
        (labels, &mut self.written_blocks[index / BLOCK])
    }
}

impl<C: StoredCost> Drop for DenseStore<C> {
    fn drop(&mut self) {
        let groups = self.words.chunks_mut(8 * Self::WORDS_PER_BLOCK);
        for (markers, group) in self.written_blocks.as_chunks::<8>().0.iter().zip(groups) {
            let mut written = u64::from_le_bytes(*markers);
            while written != 0 {
                let start = written.trailing_zeros() as usize / 8 * Self::WORDS_PER_BLOCK;
                group[start..start + Self::WORDS_PER_BLOCK].fill(0);
                written &= written - 1;
            }
        }
        if !self.words.is_empty() {
            self.charge
                .account()
                .spare()
                .keep_zeroed(std::mem::take(&mut self.words));
        }
    }
}
