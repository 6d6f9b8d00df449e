//! A priority queue of states: buckets for the keys that are small enough, a heap for the rest.

use halfway_graphs::{Cost, State};

use super::Ledger;
use super::buckets::Buckets;
use super::heap::Heap;

/// [`Shape::Layered`] buckets tell apart the depths below this.
pub(super) const DEEPEST_LAYER: Cost = (1 << DEPTH_BITS) - 1;
const DEPTH_BITS: u32 = 7;

/// How an open list is laid out, which also decides its ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// For short paths of cheap edges. Ties go to the higher g, then to the newest node.
    Layered,
    /// For long paths of cheap edges. Ties go to the newest node.
    Flat,
    /// For dear edges. Ties go to the newest node.
    Heap,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Queued<S> {
    pub key: Cost,
    /// The higher goes first among equal keys. In a layered list, it is the node's g.
    pub depth: u32,
    pub state: S,
}

pub(crate) struct OpenList<S: State> {
    /// Keys below this go to the buckets.
    bucket_keys: Cost,
    buckets: Buckets<S>,
    heap: Heap<S>,
    /// Pushes to the heap so far, unless the list is layered.
    pushes: Option<u32>,
}

impl<S: State> OpenList<S> {
    pub fn new(shape: Shape, ledger: &Ledger) -> Self {
        let (bucket_keys, depth_bits) = match shape {
            Shape::Layered => (1 << 10, DEPTH_BITS),
            Shape::Flat => (1 << 20, 0),
            Shape::Heap => (0, 0),
        };
        Self {
            bucket_keys,
            buckets: Buckets::new(depth_bits, ledger),
            heap: Heap::new(ledger),
            pushes: (shape != Shape::Layered).then_some(0),
        }
    }

    pub fn len(&self) -> usize {
        self.buckets.len() + self.heap.len()
    }

    #[inline(always)]
    pub fn push(&mut self, key: Cost, g: Cost, state: S) {
        if key < self.bucket_keys {
            self.buckets.push(key, g, state);
        } else {
            self.pushes = self.pushes.map(|pushes| pushes.wrapping_add(1));
            let depth = self.pushes.unwrap_or(g.min(DEEPEST_LAYER) as u32);
            self.heap.push(Queued { key, depth, state });
        }
    }

    #[inline(always)]
    pub fn least_key(&mut self) -> Option<Cost> {
        if self.buckets.len() > 0 {
            Some(self.buckets.least_key())
        } else {
            self.heap.least_key()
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

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Queued<S>> {
        if self.buckets.len() > 0 {
            Some(self.buckets.pop())
        } else {
            self.heap.pop()
        }
    }
}
