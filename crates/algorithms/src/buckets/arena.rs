//! Blocks of states, cut from the pooled pages.
#![expect(unsafe_code, reason = "blocks in raw pages, behind a safe interface")]

use std::marker::PhantomData;
use std::sync::Mutex;

use halfway_graphs::State;

use super::lock;
use crate::engine::memory::{MemoryAccount, PAGE_BYTES, RawPage};

/// One cache line short of 32 KiB, so that the ends of blocks that fill at the same rate do not
/// compete for the same few places in the cache.
pub(super) const BLOCK_BYTES: usize = 511 * 64;
const BLOCKS_PER_PAGE: usize = PAGE_BYTES / BLOCK_BYTES;

#[derive(Default)]
struct Pages {
    full: Vec<RawPage>,
    /// With the number of blocks cut from each.
    begun: Vec<(RawPage, usize)>,
}

/// Owns every block of a search, and gives their pages back when it is dropped.
pub(crate) struct Arena<S> {
    pages: Mutex<Pages>,
    account: MemoryAccount,
    states: PhantomData<S>,
}

impl<S: State> Arena<S> {
    pub(crate) const STATES_PER_BLOCK: usize = {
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

    pub(crate) fn new(account: &MemoryAccount) -> Self {
        Self {
            pages: Mutex::default(),
            account: account.clone(),
            states: PhantomData,
        }
    }

    #[expect(clippy::mut_from_ref, reason = "each block is handed out once")]
    pub(crate) fn cut(&self) -> &mut [S] {
        // Made first: a panic further down would free a page in which other blocks are in use.
        let filler = S::default();
        // A thread has the page to itself until it has written to it. The system clears a fresh
        // page at the first write, and meanwhile the other threads begin their own and do not wait.
        let begun = lock(&self.pages).begun.pop();
        let (page, blocks) = begun.unwrap_or_else(|| (self.account.spare().take_page(), 0));
        // SAFETY: the block lies within the page, is aligned, has room for these states, overlaps
        // no other, and lives as long as the arena. All of it is written before it becomes a slice.
        let block = unsafe {
            let start = page.start().add(blocks * BLOCK_BYTES).cast::<S>();
            for at in 0..Self::STATES_PER_BLOCK {
                start.add(at).write(filler);
            }
            std::slice::from_raw_parts_mut(start.as_ptr(), Self::STATES_PER_BLOCK)
        };
        let mut pages = lock(&self.pages);
        if blocks + 1 < BLOCKS_PER_PAGE {
            pages.begun.push((page, blocks + 1));
        } else {
            pages.full.push(page);
        }
        block
    }
}

impl<S> Drop for Arena<S> {
    fn drop(&mut self) {
        let Pages { full, begun } = std::mem::take(&mut *lock(&self.pages));
        let begun = begun.into_iter().map(|(page, _)| page);
        for page in full.into_iter().chain(begun) {
            self.account.spare().keep_page(page);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;

    #[test]
    fn blocks_do_not_overlap_within_a_page_or_across_pages() {
        let arena = Arena::<[u32; 3]>::new(&MemoryAccount::limited_to(None));
        let mut blocks: Vec<_> = (0..=BLOCKS_PER_PAGE).map(|_| arena.cut()).collect();
        for (block, number) in blocks.iter_mut().zip(1..) {
            assert!(block.iter().all(|&state| state == [0; 3]));
            block.fill([number; 3]);
        }
        for (block, number) in blocks.iter().zip(1..) {
            assert!(block.iter().all(|&state| state == [number; 3]));
        }
    }

    #[test]
    fn a_default_that_panics_frees_no_block_in_use() {
        static PANICS: AtomicBool = AtomicBool::new(false);

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        struct Fragile(u8);

        impl Default for Fragile {
            fn default() -> Self {
                assert!(!PANICS.load(Relaxed), "no default");
                Self(7)
            }
        }

        let arena = Arena::<Fragile>::new(&MemoryAccount::limited_to(None));
        let block = arena.cut();
        PANICS.store(true, Relaxed);
        assert!(catch_unwind(AssertUnwindSafe(|| arena.cut().len())).is_err());
        assert!(block.iter().all(|&state| state == Fragile(7)));
    }
}
