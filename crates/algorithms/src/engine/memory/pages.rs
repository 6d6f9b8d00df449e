//! Huge pages, straight from the system.
//!
//! A large search waits on memory. So growing structures are built of 2 MiB pages, which the kernel
//! can map with one entry each.
#![expect(unsafe_code, reason = "raw pages, behind a safe interface")]

use std::ptr::NonNull;

pub(super) use system::{advise_huge_pages, would_give};

pub(crate) const PAGE_BYTES: usize = 2 << 20;

/// `PAGE_BYTES` of memory, aligned to at least 16 KiB and owned alone.
#[derive(Debug)]
pub(crate) struct RawPage(NonNull<u8>);

impl RawPage {
    /// `None` if the system has no more.
    pub(super) fn new() -> Option<Self> {
        system::allocate().map(Self)
    }

    #[inline(always)]
    pub(crate) fn start(&self) -> NonNull<u8> {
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

#[cfg(all(target_os = "linux", not(feature = "checked-pages")))]
mod system {
    use super::{NonNull, PAGE_BYTES};

    pub(super) fn allocate() -> Option<NonNull<u8>> {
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

    pub(crate) fn would_give(bytes: usize) -> bool {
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
    pub(super) unsafe fn free(page: NonNull<u8>) {
        // SAFETY: by the caller's promise.
        unsafe { libc::munmap(page.as_ptr().cast(), PAGE_BYTES) };
    }

    pub(crate) fn advise_huge_pages(start: *mut u8, bytes: usize) {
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

#[cfg(any(not(target_os = "linux"), feature = "checked-pages"))]
mod system {
    use std::alloc::Layout;

    use super::{NonNull, PAGE_BYTES};

    /// Only Linux gains from aligning a page to its size, for which Windows would commit it twice.
    const PAGE_LAYOUT: Layout = match Layout::from_size_align(PAGE_BYTES, 16 << 10) {
        Ok(layout) => layout,
        Err(_) => panic!("the alignment is a power of two"),
    };

    pub(crate) fn would_give(bytes: usize) -> bool {
        std::hint::black_box(&mut Vec::<u8>::new())
            .try_reserve_exact(bytes)
            .is_ok()
    }

    pub(super) fn allocate() -> Option<NonNull<u8>> {
        // SAFETY: the layout is not empty.
        NonNull::new(unsafe { std::alloc::alloc(PAGE_LAYOUT) })
    }

    /// # Safety
    /// `page` must come from [`allocate`], and must not be used again.
    pub(super) unsafe fn free(page: NonNull<u8>) {
        // SAFETY: by the caller's promise.
        unsafe { std::alloc::dealloc(page.as_ptr(), PAGE_LAYOUT) }
    }

    pub(crate) fn advise_huge_pages(_start: *mut u8, _bytes: usize) {}
}
