//! A set of states that is small enough to stay in the processor's cache.

use std::hint::select_unpredictable;

use halfway_graphs::State;

use super::store::Store;
use crate::engine::hash_of;

/// With slots this sparse a look-up seldom needs a second, so its one branch is predicted.
const SLOTS_PER_STATE: usize = 4;

/// Distinct states, in the order of their insertion.
#[derive(Default)]
pub(super) struct StateSet<S> {
    /// The place of a state, or 0 in an empty slot.
    slots: Vec<u32>,
    /// From place 1 on.
    states: Vec<S>,
    len: usize,
    /// The top bits of the hash, on which all the states agree.
    used_bits: u32,
    charged: usize,
}

impl<S: State> StateSet<S> {
    /// Empties the set and makes room for `most` insertions, unless the store refuses the memory.
    pub(super) fn reset(&mut self, most: usize, used_bits: u32, store: &Store<'_, S>) -> bool {
        let slots = (SLOTS_PER_STATE * most.max(1)).next_power_of_two();
        let states = slots / SLOTS_PER_STATE + 1;
        let bytes = slots * size_of::<u32>() + states * size_of::<S>();
        if bytes > self.charged {
            if !store.hold(bytes - self.charged) {
                return false;
            }
            self.charged = bytes;
            self.states = vec![S::default(); states];
        }
        self.slots.clear();
        self.slots.resize(slots, 0);
        (self.len, self.used_bits) = (0, used_bits);
        true
    }

    pub(super) fn states(&self) -> &[S] {
        &self.states[1..=self.len]
    }

    pub(super) fn insert_all(&mut self, more: &[S]) {
        let (slots, states, mut len) = (&mut self.slots[..], &mut self.states[..], self.len);
        for &state in more {
            let (slot, place) = find(slots, states, self.used_bits, state);
            // Whether a state is new cannot be predicted, so nothing branches on it.
            let is_new = place == 0;
            states[len + 1] = state;
            len += usize::from(is_new);
            slots[slot] = select_unpredictable(is_new, len as u32, place);
        }
        self.len = len;
    }

    /// Those of `others` that are in the set, but not among its first `skipped`.
    pub(super) fn common<'s>(
        &'s self,
        skipped: usize,
        others: &'s [S],
    ) -> impl Iterator<Item = S> + 's {
        let (slots, states, used_bits) = (&self.slots[..], &self.states[..], self.used_bits);
        let is_late = move |&state: &S| find(slots, states, used_bits, state).1 as usize > skipped;
        others.iter().copied().filter(is_late)
    }
}

/// The slot that holds `state` or would, and the place that is in it.
#[inline(always)]
fn find<S: State>(slots: &[u32], states: &[S], used_bits: u32, state: S) -> (usize, u32) {
    let last = slots.len() - 1;
    let mut slot = hash_of(state).rotate_left(used_bits + slots.len().trailing_zeros()) as usize;
    loop {
        let place = slots[slot & last];
        if select_unpredictable(place == 0, state, states[place as usize]) == state {
            return (slot & last, place);
        }
        slot = slot.wrapping_add(1);
    }
}
