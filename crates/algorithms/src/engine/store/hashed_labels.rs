//! Labels for keys that are no states of a graph.

use halfway_graphs::{State, StoredCost};

use super::hashed::HashStore;
use super::label::{Entry, Overflow};
use crate::engine::memory::MemoryAccount;

pub(crate) struct HashedLabels<K: State, C: StoredCost> {
    table: HashStore<K, C>,
    overflow: Overflow<K>,
}

impl<K: State, C: StoredCost> HashedLabels<K, C> {
    pub(crate) fn new(account: &MemoryAccount) -> Self {
        Self {
            table: HashStore::new(account),
            overflow: Overflow::new(account),
        }
    }

    #[inline(always)]
    pub(crate) fn entry(&mut self, key: K) -> Entry<'_, K, C> {
        let slot = self.table.slot(key, self.overflow.states);
        Entry::new(key, slot, &mut self.overflow)
    }

    #[inline(always)]
    pub(crate) fn prefetch(&self, key: K) {
        self.table.prefetch(key);
    }
}
