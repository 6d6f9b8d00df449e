//! Reusing memory from search to search. A fresh page costs more than hundreds of expansions.

use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use halfway_graphs::MemoryBudget;

use super::exhaustion::stop_search;
use super::pages::{self, PAGE_BYTES, RawPage};

/// Memory that finished searches have left for later ones. Clones are the same pool, and the last
/// of them to be dropped gives it back to the system.
///
/// The default is one pool of up to 2 GiB, which serves all searches that are given no other.
///
/// ```
/// use halfway_algorithms::{Limits, SpareMemory};
///
/// let mut limits = Limits::default();
/// limits.spare = SpareMemory::new(1 << 30);
/// limits.budget = Some(limits.spare.budget(1 << 30));
/// // After some searches within these limits:
/// limits.spare.release();
/// assert_eq!(limits.spare.bytes(), 0);
/// ```
#[derive(Clone)]
pub struct SpareMemory(Arc<Pool>);

struct Pool {
    most_pages: usize,
    pages: Mutex<Vec<RawPage>>,
    /// Arrays of zeros, for labels: one for each search that ran at the same time.
    arrays: Mutex<Vec<Vec<u64>>>,
}

fn lock<T>(list: &Mutex<T>) -> MutexGuard<'_, T> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Default for SpareMemory {
    fn default() -> Self {
        static COMMON: LazyLock<SpareMemory> = LazyLock::new(|| SpareMemory::new(2 << 30));
        COMMON.clone()
    }
}

impl std::fmt::Debug for SpareMemory {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} spare bytes", self.bytes())
    }
}

impl SpareMemory {
    /// An empty pool that keeps up to `bytes` of pages, besides an array of labels for each thread.
    pub fn new(bytes: u64) -> Self {
        Self(Arc::new(Pool {
            most_pages: usize::try_from(bytes).unwrap_or(usize::MAX) / PAGE_BYTES,
            pages: Mutex::default(),
            arrays: Mutex::default(),
        }))
    }

    /// A budget of `bytes`, for whose reservations this pool makes way.
    pub fn budget(&self, bytes: u64) -> MemoryBudget {
        let pool = self.clone();
        MemoryBudget::with_listener(bytes, move |available| pool.shrink_to(available))
    }

    /// The bytes of its pages, which the next searches will use first.
    pub fn bytes(&self) -> u64 {
        (lock(&self.0.pages).len() * PAGE_BYTES) as u64
    }

    /// Gives all of it back to the system.
    pub fn release(&self) {
        self.shrink_to(0);
    }

    /// Gives back all but `bytes`. Later searches may leave more again.
    pub fn shrink_to(&self, bytes: u64) {
        let mut left = usize::try_from(bytes).unwrap_or(usize::MAX);
        lock(&self.0.arrays).retain(|array| {
            let rest = left.checked_sub(array.len() * 8);
            left = rest.unwrap_or(left);
            rest.is_some()
        });
        lock(&self.0.pages).truncate(left / PAGE_BYTES);
    }

    /// Frees pages to make way for `bytes` that will come from the ordinary allocator.
    pub(crate) fn make_way_for(&self, bytes: usize) {
        if bytes >= PAGE_BYTES {
            let mut pages = lock(&self.0.pages);
            let kept = pages.len().saturating_sub(bytes / PAGE_BYTES);
            pages.truncate(kept);
        }
    }

    /// Stops the search unless the system would give `bytes` more. The allocator would abort.
    pub(crate) fn require(&self, bytes: usize) {
        if bytes >= PAGE_BYTES && !pages::would_give(bytes) {
            self.release();
            if !pages::would_give(bytes) {
                stop_search();
            }
        }
    }

    /// At least `words` zeros.
    pub(crate) fn take_zeroed(&self, words: usize) -> Vec<u64> {
        let spare = lock(&self.0.arrays).pop();
        spare
            .filter(|array| array.len() >= words)
            .unwrap_or_else(|| {
                self.make_way_for(words * 8);
                self.require(words * 8);
                let mut array = vec![0; words];
                pages::advise_huge_pages(array.as_mut_ptr().cast(), words * 8);
                array
            })
    }

    /// Keeps an array, which must be all zeros again.
    pub(crate) fn keep_zeroed(&self, array: Vec<u64>) {
        lock(&self.0.arrays).push(array);
    }

    /// A spare page if there is one, or else a fresh one.
    pub(crate) fn take_page(&self) -> RawPage {
        let spare = lock(&self.0.pages).pop();
        spare.or_else(RawPage::new).unwrap_or_else(|| stop_search())
    }

    /// Keeps a page, if the pool has room.
    pub(crate) fn keep_page(&self, page: RawPage) {
        let mut pages = lock(&self.0.pages);
        if pages.len() < self.0.most_pages {
            pages.push(page);
        }
    }
}
