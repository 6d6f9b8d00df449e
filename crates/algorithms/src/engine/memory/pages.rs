//! Huge pages, and their reuse from search to search.
//!
//! A large search waits on memory, and a fresh page costs more than hundreds of expansions. So
//! growing structures are built of 2 MiB pages, which the kernel can map with one entry each and
//! which go back to a pool when a search ends.
#![expect(unsafe_code, reason = "raw pages, behind a safe interface")]

use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::exhaustion::stop_search;

pub(crate) const PAGE_BYTES: usize = 2 << 20;
/// Until [`limit_spare_memory`] says otherwise.
const USUAL_SPARE_BYTES: usize = 2 << 30;

static MOST_SPARE_BYTES: AtomicUsize = AtomicUsize::new(USUAL_SPARE_BYTES);
static SPARE_PAGES: Mutex<Vec<RawPage>> = Mutex::new(Vec::new());
static SPARE_ARRAYS: Mutex<Vec<Vec<u64>>> = Mutex::new(Vec::new());

fn lock<T>(pool: &Mutex<T>) -> MutexGuard<'_, T> {
    pool.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sets how much memory finished searches may leave for later ones, and gives the rest back to the
/// system now. At first it is 2 GiB, besides an array of labels for each thread.
///
/// On a virtual machine, a search in fresh memory can take twice as long.
pub fn limit_spare_memory(bytes: u64) {
    let bytes = usize::try_from(bytes).unwrap_or(usize::MAX);
    MOST_SPARE_BYTES.store(bytes, Ordering::Relaxed);
    let mut left = bytes;
    lock(&SPARE_ARRAYS).retain(|array| {
        let rest = left.checked_sub(array.len() * 8);
        left = rest.unwrap_or(left);
        rest.is_some()
    });
    lock(&SPARE_PAGES).truncate(left / PAGE_BYTES);
}

/// The bytes of pages that finished searches have left, and that the next will use first.
pub fn spare_memory() -> u64 {
    (lock(&SPARE_PAGES).len() * PAGE_BYTES) as u64
}

/// Frees spare pages to make way for `bytes` that will come from the ordinary allocator.
pub(crate) fn make_way_for(bytes: usize) {
    if bytes >= PAGE_BYTES {
        let mut spare = lock(&SPARE_PAGES);
        let kept = spare.len().saturating_sub(bytes / PAGE_BYTES);
        spare.truncate(kept);
    }
}

/// Stops the search unless the system would give `bytes` more. The ordinary allocator would abort.
pub(crate) fn insist_on(bytes: usize) {
    if bytes >= PAGE_BYTES && !system::would_give(bytes) {
        lock(&SPARE_PAGES).clear();
        if !system::would_give(bytes) {
            stop_search();
        }
    }
}

/// At least `words` zeros.
pub(crate) fn take_zeroed(words: usize) -> Vec<u64> {
    let spare = lock(&SPARE_ARRAYS).pop();
    spare
        .filter(|array| array.len() >= words)
        .unwrap_or_else(|| {
            make_way_for(words * 8);
            insist_on(words * 8);
            let mut array = vec![0; words];
            system::advise_huge_pages(array.as_mut_ptr().cast(), words * 8);
            array
        })
}

/// Keeps an array, which must be all zeros again, for [`take_zeroed`].
pub(crate) fn give_back_zeroed(array: Vec<u64>) {
    lock(&SPARE_ARRAYS).push(array);
}

/// `PAGE_BYTES` of memory, aligned to that size and owned alone.
pub(crate) struct RawPage(NonNull<u8>);

impl RawPage {
    #[inline(always)]
    pub fn start(&self) -> NonNull<u8> {
        self.0
    }
}

// SAFETY: a raw page is plain memory that nothing else points to.
unsafe impl Send for RawPage {}

impl Drop for RawPage {
    fn drop(&mut self) {
        // SAFETY: the page came from `system::allocate`, and this is its only owner.
        unsafe { system::free(self.0) }
    }
}

/// A spare page if there is one, or else a fresh one.
pub(crate) fn take_page() -> RawPage {
    let spare = lock(&SPARE_PAGES).pop();
    spare.unwrap_or_else(|| RawPage(system::allocate().unwrap_or_else(|| stop_search())))
}

/// Keeps a page for [`take_page`], if the pool has room.
pub(crate) fn keep_spare(page: RawPage) {
    let mut spare = lock(&SPARE_PAGES);
    if spare.len() < MOST_SPARE_BYTES.load(Ordering::Relaxed) / PAGE_BYTES {
        spare.push(page);
    }
}

#[cfg(target_os = "linux")]
mod system {
    use super::{NonNull, PAGE_BYTES};

    pub fn allocate() -> Option<NonNull<u8>> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: a new anonymous mapping of twice the size holds an aligned page. Only the rest of
        // that mapping is unmapped; an empty rest is refused harmlessly.
        unsafe {
            let mapping = libc::mmap(std::ptr::null_mut(), 2 * PAGE_BYTES, access, kind, -1, 0);
            if mapping == libc::MAP_FAILED {
                return None;
            }
            // The highest aligned page adjoins the previous one, so the kernel merges the two.
            let before = PAGE_BYTES - mapping.addr() % PAGE_BYTES;
            let page = mapping.byte_add(before);
            libc::munmap(mapping, before);
            libc::munmap(page.byte_add(PAGE_BYTES), PAGE_BYTES - before);
            advise_huge_pages(page.cast(), PAGE_BYTES);
            NonNull::new(page.cast())
        }
    }

    pub fn would_give(bytes: usize) -> bool {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: only the new mapping is unmapped.
        unsafe {
            let mapping = libc::mmap(std::ptr::null_mut(), bytes, access, kind, -1, 0);
            mapping != libc::MAP_FAILED && libc::munmap(mapping, bytes) == 0
        }
    }

    /// # Safety
    /// `page` must come from [`allocate`], and must not be used again.
    pub unsafe fn free(page: NonNull<u8>) {
        // SAFETY: by the caller's promise.
        unsafe { libc::munmap(page.as_ptr().cast(), PAGE_BYTES) };
    }

    pub fn advise_huge_pages(start: *mut u8, bytes: usize) {
        let skipped = start.align_offset(PAGE_BYTES);
        let whole = bytes.saturating_sub(skipped) / PAGE_BYTES * PAGE_BYTES;
        // SAFETY: the advice changes no contents, and may fail without harm.
        unsafe {
            libc::madvise(
                start.wrapping_add(skipped).cast(),
                whole,
                libc::MADV_HUGEPAGE,
            )
        };
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use std::alloc::Layout;

    use super::{NonNull, PAGE_BYTES};

    const PAGE_LAYOUT: Layout = match Layout::from_size_align(PAGE_BYTES, PAGE_BYTES) {
        Ok(layout) => layout,
        Err(_) => panic!("the page size is a power of two"),
    };

    pub fn would_give(bytes: usize) -> bool {
        std::hint::black_box(&mut Vec::<u8>::new())
            .try_reserve_exact(bytes)
            .is_ok()
    }

    pub fn allocate() -> Option<NonNull<u8>> {
        // SAFETY: the layout is not empty.
        NonNull::new(unsafe { std::alloc::alloc(PAGE_LAYOUT) })
    }

    /// # Safety
    /// `page` must come from [`allocate`], and must not be used again.
    pub unsafe fn free(page: NonNull<u8>) {
        // SAFETY: by the caller's promise.
        unsafe { std::alloc::dealloc(page.as_ptr(), PAGE_LAYOUT) }
    }

    pub fn advise_huge_pages(_start: *mut u8, _bytes: usize) {}
}
