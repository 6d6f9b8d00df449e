//! Labels in an open-addressing table, under keys of a word or two.
//!
//! Six 64-bit keys and their labels fill one cache line, so a lookup is one miss and no branch
//! that is hard to predict. A key's line rises with its hash. Growing therefore reads the old
//! table and writes the new one front to back, handing pages from one to the other, and the two
//! never exist side by side.

use halfway_graphs::{StoredCost, prefetch};

use crate::engine::memory::{MemoryAccount, MemoryCharge, PAGE_BYTES, Paged, PagedSlice};

pub(super) const SLOTS: usize = 6;
const FIRST_LINES: usize = 64;

/// What a [`Table`] holds for a state.
pub(crate) trait Key: Copy + Default {
    /// Whether a state always has the same key, so that writing it again does no harm.
    const IS_UNIQUE: bool;

    /// Its high bits choose the line.
    fn hash(self) -> u32;
}

/// The number of a line, above three bits for a position in it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Slot(usize);

#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Line<K, C> {
    keys: [K; SLOTS],
    labels: [[C; 2]; SLOTS],
    len: u8,
}

impl<K: Key, C> Line<K, C> {
    /// Where the wanted key is or would go; `SLOTS` if the line is full of others.
    #[inline(always)]
    fn position(&self, is_wanted: impl Fn(K) -> bool) -> usize {
        let len = usize::from(self.len);
        let mut position = len;
        for at in (0..SLOTS).rev() {
            position = std::hint::select_unpredictable(is_wanted(self.keys[at]), at, position);
        }
        position.min(len)
    }
}

/// A [`Table`] for reading, small enough to stay in registers.
#[derive(Clone, Copy)]
pub(crate) struct TableView<'a, K: Key, C: StoredCost> {
    lines: PagedSlice<'a, Line<K, C>>,
    home_lines: usize,
    no_labels: [C; 2],
}

impl<K: Key, C: StoredCost> TableView<'_, K, C> {
    #[inline(always)]
    fn home(self, hash: u32) -> usize {
        ((u64::from(hash) * self.home_lines as u64) >> 32) as usize
    }

    #[inline(always)]
    pub(crate) fn prefetch(self, hash: u32) {
        if let Some(line) = self.lines.get(self.home(hash)) {
            // A full line spills into the next ones, which are cheap to fetch along with it.
            for further in 0..3 {
                prefetch(std::ptr::from_ref(line).wrapping_add(further));
            }
        }
    }

    /// The slot of a key, and its labels. `matches` gives a bit for each of a line's keys that is it.
    #[inline(always)]
    pub(super) fn find(&self, hash: u32, matches: impl Fn(&[K; SLOTS]) -> u64) -> (Slot, &[C; 2]) {
        let mut number = self.home(hash);
        while let Some(line) = self.lines.get(number) {
            let position = (matches(&line.keys) | 1 << line.len).trailing_zeros() as usize;
            if let Some(labels) = line.labels.get(position) {
                return (Slot(number << 3 | position), labels);
            }
            number += 1;
        }
        (Slot(usize::MAX), &self.no_labels)
    }
}

pub(super) struct Table<K: Key, C: StoredCost> {
    /// The lines that keys hash to, then any that took the overflow of the last.
    lines: Paged<Line<K, C>>,
    home_lines: usize,
    /// The number of keys at which to grow.
    capacity: usize,
    charge: MemoryCharge,
}

