//! Looking for a *witness*: a path that avoids a node, and makes a shortcut past it needless.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use halfway_graphs::{Cost, INFINITE};

use super::link::{Link, Side};

/// A Dijkstra that gives up early. A witness that it misses only costs a needless shortcut.
pub(super) struct Witnesses {
    /// By node; `INFINITE` where the last search did not reach.
    distances: Vec<Cost>,
    reached: Vec<u32>,
    /// A distance above a node.
    queue: BinaryHeap<Reverse<u128>>,
}

impl Witnesses {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            distances: vec![INFINITE; nodes],
            reached: Vec::new(),
            queue: BinaryHeap::new(),
        }
    }

    /// Searches from the far end of `entering` for each of `leaving`, which are links of `avoided`,
    /// the cheapest first. It follows at most `most_arcs` arcs, and returns how many it did.
    pub(super) fn search(
        &mut self,
        arcs: &Side,
        avoided: u32,
        (source, cost_in): Link,
        mut leaving: &[Link],
        most_arcs: usize,
    ) -> usize {
        for node in self.reached.drain(..) {
            self.distances[node as usize] = INFINITE;
        }
        self.queue.clear();
        // No path improves on a distance of nothing, so none enters `avoided`.
        for node in [source.node, avoided] {
            self.distances[node as usize] = 0;
            self.reached.push(node);
        }
        let (mut node, mut distance, mut followed) = (source.node, 0, 0);
        loop {
            while let [rest @ .., costliest] = leaving
                && self.has_witness(cost_in, *costliest)
            {
                leaving = rest;
            }
            let links = &arcs[node as usize].0;
            let Some(bound) = leaving.last().map(|costliest| cost_in + costliest.1) else {
                return followed;
            };
            if distance > bound || followed + links.len() > most_arcs {
                return followed;
            }
            followed += links.len();
            for &(head, cost) in links {
                self.reach(head.node, distance + cost, bound);
            }
            let Some(nearest) = self.pop() else {
                return followed;
            };
            (node, distance) = nearest;
        }
    }

    /// Whether the last search found a way to the far end of a link that is as good as that link.
    #[inline(always)]
    pub(super) fn has_witness(&self, cost_in: Cost, (head, cost_out): Link) -> bool {
        self.distances[head.node as usize] <= cost_in + cost_out
    }

    #[inline(always)]
    fn reach(&mut self, node: u32, distance: Cost, bound: Cost) {
        let known = &mut self.distances[node as usize];
        if (distance < *known) & (distance <= bound) {
            *known = distance;
            self.reached.push(node);
            let item = u128::from(distance) << 64 | u128::from(node);
            self.queue.push(Reverse(item));
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, Cost)> {
        loop {
            let Reverse(item) = self.queue.pop()?;
            let (node, distance) = (item as u32, (item >> 64) as Cost);
            if distance == self.distances[node as usize] {
                return Some((node, distance));
            }
        }
    }
}
