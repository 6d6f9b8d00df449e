//! Labels by the hash of a state.
//!
//! A state of up to two words is its own key. A wider one is kept in a list, and the table holds its
//! number and a part of its hash. So a new state still costs one cache miss, and growing moves no state.

use std::hash::Hasher;

use halfway_graphs::{State, StoredCost};

use super::table::{Key, Table};
use crate::engine::memory::{MemoryAccount, MemoryCharge, Paged};

/// The list of wide states grows by so many.
const STATES_AT_ONCE: usize = 64;

#[derive(Clone, Copy, Default)]
struct Narrow<S>(S);

impl<S: State> Key for Narrow<S> {
    const IS_UNIQUE: bool = true;

    #[inline(always)]
    fn hash(self) -> u64 {
        hash_of(self.0)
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
    fn hash(self) -> u64 {
        u64::from(self.high_hash) << 32
    }
}

impl Wide {
    #[inline(always)]
    fn of<S: State>(state: S, number: u32) -> Self {
        let high_hash = (hash_of(state) >> 32) as u32;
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
    narrow: Table<Narrow<S>, C>,
    wide: Option<WideStates<S, C>>,
}

struct WideStates<S: State, C: StoredCost> {
    table: Table<Wide, C>,
    /// In the order in which they got a label.
    states: Paged<S>,
    charge: MemoryCharge,
}

impl<S: State, C: StoredCost> HashStore<S, C> {
    const IS_WIDE: bool = size_of::<S>() > 16;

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
        if !Self::IS_WIDE {
            self.narrow.prefetch(Narrow(state));
        } else if let Some(wide) = &self.wide {
            wide.table.prefetch(Wide::of(state, 0));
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
            self.wide
                .as_mut()
                .expect("the states are wide")
                .slot(state, stored)
        } else {
            self.narrow
                .slot(Narrow(state), |key| key.0 == state, stored)
        }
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