impl<K: Key, C: StoredCost> Table<K, C> {
    const LINE_BYTES: usize = size_of::<Line<K, C>>();

    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            lines: Paged::new(account),
            home_lines: 0,
            capacity: 0,
            charge: account.charge(),
        }
    }

    #[inline(always)]
    pub(super) fn view(&self) -> TableView<'_, K, C> {
        TableView {
            lines: self.lines.as_slice(),
            home_lines: self.home_lines,
            no_labels: [C::default(); 2],
        }
    }

    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        self.view().home(hash)
    }

    #[inline(always)]
    pub(super) fn labels(&self, key: K, is_wanted: impl Fn(K) -> bool) -> [C; 2] {
        let mut number = self.home(key.hash());
        while let Some(line) = self.lines.get(number) {
            // A free slot holds zeros, which is the answer for an absent key.
            if let Some(&labels) = line.labels.get(line.position(&is_wanted)) {
                return labels;
            }
            number += 1;
        }
        [C::default(); 2]
    }

    /// Grows now, so that it will not before it holds more than `stored` keys.
    #[inline(always)]
    pub(super) fn reserve(&mut self, stored: usize) {
        while stored >= self.capacity {
            self.grow();
        }
    }

    /// Whether a slot that was [located](TableView::find) since the table last grew is free.
    #[inline(always)]
    pub(super) fn is_free(&self, Slot(slot): Slot) -> bool {
        let line = self.lines.get(slot >> 3);
        line.is_some_and(|line| usize::from(line.len) == slot & 7)
    }

    /// Puts `key` into a slot that [is free](Self::is_free), and gives its labels.
    #[inline(always)]
    pub(super) fn append(&mut self, Slot(slot): Slot, key: K) -> &mut [C; 2] {
        let (line, position) = (&mut self.lines[slot >> 3], slot & 7);
        (line.keys[position], line.len) = (key, position as u8 + 1);
        &mut line.labels[position]
    }

    /// The labels of the wanted key, the length of their line, and its length once they are in it.
    /// If there is none yet, `key` takes their place. `stored` is the number of keys in the table.
    #[inline(always)]
    pub(super) fn slot(
        &mut self,
        key: K,
        is_wanted: impl Fn(K) -> bool,
        stored: usize,
    ) -> (&mut [C; 2], &mut u8, u8) {
        self.reserve(stored);
        let mut number = self.home(key.hash());
        let mut position = self.lines[number].position(&is_wanted);
        while position >= SLOTS {
            number += 1;
            position = self.line_or_new(number).position(&is_wanted);
        }
        let line = &mut self.lines[number];
        if K::IS_UNIQUE || position == usize::from(line.len) {
            line.keys[position] = key;
        }
        let claim = line.len.max(position as u8 + 1);
        (&mut line.labels[position], &mut line.len, claim)
    }

    #[inline(always)]
    fn line_or_new(&mut self, number: usize) -> &mut Line<K, C> {
        if number >= self.lines.len() {
            self.lines.fill_to((number | 63) + 1, Line::default());
        }
        &mut self.lines[number]
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let old_bytes = self.home_lines * Self::LINE_BYTES;
        // A small table buys speed with room; a large one is what limits the size of a search.
        let (home_lines, percent_full) = match old_bytes {
            0 => (FIRST_LINES, 50),
            1..0x4_0000 => (self.home_lines * 4, 50),
            0x4_0000..0x80_0000 => (self.home_lines * 2, 62),
            _ => (self.home_lines / 5 * 7, 68),
        };
        let bytes = home_lines * Self::LINE_BYTES;
        let refused = self
            .charge
            .request_pooled(bytes + old_bytes.min(PAGE_BYTES))
            .is_err();
        if refused && old_bytes > 0 {
            // The search stops after this expansion, and full lines spill into later ones.
            self.capacity = usize::MAX;
            return;
        }
        self.home_lines = home_lines;
        self.capacity = home_lines * SLOTS * percent_full / 100;
        let empty = Paged::new(self.charge.account());
        std::mem::replace(&mut self.lines, empty).drain(|lines| self.reinsert(lines));
        self.lines.fill_to(home_lines, Line::default());
        self.charge.set(bytes);
    }

    /// Inserts the keys of `old` lines. They are packed together first, so that no branch depends
    /// on a line's length.
    fn reinsert(&mut self, old: &[Line<K, C>]) {
        const BATCH: usize = 16;
        let mut packed = [(K::default(), [C::default(); 2]); BATCH * SLOTS];
        for lines in old.chunks(BATCH) {
            let mut len = 0;
            for line in lines {
                for (at, place) in packed[len..len + SLOTS].iter_mut().enumerate() {
                    *place = (line.keys[at], line.labels[at]);
                }
                len += usize::from(line.len);
            }
            for &(key, labels) in &packed[..len] {
                self.insert_new(key, labels);
            }
        }
    }

    #[inline(always)]
    fn insert_new(&mut self, key: K, labels: [C; 2]) {
        let mut number = self.home(key.hash());
        loop {
            let line = self.line_or_new(number);
            let at = usize::from(line.len);
            if at < SLOTS {
                (line.keys[at], line.labels[at]) = (key, labels);
                line.len += 1;
                return;
            }
            number += 1;
        }
    }
}
