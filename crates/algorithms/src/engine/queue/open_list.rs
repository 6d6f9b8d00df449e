//! A priority queue of states: buckets for the keys that are small enough, a calendar for the rest.

use halfway_graphs::{Cost, State};

use super::buckets::Buckets;
use super::calendar::Calendar;
use super::chains::{Chains, MOST_CHAINS};
use super::item::{DEEPEST_LAYER, Queued};
use crate::engine::memory::MemoryAccount;

/// How an open list is laid out, which also decides its ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// For short paths of cheap edges. Ties go to the higher g, then to the newest node.
    Layered,
    /// For long paths of cheap edges. Ties go to the newest node.
    Flat,
    /// For costly edges. Ties go to the newest node.
    Heap,
}

/// Of the two kinds of bucket, a list uses at most one.
pub(crate) struct OpenList<S: State> {
    /// Keys below this go to `buckets`.
    layered_keys: Cost,
    buckets: Buckets<S>,
    /// Keys below this go to `chains`.
    flat_keys: Cost,
    chains: Chains<S>,
    calendar: Calendar<S>,
    /// Pushes to the calendar so far, which break its ties unless the list is layered.
    pushes: u32,
}

impl<S: State> OpenList<S> {
    pub fn new(shape: Shape, account: &MemoryAccount) -> Self {
        Self {
            layered_keys: if shape == Shape::Layered { 1 << 10 } else { 0 },
            buckets: Buckets::new(account),
            flat_keys: if shape == Shape::Flat { MOST_CHAINS } else { 0 },
            chains: Chains::new(account),
            calendar: Calendar::new(account),
            pushes: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.buckets.len() + self.chains.len() + self.calendar.len()
    }

    #[inline(always)]
    pub fn push(&mut self, key: Cost, g: Cost, state: S) {
        if key < self.layered_keys {
            self.buckets.push(key, g, state);
        } else if key < self.flat_keys {
            self.chains.push(key as usize, state);
        } else {
            self.pushes = self.pushes.wrapping_add(1);
            let depth = if self.layered_keys > 0 {
                g.min(DEEPEST_LAYER) as u32
            } else {
                self.pushes
            };
            self.calendar.push(Queued { key, depth, state });
        }
    }

    #[inline(always)]
    pub fn least_key(&mut self) -> Option<Cost> {
        if self.buckets.len() > 0 {
            Some(self.buckets.least_key())
        } else if self.chains.len() > 0 {
            Some(self.chains.least_key() as Cost)
        } else {
            self.calendar.least_key()
        }
    }

    /// Pops up to `most` nodes, as long as they come from the buckets and have `key`.
    #[inline(always)]
    pub fn pop_up_to(&mut self, most: usize, key: Cost, mut receive: impl FnMut(Queued<S>)) {
        for _ in 0..most.min(self.buckets.len()) {
            if self.buckets.least_key() != key {
                break;
            }
            receive(self.buckets.pop());
        }
    }

    /// A state that is due a few pops after the last, if that is cheap to tell.
    #[inline(always)]
    pub fn upcoming(&self) -> Option<S> {
        self.buckets.upcoming()
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Queued<S>> {
        if self.buckets.len() > 0 {
            Some(self.buckets.pop())
        } else if self.chains.len() > 0 {
            let key = self.chains.least_key();
            let state = self.chains.pop(key)?;
            Some(Queued {
                key: key as Cost,
                depth: 0,
                state,
            })
        } else {
            self.calendar.pop()
        }
    }
}
