//! The queue of a Dijkstra that settles many nodes.
//!
//! Distances are grouped into days. A node waits unsorted under its day, which is sorted when it
//! comes. That costs less than a heap, and shows which nodes are next, so that their memory can be
//! fetched early. The length of a day changes the speed, never the order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use halfway_graphs::Cost;

/// The days ahead that have a list.
const DAYS: usize = 64;
/// An arc of the usual cost spans about this many days.
const DAYS_PER_ARC: Cost = 4;

/// A distance above a node, in one number so that comparing needs no branch.
type Item = u128;

fn split(item: Item) -> (Cost, u32) {
    ((item >> 64) as Cost, item as u32)
}

/// Nodes by distance, and then by number. None is pushed at a lower distance than the last popped.
pub(super) struct Calendar {
    /// A day spans `1 << day_bits` distances.
    day_bits: u32,
    today: Cost,
    /// What was waiting when today began, the first last.
    sorted: Vec<Item>,
    /// By day, in a ring.
    later: [Vec<Item>; DAYS],
    waiting: usize,
    /// What has been pushed for today since it began, or for a day that had no list yet.
    others: BinaryHeap<Reverse<Item>>,
}

impl Calendar {
    pub(super) fn new() -> Self {
        Self {
            day_bits: 0,
            today: 0,
            sorted: Vec::new(),
            later: [const { Vec::new() }; DAYS],
            waiting: 0,
            others: BinaryHeap::new(),
        }
    }

    /// Hands each node that is left to `left`, and begins anew for arcs of about `usual_cost`.
    pub(super) fn restart(&mut self, usual_cost: Cost, mut left: impl FnMut(u32)) {
        let days = if self.waiting > 0 { DAYS } else { 0 };
        let lists = self.later[..days].iter_mut().chain([&mut self.sorted]);
        let others = self.others.drain().map(|Reverse(item)| item);
        for item in lists.flat_map(|list| list.drain(..)).chain(others) {
            left(split(item).1);
        }
        self.day_bits = (usual_cost / DAYS_PER_ARC).max(1).ilog2();
        (self.today, self.waiting) = (0, 0);
    }

    #[inline(always)]
    pub(super) fn push(&mut self, distance: Cost, node: u32) {
        let (item, day) = (
            Item::from(distance) << 64 | Item::from(node),
            distance >> self.day_bits,
        );
        if (self.today + 1..self.today + DAYS as Cost).contains(&day) {
            self.later[day as usize % DAYS].push(item);
            self.waiting += 1;
        } else {
            self.others.push(Reverse(item));
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(Cost, u32)> {
        loop {
            let other = self.others.peek().map_or(Item::MAX, |item| item.0);
            if let Some(first) = self.sorted.pop_if(|first| *first < other) {
                return Some(split(first));
            }
            let day = split(other).0 >> self.day_bits;
            if day <= self.today || self.waiting == 0 {
                let Reverse(first) = self.others.pop()?;
                self.today = day;
                return Some(split(first));
            }
            self.begin_next_day();
        }
    }

    /// A node that is due about so many pops from now, if that is known.
    #[inline(always)]
    pub(super) fn upcoming(&self, pops: usize) -> Option<u32> {
        let item = self.sorted.get(self.sorted.len().wrapping_sub(pops));
        item.map(|&item| split(item).1)
    }

    fn begin_next_day(&mut self) {
        self.today += 1;
        std::mem::swap(
            &mut self.sorted,
            &mut self.later[self.today as usize % DAYS],
        );
        self.waiting -= self.sorted.len();
        // Nodes are pushed nearly in order, which the stable sort makes use of.
        self.sorted.sort_by_key(|&item| Reverse(item));
    }
}

#[cfg(test)]
mod tests {
    use halfway_graphs::Seed;
    use rand::RngExt;

    use super::*;

    #[test]
    fn the_order_is_that_of_a_heap_whatever_the_length_of_a_day() {
        let (mut calendar, mut stream) = (Calendar::new(), Seed(1).preprocessing());
        for usual_cost in [0, 10, 300, 100_000] {
            calendar.restart(usual_cost, drop);
            let (mut heap, mut now) = (BinaryHeap::new(), 0);
            for node in (0..5000).rev() {
                let distance = now + (stream.random_range(0..2000) >> stream.random_range(0..12));
                calendar.push(distance, node);
                heap.push(Reverse((distance, node)));
                if node % 4 != 3 {
                    let Reverse(least) = heap.pop().unwrap();
                    assert_eq!(calendar.pop(), Some(least));
                    now = least.0;
                }
            }
        }
    }
}
