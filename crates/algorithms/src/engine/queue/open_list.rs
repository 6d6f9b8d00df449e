//! A priority queue of states: buckets for the keys that are small enough, and a slower
//! structure with the same ties for the rest.

use halfway_graphs::{Cost, State};

use super::buckets::BucketQueue;
use super::calendar::Calendar;
use super::chains::{Chains, MOST_CHAINS};
use super::item::{DEEPEST_LAYER, Queued};
use super::keyed::{Queue, TieOrder};
use super::runs::Runs;
use crate::engine::memory::MemoryAccount;

/// A layered list has buckets for keys below this,
const LAYERED_KEYS: Cost = 1 << 10;
/// but only after so many pushes. Each key up to the greatest takes a row of buckets, which would cost
/// more than a short search.
const PUSHES_BEFORE_BUCKETS: u32 = 1024;

/// How an open list is laid out, which also decides its ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ListLayout {
    /// For short paths of cheap edges. Ties go to the greater depth, then to the newest node.
    Layered,
    /// For long paths of cheap edges. Ties go to the newest node.
    Flat,
    /// For costly edges that all cost about the same. Ties go to the newest node.
    Runs,
    /// For other costly edges. Ties go to the newest node.
    Heap,
    /// Ties go to the oldest node.
    Queue,
    /// Ties go to the greater depth, however great, then to the newest node.
    Sorted,
}

/// Of the two kinds of bucket, a list uses at most one.
pub(crate) struct OpenList<S: State> {
    /// Keys below this go to `buckets`.
    layered_keys: Cost,
    buckets: BucketQueue<S>,
    /// Keys below this go to `chains`.
    flat_keys: Cost,
    chains: Chains<S>,
    /// All other keys go to the one of these that suits the layout.
    /// By key, and by the complement of the depth.
    sorted: Queue<(Cost, Cost), S>,
    runs: Runs<S>,
    calendar: Calendar<S>,
    layout: ListLayout,
    /// Pushes that went to no bucket. They break the calendar's ties.
    pushes: u32,
}

impl<S: State> OpenList<S> {
    pub(crate) fn new(layout: ListLayout, account: &MemoryAccount) -> Self {
        Self {
            layered_keys: 0,
            buckets: BucketQueue::new(account),
            flat_keys: if layout == ListLayout::Flat {
                MOST_CHAINS
            } else {
                0
            },
            chains: Chains::new(account),
            calendar: Calendar::new(account),
            sorted: Queue::new(TieOrder::Newest, account),
            runs: Runs::new(account),
            layout,
            pushes: 0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.buckets.len()
            + self.chains.len()
            + self.sorted.len()
            + self.runs.len()
            + self.calendar.len()
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, key: Cost, depth: Cost, state: S) {
        if key < self.layered_keys {
            self.buckets.push(key, depth, state);
        } else {
            self.push_flat(key, || depth, state);
        }
    }

    /// As [`push`](Self::push), for a list that is not layered.
    #[inline(always)]
    pub(crate) fn push_flat(&mut self, key: Cost, depth: impl FnOnce() -> Cost, state: S) {
        if key < self.flat_keys {
            self.chains.push(key as usize, state);
        } else {
            self.push_large(key, depth(), state);
        }
    }

    #[inline(never)]
    fn push_large(&mut self, key: Cost, depth: Cost, state: S) {
        if self.layout == ListLayout::Runs {
            return self.runs.push(key, state);
        }
        self.pushes = self.pushes.wrapping_add(1);
        let depth = match self.layout {
            ListLayout::Layered => {
                self.sorted.push((key, !depth.min(DEEPEST_LAYER)), state);
                if self.pushes == PUSHES_BEFORE_BUCKETS {
                    self.begin_buckets();
                }
                return;
            }
            ListLayout::Sorted => return self.sorted.push((key, !depth), state),
            ListLayout::Flat | ListLayout::Runs | ListLayout::Heap => self.pushes,
            ListLayout::Queue => !self.pushes,
        };
        self.calendar.push(Queued { key, depth, state });
    }

    #[cold]
    fn begin_buckets(&mut self) {
        self.layered_keys = LAYERED_KEYS;
        let mut moved = Vec::new();
        while self
            .least_sorted_key()
            .is_some_and(|key| key < LAYERED_KEYS)
        {
            moved.extend(self.pop_sorted());
        }
        for Queued { key, depth, state } in moved.into_iter().rev() {
            self.buckets.push(key, depth.into(), state);
        }
    }

    #[inline(always)]
    pub(crate) fn least_key(&mut self) -> Option<Cost> {
        if self.buckets.len() > 0 {
            Some(self.buckets.least_key())
        } else if self.chains.len() > 0 {
            Some(self.chains.least_key() as Cost)
        } else if self.runs.len() > 0 {
            self.runs.least_key()
        } else if !self.sorted.is_empty() {
            self.least_sorted_key()
        } else {
            self.calendar.least_key()
        }
    }

    /// Pops up to `most` nodes of a layered list, as long as they have `key`.
    #[inline(always)]
    pub(crate) fn pop_up_to(&mut self, most: usize, key: Cost, mut receive: impl FnMut(Queued<S>)) {
        if self.buckets.len() > 0 {
            return self.buckets.pop_up_to(most, key, receive);
        }
        for _ in 0..most {
            let is_due = self.least_sorted_key() == Some(key);
            match is_due.then(|| self.pop_sorted()).flatten() {
                Some(next) => receive(next),
                None => break,
            }
        }
    }

    /// A state that is due a few pops after the last, if that is cheap to tell.
    #[inline(always)]
    pub(crate) fn upcoming(&self) -> Option<S> {
        self.buckets.upcoming()
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Queued<S>> {
        if self.buckets.len() > 0 {
            Some(self.buckets.pop())
        } else {
            self.pop_flat()
        }
    }

    /// As [`pop`](Self::pop), for a list that is not layered.
    #[inline(always)]
    pub(crate) fn pop_flat(&mut self) -> Option<Queued<S>> {
        // Taken apart, so that the chains' item need not pass through memory to join the others.
        let (key, depth, state) = if self.chains.len() > 0 {
            let key = self.chains.least_key();
            (key as Cost, 0, self.chains.pop(key)?)
        } else {
            let Queued { key, depth, state } = self.pop_large()?;
            (key, depth, state)
        };
        Some(Queued { key, depth, state })
    }

    #[inline(never)]
    fn least_sorted_key(&mut self) -> Option<Cost> {
        self.sorted.peek().map(|((key, _), _)| key)
    }

    #[inline(never)]
    fn pop_sorted(&mut self) -> Option<Queued<S>> {
        let ((key, not_depth), state) = self.sorted.pop()?;
        Some(Queued {
            key,
            depth: !not_depth as u32,
            state,
        })
    }

    #[inline(never)]
    fn pop_large(&mut self) -> Option<Queued<S>> {
        if self.runs.len() > 0 {
            self.runs.pop()
        } else if !self.sorted.is_empty() {
            self.pop_sorted()
        } else {
            self.calendar.pop()
        }
    }
}
