//! An open list for keys of any size.
//!
//! Keys are grouped into days. Only the nodes that are due today are sorted, in a small heap; later
//! ones wait unsorted under their day. The length of a day changes the speed, never the order.

use halfway_graphs::{Cost, State};

use super::chains::{Chains, MOST_CHAINS};
use super::heap::Heap;
use super::item::Queued;
use crate::engine::memory::MemoryAccount;

/// The heap alone serves until it holds this many nodes, whose keys then show how long a day should be.
const SAMPLE: usize = 128;

pub(super) struct Calendar<S> {
    due: Heap<S>,
    later: Chains<Queued<S>>,
    /// A day spans `1 << day_bits` keys.
    day_bits: u32,
    /// Nodes up to this day go to the heap.
    today: Cost,
}

impl<S: State> Calendar<S> {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            due: Heap::new(account),
            later: Chains::new(account),
            day_bits: 0,
            today: Cost::MAX,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.due.len() + self.later.len()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: Queued<S>) {
        let day = item.key >> self.day_bits;
        if day > self.today && day < MOST_CHAINS {
            self.later.push(day as usize, item);
        } else {
            self.due.push(item);
            if self.today == Cost::MAX && self.due.len() == SAMPLE {
                self.choose_day_length();
            }
        }
    }

    #[inline(never)]
    pub(super) fn least_key(&mut self) -> Option<Cost> {
        self.advance();
        self.due.least_key()
    }

    #[inline(always)]
    pub(super) fn first(&mut self) -> Option<Queued<S>> {
        self.advance();
        self.due.first()
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Queued<S>> {
        self.advance();
        self.due.pop()
    }

    /// Makes sure that the least key is in the heap.
    #[inline(always)]
    fn advance(&mut self) {
        let due_day = self
            .due
            .least_key()
            .map_or(Cost::MAX, |key| key >> self.day_bits);
        if due_day > self.today && self.later.len() > 0 {
            let day = self.later.least_key();
            self.today = due_day.min(day as Cost);
            if day as Cost == self.today {
                while let Some(item) = self.later.pop(day) {
                    self.due.push(item);
                }
            }
        }
    }

    /// Aims at half a node a day for now, since the open list will grow. Days stay long enough for
    /// the keys to grow sixteen-fold before they run off the calendar.
    #[cold]
    fn choose_day_length(&mut self) {
        let mut keys: Vec<Cost> = self.due.keys().collect();
        keys.sort_unstable();
        let (least, median) = (keys[0], keys[SAMPLE / 2]);
        let length = ((median - least) / SAMPLE as Cost).max(median / (MOST_CHAINS / 32));
        self.day_bits = length.max(1).ilog2();
        self.today = least >> self.day_bits;
    }
}
