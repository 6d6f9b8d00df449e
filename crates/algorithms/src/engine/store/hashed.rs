//! Labels by the hash of a state.
//!
//! A state of up to two words is its own key. A wider one is kept in a list, and the table holds its
//! number and a part of its hash. So a new state still costs one cache miss, and growing moves no state.

use std::any::Any;
use std::hash::Hasher;

use fearless_simd::{Simd, prelude::*, u64x2, u64x4};
use halfway_graphs::{State, StoredCost};

use super::table::{Key, SLOTS, Slot, Table, TableView};
use crate::engine::memory::{MemoryAccount, MemoryCharge, Paged};

/// The list of wide states grows by so many.
const STATES_AT_ONCE: usize = 64;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Narrow<S>(pub S);

impl<S: State> Narrow<S> {
    /// A bit for each of `keys` that is this one.
    #[inline(always)]
    fn among(self, simd: impl Simd, keys: &[Self; SLOTS]) -> u64 {
        let as_words = (&self as &dyn Any).downcast_ref::<Narrow<u64>>();
        match as_words.zip((keys as &dyn Any).downcast_ref::<[Narrow<u64>; SLOTS]>()) {
            Some((wanted, keys)) => {
                let first = u64x4::from_fn(
                    simd,
                    #[inline(always)]
                    |at| keys[at].0,
                )
                .simd_eq(wanted.0);
                let last = u64x2::from_fn(
                    simd,
                    #[inline(always)]
                    |at| keys[4 + at].0,
                )
                .simd_eq(wanted.0);
                first.to_bitmask() | last.to_bitmask() << 4
            }
            None => (0..SLOTS).fold(0, |bits, at| bits | u64::from(keys[at] == self) << at),
        }
    }
}

impl<S: State> Key for Narrow<S> {
    const IS_UNIQUE: bool = true;

    #[inline(always)]
    fn hash(self) -> u32 {
        high_hash(self.0)
    }
}

#[derive(Clone, Copy, Default)]
struct Wide {
    high_hash: u32,
    number: u32,
}

impl Key for Wide {
    const IS_UNIQUE: bool = false;

    #[inline(always)]
    fn hash(self) -> u32 {
        self.high_hash
    }
}

impl Wide {
    #[inline(always)]
    fn of<S: State>(state: S, number: u32) -> Self {
        let high_hash = high_hash(state);
        Self { high_hash, number }
    }

    /// The test for the key that `state` has already, given one with its hash.
    #[inline(always)]
    fn test<S: State>(self, state: S, states: &Paged<S>) -> impl Fn(Self) -> bool {
        move |key| {
            key.high_hash == self.high_hash && states.get(key.number as usize) == Some(&state)
        }
    }
}

/// The size of the states decides which of its tables is used.
pub(crate) struct HashStore<S: State, C: StoredCost> {
    pub(super) narrow: Table<Narrow<S>, C>,
    wide: Option<WideStates<S, C>>,
}

struct WideStates<S: State, C: StoredCost> {
    table: Table<Wide, C>,
    /// In the order in which they got a label.
    states: Paged<S>,
    charge: MemoryCharge,
}

impl<S: State, C: StoredCost> HashStore<S, C> {
    pub(super) const IS_WIDE: bool = size_of::<S>() > 16;

    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            narrow: Table::new(account),
            wide: Self::IS_WIDE.then(|| WideStates {
                table: Table::new(account),
                states: Paged::new(account),
                charge: account.charge(),
            }),
        }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, state: S) {
        match &self.wide {
            Some(wide) if Self::IS_WIDE => wide.table.view().prefetch(high_hash(state)),
            _ => self.narrow.view().prefetch(high_hash(state)),
        }
    }

    #[inline(always)]
    pub(super) fn labels(&self, state: S) -> [C; 2] {
        match &self.wide {
            Some(wide) if Self::IS_WIDE => {
                let key = Wide::of(state, 0);
                wide.table.labels(key, key.test(state, &wide.states))
            }
            _ => self.narrow.labels(Narrow(state), |key| key.0 == state),
        }
    }

    /// The labels of `state`, the length of their line, and its length once the state is in it.
    /// `stored` is the number of states that have a label.
    #[inline(always)]
    pub(super) fn slot(&mut self, state: S, stored: usize) -> (&mut [C; 2], &mut u8, u8) {
        if Self::IS_WIDE {
            let wide = self.wide.as_mut().expect("the states are wide");
            wide.slot(state, stored)
        } else {
            (self.narrow).slot(Narrow(state), |key| key.0 == state, stored)
        }
    }
}

impl<S: State, C: StoredCost> TableView<'_, Narrow<S>, C> {
    /// Where `state` is or would go until the table grows, and its labels.
    #[inline(always)]
    pub(crate) fn locate(&self, simd: impl Simd, state: S, hash: u32) -> (Slot, &[C; 2]) {
        self.find(
            hash,
            #[inline(always)]
            |keys| Narrow(state).among(simd, keys),
        )
    }
}

impl<S: State, C: StoredCost> WideStates<S, C> {
    /// The state is put in the list's next place, which it keeps only if it gets its first label.
    #[inline(never)]
    fn slot(&mut self, state: S, stored: usize) -> (&mut [C; 2], &mut u8, u8) {
        if stored == self.states.len() {
            self.states.fill_to(stored + STATES_AT_ONCE, state);
            self.charge.set(self.states.len() * size_of::<S>());
        }
        self.states[stored] = state;
        let key = Wide::of(
            state,
            stored
                .try_into()
                .expect("fewer than 2^32 wide states are held"),
        );
        self.table.slot(key, key.test(state, &self.states), stored)
    }
}

/// A hash whose high bits depend on every bit of the state, in two multiplications for a word.
#[inline(always)]
pub(crate) fn hash_of<S: State>(state: S) -> u64 {
    let mut hasher = StateHasher(0);
    state.hash(&mut hasher);
    hasher.finish()
}

/// The half of [`hash_of`] that chooses a line.
#[inline(always)]
pub(crate) fn high_hash<S: State>(state: S) -> u32 {
    (hash_of(state) >> 32) as u32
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

#[cfg(test)]
mod tests {
    use fearless_simd::dispatch;
    use halfway_graphs::Vectors;

    use super::*;

    #[test]
    fn every_vector_unit_finds_the_keys_that_a_loop_finds() {
        let words = [7, 7 << 32, 0, u64::MAX, 7, 7 << 32 | 7];
        for vectors in [Vectors::detect(), Vectors::baseline()] {
            for word in words.into_iter().chain([1]) {
                let (vector, plain) = dispatch!(vectors.level(), simd => (
                    Narrow(word).among(simd, &words.map(Narrow)),
                    Narrow([word]).among(simd, &words.map(|each| Narrow([each]))),
                ));
                assert_eq!(vector, plain);
            }
        }
    }
}
