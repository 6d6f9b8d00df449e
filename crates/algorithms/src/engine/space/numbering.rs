//! Numbering states in the order in which a search meets them.

use halfway_graphs::{State, prefetch};

use super::nodes::{NodeId, PerNode};
use crate::Limit;
use crate::engine::hash_of;
use crate::engine::memory::{MemoryAccount, MemoryCharge, Paged};

const FIRST_SLOTS: usize = 1 << 9;
/// The table has at most 2³² slots, and is half empty.
const MOST_STATES: usize = 1 << 30;

/// A hash table with linear probing.
pub(super) struct Numbering<S: State> {
    /// The top half of a state's hash above its number plus one, or 0. Growing needs no state.
    slots: Paged<u64>,
    /// A hash shifted by this is its first slot.
    shift: u32,
    /// By number.
    states: PerNode<S>,
    len: u32,
    charge: MemoryCharge,
}

impl<S: State> Numbering<S> {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        let mut slots = Paged::new(account);
        slots.fill_to(FIRST_SLOTS, 0);
        Self {
            slots,
            shift: u64::BITS - FIRST_SLOTS.ilog2(),
            states: PerNode::new(account),
            len: 0,
            charge: account.charge(),
        }
    }

    pub(super) fn len(&self) -> u32 {
        self.len
    }

    #[inline(always)]
    pub(super) fn state(&self, number: u32) -> S {
        self.states[NodeId(number)]
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, state: S) {
        prefetch(&raw const self.slots[(hash_of(state) >> self.shift) as usize]);
    }

    /// The number of `state`, which is a new one if it has none. There must be room.
    #[inline(always)]
    pub(super) fn number(&mut self, state: S) -> u32 {
        let (hash, last) = (hash_of(state), self.slots.len() - 1);
        let mut at = (hash >> self.shift) as usize;
        loop {
            let slot = &mut self.slots[at];
            if *slot == 0 {
                self.states[NodeId(self.len)] = state;
                self.len += 1;
                *slot = hash >> 32 << 32 | u64::from(self.len);
                return self.len - 1;
            }
            let number = *slot as u32 - 1;
            if *slot >> 32 == hash >> 32 && self.state(number) == state {
                return number;
            }
            at = (at + 1) & last;
        }
    }

    /// Makes room for `more` states.
    #[inline(always)]
    pub(super) fn reserve(&mut self, more: usize) -> Result<(), Limit> {
        let states = self.len as usize + more;
        if 2 * states > self.slots.len() {
            return self.grow(states);
        }
        Ok(())
    }

    #[cold]
    fn grow(&mut self, states: usize) -> Result<(), Limit> {
        if states > MOST_STATES {
            return Err(Limit::Memory);
        }
        // A small table buys speed with room.
        let len = (if states < 1 << 16 { 4 } else { 2 } * states).next_power_of_two();
        (self.charge).request_pooled((len + self.slots.len()) * size_of::<u64>())?;
        let mut slots = Paged::new(self.charge.account());
        slots.fill_to(len, 0);
        self.shift = u64::BITS - len.ilog2();
        std::mem::replace(&mut self.slots, slots).drain(|old| {
            for &slot in old.iter().filter(|&&slot| slot != 0) {
                let mut at = (slot >> self.shift) as usize;
                while self.slots[at] != 0 {
                    at = (at + 1) & (len - 1);
                }
                self.slots[at] = slot;
            }
        });
        self.charge.set(len * size_of::<u64>());
        Ok(())
    }
}
