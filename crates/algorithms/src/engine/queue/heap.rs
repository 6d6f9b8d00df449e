//! A 4-ary heap of queued nodes.

use halfway_graphs::{Cost, State};

use super::item::Queued;
use crate::engine::memory::{MemoryAccount, MemoryCharge};

const ARITY: usize = 4;

pub(super) struct Heap<S> {
    items: Vec<Queued<S>>,
    charge: MemoryCharge,
}

/// Lower keys first, then greater depths.
#[inline(always)]
fn rank<S>(item: &Queued<S>) -> u128 {
    u128::from(item.key) << 64 | u128::from(!item.depth)
}

impl<S: State> Heap<S> {
    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            items: Vec::new(),
            charge: account.charge(),
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    pub(super) fn least_key(&self) -> Option<Cost> {
        self.items.first().map(|item| item.key)
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<Queued<S>> {
        self.items.first().copied()
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = Cost> {
        self.items.iter().map(|item| item.key)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: Queued<S>) {
        if self.charge.make_room(&mut self.items).is_err() {
            // The search is about to stop, but must finish its expansion.
            self.items.reserve_exact(1);
        }
        self.items.push(item);
        self.lift(self.items.len() - 1, item);
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Queued<S>> {
        let last = self.items.pop()?;
        let Some(&least) = self.items.first() else {
            return Some(last);
        };
        // The last item nearly always belongs near the bottom, so sink the hole all the way
        // without comparing with it, and without a branch to mispredict.
        let items = &mut self.items[..];
        let mut hole = 0;
        while let Some(children) = items.get(ARITY * hole + 1..ARITY * hole + 1 + ARITY) {
            let left = usize::from(rank(&children[1]) < rank(&children[0]));
            let right = 2 + usize::from(rank(&children[3]) < rank(&children[2]));
            let right_wins = rank(&children[right]) < rank(&children[left]);
            let best = std::hint::select_unpredictable(right_wins, right, left);
            items[hole] = children[best];
            hole = ARITY * hole + 1 + best;
        }
        if let Some(best) = (ARITY * hole + 1..items.len()).min_by_key(|&at| rank(&items[at])) {
            items[hole] = items[best];
            hole = best;
        }
        self.lift(hole, last);
        Some(least)
    }

    #[inline(always)]
    fn lift(&mut self, mut hole: usize, item: Queued<S>) {
        while hole > 0 {
            let parent = (hole - 1) / ARITY;
            if rank(&self.items[parent]) < rank(&item) {
                break;
            }
            self.items[hole] = self.items[parent];
            hole = parent;
        }
        self.items[hole] = item;
    }
}
