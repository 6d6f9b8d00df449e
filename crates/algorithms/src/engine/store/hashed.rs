//! Labels in an open-addressing table on the packed state.
//!
//! Six 64-bit states and their labels fill one cache line, so a lookup is one miss and no branch
//! that is hard to predict. A state's line rises with its hash. Growing therefore reads the old
//! table and writes the new one front to back, handing pages from one to the other, and the two
//! never exist side by side.

use std::hash::Hasher;

use halfway_graphs::{State, StoredCost, prefetch};

use crate::engine::memory::{MemoryAccount, MemoryCharge, PAGE_BYTES, Paged};

const SLOTS: usize = 6;
const FIRST_LINES: usize = 64;

#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Line<S, C> {
    states: [S; SLOTS],
    labels: [[C; 2]; SLOTS],
    len: u8,
}

impl<S: State, C> Line<S, C> {
    /// Where `state` is or would go; `SLOTS` if the line is full of others.
    #[inline(always)]
    fn position(&self, state: S) -> usize {
        let len = usize::from(self.len);
        if size_of::<S>() > 16 {
            return (0..len).find(|&at| self.states[at] == state).unwrap_or(len);
        }
        let mut position = len;
        for at in (0..SLOTS).rev() {
            position = std::hint::select_unpredictable(self.states[at] == state, at, position);
        }
        position.min(len)
    }
}

pub(crate) struct HashStore<S: State, C: StoredCost> {
    /// The lines that states hash to, then any that took the overflow of the last.
    lines: Paged<Line<S, C>>,
    home_lines: usize,
    /// The number of states at which to grow.
    capacity: usize,
    charge: MemoryCharge,
}

impl<S: State, C: StoredCost> HashStore<S, C> {
    const LINE_BYTES: usize = size_of::<Line<S, C>>();

    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            lines: Paged::new(account),
            home_lines: 0,
            capacity: 0,
            charge: account.charge(),
        }
    }

    #[inline(always)]
    fn home(&self, state: S) -> usize {
        ((u128::from(hash_of(state)) * self.home_lines as u128) >> 64) as usize
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, state: S) {
        if let Some(line) = self.lines.get(self.home(state)) {
            // A full line spills into the next ones, which are cheap to fetch along with it.
            for further in 0..3 {
                prefetch(std::ptr::from_ref(line).wrapping_add(further));
            }
        }
    }

    #[inline(always)]
    pub(super) fn labels(&self, state: S) -> [C; 2] {
        let mut number = self.home(state);
        while let Some(line) = self.lines.get(number) {
            // A free slot holds zeros, which is the answer for an absent state.
            if let Some(&labels) = line.labels.get(line.position(state)) {
                return labels;
            }
            number += 1;
        }
        [C::default(); 2]
    }

    /// The labels of `state`, the length of their line, and its length once the state is in it.
    /// `stored` is the number of states in the table.
    #[inline(always)]
    pub(super) fn slot(&mut self, state: S, stored: usize) -> (&mut [C; 2], &mut u8, u8) {
        if stored >= self.capacity {
            self.grow();
        }
        let mut number = self.home(state);
        let mut position = self.lines[number].position(state);
        while position >= SLOTS {
            number += 1;
            position = self.line_or_new(number).position(state);
        }
        let line = &mut self.lines[number];
        line.states[position] = state;
        let claim = line.len.max(position as u8 + 1);
        (&mut line.labels[position], &mut line.len, claim)
    }

    #[inline(always)]
    fn line_or_new(&mut self, number: usize) -> &mut Line<S, C> {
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

    /// Inserts the states of `old` lines. They are packed together first, so that no branch depends
    /// on a line's length.
    fn reinsert(&mut self, old: &[Line<S, C>]) {
        const BATCH: usize = 16;
        let mut packed = [(S::default(), [C::default(); 2]); BATCH * SLOTS];
        for lines in old.chunks(BATCH) {
            let mut len = 0;
            for line in lines {
                for (at, place) in packed[len..len + SLOTS].iter_mut().enumerate() {
                    *place = (line.states[at], line.labels[at]);
                }
                len += usize::from(line.len);
            }
            for &(state, labels) in &packed[..len] {
                self.insert_new(state, labels);
            }
        }
    }

    #[inline(always)]
    fn insert_new(&mut self, state: S, labels: [C; 2]) {
        let mut number = self.home(state);
        loop {
            let line = self.line_or_new(number);
            let at = usize::from(line.len);
            if at < SLOTS {
                (line.states[at], line.labels[at]) = (state, labels);
                line.len += 1;
                return;
            }
            number += 1;
        }
    }
}

/// A hash whose high bits depend on every bit of the state, in two multiplications for a word.
#[inline(always)]
pub(crate) fn hash_of<S: State>(state: S) -> u64 {
    let mut hasher = StateHasher(0);
    state.hash(&mut hasher);
    hasher.finish()
}

struct StateHasher(u64);

impl Hasher for StateHasher {
    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0.wrapping_mul(0xd6e8_feb8_6659_fd93)
    }

    #[inline(always)]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            self.write_u64(u64::from_le_bytes(word));
        }
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        let product = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = product ^ product >> 32;
    }
}
