//! Blocks of states, cut from the pooled pages.
#![expect(unsafe_code, reason = "blocks in raw pages, behind a safe interface")]

use std::marker::PhantomData;
use std::sync::Mutex;

use halfway_graphs::State;

use super::lock;
use crate::engine::memory::{PAGE_BYTES, RawPage, keep_spare, take_page};

/// One cache line short of 32 KiB, so that the ends of blocks that fill at the same rate do not
/// compete for the same few places in the cache.
pub(super) const BLOCK_BYTES: usize = 511 * 64;
const BLOCKS_PER_PAGE: usize = PAGE_BYTES / BLOCK_BYTES;

/// Owns every block of a search, and gives their pages back when it is dropped.
pub(crate) struct Arena<S> {
    /// The pages, and the number of blocks cut from them.
    pages: Mutex<(Vec<RawPage>, usize)>,
    states: PhantomData<S>,
}

impl<S: State> Arena<S> {
    pub const STATES_PER_BLOCK: usize = {
        assert!(
            size_of::<S>() <= BLOCK_BYTES && align_of::<S>() <= 64,
            "a state must fit in a block"
        );
        BLOCK_BYTES
            / if size_of::<S>() == 0 {
                1
            } else {
                size_of::<S>()
            }
    };

    pub fn new() -> Self {
        Self {
            pages: Mutex::default(),
            states: PhantomData,
        }
    }

    #[expect(clippy::mut_from_ref, reason = "each block is handed out once")]
    pub fn cut(&self) -> &mut [S] {
        let start = {
            let (pages, blocks) = &mut *lock(&self.pages);
            if *blocks % BLOCKS_PER_PAGE == 0 {
                pages.push(take_page());
            }
            let offset = *blocks % BLOCKS_PER_PAGE * BLOCK_BYTES;
            *blocks += 1;
            // SAFETY: the offset lies within the page.
            unsafe { pages[pages.len() - 1].start().add(offset).cast::<S>() }
        };
        // SAFETY: the block is aligned, has room for these states, overlaps no other, and lives as
        // long as the arena. All of it is written before it becomes a slice.
        unsafe {
            for at in 0..Self::STATES_PER_BLOCK {
                start.add(at).write(S::default());
            }
            std::slice::from_raw_parts_mut(start.as_ptr(), Self::STATES_PER_BLOCK)
        }
    }
}

impl<S> Drop for Arena<S> {
    fn drop(&mut self) {
        lock(&self.pages).0.drain(..).for_each(keep_spare);
    }
}
