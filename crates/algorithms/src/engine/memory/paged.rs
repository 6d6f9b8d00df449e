//! A vector in pooled pages, with one bounds check for each access.
#![expect(unsafe_code, reason = "items in raw pages, behind a safe interface")]

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};
use std::ptr::NonNull;

use super::{MemoryAccount, PAGE_BYTES, RawPage};

/// A vector that grows a page at a time, so it is never copied and never twice its size.
pub(crate) struct Paged<T: Copy> {
    /// Every page but the last is full.
    pages: Vec<RawPage>,
    len: usize,
    account: MemoryAccount,
    items: PhantomData<T>,
}

impl<T: Copy> Paged<T> {
    const PER_PAGE: usize = {
        assert!(
            size_of::<T>() <= PAGE_BYTES / 256,
            "a state must not exceed a kilobyte or so"
        );
        PAGE_BYTES
            / if size_of::<T>() == 0 {
                1
            } else {
                size_of::<T>()
            }
    };

    pub(crate) fn new(account: &MemoryAccount) -> Self {
        Self {
            pages: Vec::new(),
            len: 0,
            account: account.clone(),
            items: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> PagedSlice<'_, T> {
        PagedSlice {
            pages: &self.pages,
            len: self.len,
            items: PhantomData,
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> Option<&T> {
        self.as_slice().get(index)
    }

    /// Appends copies of `value` until there are at least `len` items.
    #[inline(never)]
    pub(crate) fn fill_to(&mut self, len: usize, value: T) {
        while self.len < len {
            let number = self.len / Self::PER_PAGE;
            if number == self.pages.len() {
                self.pages.push(self.account.spare().take_page());
            }
            let (page, before) = (
                self.pages[number].start().cast::<T>(),
                number * Self::PER_PAGE,
            );
            let end = (len - before).min(Self::PER_PAGE);
            for offset in self.len - before..end {
                // SAFETY: `PER_PAGE` items fit in a page, whose alignment exceeds any item's size.
                unsafe { page.add(offset).write(value) };
            }
            self.len = before + end;
        }
    }

    /// Shows the items to `read` a page at a time, and frees each page as soon as it has been read.
    #[inline(always)]
    pub(crate) fn drain(mut self, mut read: impl FnMut(&[T])) {
        let mut left = std::mem::take(&mut self.len);
        for page in self.pages.drain(..) {
            let len = left.min(Self::PER_PAGE);
            // SAFETY: `fill_to` has written that many items of this page.
            read(unsafe { std::slice::from_raw_parts(page.start().cast().as_ptr(), len) });
            left -= len;
            self.account.spare().keep_page(page);
        }
    }
}

/// The items of a [`Paged`], borrowed.
#[derive(Clone, Copy)]
pub(crate) struct PagedSlice<'a, T> {
    pages: &'a [RawPage],
    len: usize,
    items: PhantomData<&'a T>,
}

impl<'a, T: Copy> PagedSlice<'a, T> {
    /// Where the item at `index` lies, if there is one.
    #[inline(always)]
    fn address(self, index: usize) -> Option<NonNull<T>> {
        // SAFETY: the pages have room for `len` items, `PER_PAGE` to each.
        (index < self.len).then(|| unsafe {
            let page = self.pages.get_unchecked(index / Paged::<T>::PER_PAGE);
            page.start().cast::<T>().add(index % Paged::<T>::PER_PAGE)
        })
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Option<&'a T> {
        // SAFETY: `fill_to` has written the first `len` items.
        self.address(index).map(|item| unsafe { item.as_ref() })
    }
}

impl<T: Copy> Index<usize> for Paged<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        self.get(index).expect("the index is within the vector")
    }
}

impl<T: Copy> IndexMut<usize> for Paged<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let mut item = self
            .as_slice()
            .address(index)
            .expect("the index is within the vector");
        // SAFETY: as for `get`, and the pages have one owner.
        unsafe { item.as_mut() }
    }
}

impl<T: Copy> Drop for Paged<T> {
    fn drop(&mut self) {
        for page in self.pages.drain(..) {
            self.account.spare().keep_page(page);
        }
    }
}
