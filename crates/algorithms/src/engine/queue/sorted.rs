//! An open list for any keys and depths: a stack for each pair of them that occurs.

use std::collections::BTreeMap;

use halfway_graphs::Cost;

use super::item::Queued;
use crate::engine::memory::{MemoryAccount, MemoryCharge};

/// What a stack takes besides its states, in the map and in the allocator.
const STACK_BYTES: usize = 96;

pub(super) struct Sorted<S> {
    /// By key, and by the complement of the depth. None is empty.
    stacks: BTreeMap<(Cost, Cost), Vec<S>>,
    len: usize,
    /// The states for which the stacks have room.
    capacity: usize,
    charge: MemoryCharge,
}

impl<S: Copy> Sorted<S> {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            stacks: BTreeMap::new(),
            len: 0,
            capacity: 0,
            charge: account.charge(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(never)]
    pub(super) fn push(&mut self, key: Cost, depth: Cost, state: S) {
        let stack = self.stacks.entry((key, !depth)).or_default();
        let more = if stack.len() == stack.capacity() {
            stack.len() / 4 + 2
        } else {
            0
        };
        stack.reserve_exact(more);
        stack.push(state);
        self.len += 1;
        if more > 0 {
            self.capacity += more;
            let bytes = self.capacity * size_of::<S>() + self.stacks.len() * STACK_BYTES;
            self.charge.set(bytes.next_multiple_of(4096));
        }
    }

    #[inline(never)]
    pub(super) fn least_key(&self) -> Option<Cost> {
        self.stacks.keys().next().map(|&(key, _)| key)
    }

    /// The newest of the deepest nodes of least key.
    #[inline(never)]
    pub(super) fn pop(&mut self) -> Option<Queued<S>> {
        let mut first = self.stacks.first_entry()?;
        let ((key, not_depth), state) = (*first.key(), first.get_mut().pop()?);
        if first.get().is_empty() {
            self.capacity = self.capacity.saturating_sub(first.remove().capacity());
        }
        self.len -= 1;
        Some(Queued {
            key,
            depth: !not_depth as u32,
            state,
        })
    }
}
