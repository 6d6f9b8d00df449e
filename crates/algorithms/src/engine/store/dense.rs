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
    /// The labels, and from `label_words` on a byte for each block: 1 if it is in `written_blocks`.
    words: Vec<u64>,
    label_words: usize,
    written_blocks: Vec<usize>,
    charge: MemoryCharge,
    width: PhantomData<C>,
}

impl<C: StoredCost> DenseStore<C> {
    const WORDS_PER_BLOCK: usize = BLOCK * size_of::<[C; 2]>() / 8;

    pub(super) fn new(states: usize, account: &MemoryAccount) -> Result<Self, Limit> {
        let blocks = states.div_ceil(BLOCK).next_multiple_of(8);
        let label_words = blocks * Self::WORDS_PER_BLOCK;
        let words = label_words + blocks / 8;
        let mut charge = account.charge();
        charge.request_pooled(words * 8)?;
        Ok(Self {
            words: if words == 0 {
                Vec::new()
            } else {
                account.spare().take_zeroed(words)
            },
            label_words,
            written_blocks: Vec::new(),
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

    /// The labels, and the byte that marks their block as written.
    #[inline(always)]
    pub(super) fn slot(&mut self, index: usize) -> (&mut [C; 2], &mut u8) {
        let (labels, markers) = self.words.split_at_mut(self.label_words);
        let marker = &mut bytemuck::cast_slice_mut(markers)[index / BLOCK];
        if *marker == 0 {
            *marker = 1;
            note_written(&mut self.written_blocks, index / BLOCK);
        }
        (&mut bytemuck::cast_slice_mut(labels)[index], marker)
    }
}

#[cold]
#[inline(never)]
fn note_written(blocks: &mut Vec<usize>, block: usize) {
    blocks.reserve(32);
    blocks.push(block);
}

impl<C: StoredCost> Drop for DenseStore<C> {
    fn drop(&mut self) {
        let (labels, markers) = self.words.split_at_mut(self.label_words);
        for &block in &self.written_blocks {
            labels[block * Self::WORDS_PER_BLOCK..][..Self::WORDS_PER_BLOCK].fill(0);
            markers[block / 8] = 0;
        }
        if !self.words.is_empty() {
            self.charge
                .account()
                .spare()
                .keep_zeroed(std::mem::take(&mut self.words));
        }
    }
}
