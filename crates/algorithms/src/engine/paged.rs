//! A vector that grows a page at a time, so it is never copied and never twice its size.

use std::ops::{Index, IndexMut};

use super::memory::Page;

pub(super) struct Paged<T: Copy> {
    pages: Vec<Page<T>>,
    len: usize,
}

impl<T: Copy> Paged<T> {
    const PER_PAGE: usize = Page::<T>::CAPACITY;

    pub fn new() -> Self {
        Self {
            pages: Vec::new(),
            len: 0,
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        let page = self.pages.get(index / Self::PER_PAGE)?;
        page.get(index % Self::PER_PAGE)
    }

    /// Appends copies of `value` until there are at least `len` items.
    #[inline(never)]
    pub fn fill_to(&mut self, len: usize, value: T) {
        while self.len < len {
            let number = self.len / Self::PER_PAGE;
            if number == self.pages.len() {
                self.pages.push(Page::new());
            }
            let before = number * Self::PER_PAGE;
            self.pages[number].fill_to(len - before, value);
            self.len = before + self.pages[number].len();
        }
    }

    /// The pages in order, each of which is freed as soon as the caller drops it.
    pub fn into_pages(self) -> impl Iterator<Item = Page<T>> {
        self.pages.into_iter()
    }
}

impl<T: Copy> Index<usize> for Paged<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        &self.pages[index / Self::PER_PAGE][index % Self::PER_PAGE]
    }
}

impl<T: Copy> IndexMut<usize> for Paged<T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.pages[index / Self::PER_PAGE][index % Self::PER_PAGE]
    }
}
