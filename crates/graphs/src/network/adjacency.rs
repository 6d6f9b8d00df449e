//! Arcs grouped by tail, and the linear passes that put them in order.

use std::ops::Range;

use crate::{Cost, prefetch};

/// An arc without its tail, and with the low half of its cost.
#[derive(Clone, Copy, Debug, Default)]
struct Link {
    head: u32,
    low_cost: u32,
}

/// A list of heads and costs: 8 bytes each, or 12 once a cost passes 32 bits.
#[derive(Clone, Debug, Default)]
pub(super) struct Links {
    links: Vec<Link>,
    /// The high halves of the costs. Those past its end are zero.
    high_costs: Vec<u32>,
}

impl Links {
    fn zeroed(length: usize) -> Self {
        Self {
            links: vec![Link::default(); length],
            high_costs: Vec::new(),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, head: u32, cost: Cost) {
        let low_cost = cost as u32;
        self.links.push(Link { head, low_cost });
        if cost > low_cost.into() {
            self.set(self.links.len() - 1, head, cost);
        }
    }

    #[inline]
    fn set(&mut self, position: usize, head: u32, cost: Cost) {
        let (low_cost, high_cost) = (cost as u32, (cost >> 32) as u32);
        self.links[position] = Link { head, low_cost };
        if high_cost != 0 && position >= self.high_costs.len() {
            self.high_costs.resize(self.links.len(), 0);
        }
        if let Some(slot) = self.high_costs.get_mut(position) {
            *slot = high_cost;
        }
    }

    #[inline(always)]
    fn range(&self, range: Range<usize>) -> impl Iterator<Item = (u32, Cost)> + Clone {
        let first = range.start;
        let links = self.links[range].iter().enumerate();
        links.map(move |(offset, link)| {
            let high_cost = self.high_costs.get(first + offset).copied().unwrap_or(0);
            (
                link.head,
                Cost::from(high_cost) << 32 | Cost::from(link.low_cost),
            )
        })
    }

    #[inline]
    pub(super) fn get(&self, position: usize) -> (u32, Cost) {
        let (link, high_cost) = (self.links[position], self.high_costs.get(position));
        let high_cost = Cost::from(high_cost.copied().unwrap_or(0));
        (link.head, high_cost << 32 | Cost::from(link.low_cost))
    }

    pub(super) fn change_heads(&mut self, change: impl Fn(u32) -> u32) {
        for link in &mut self.links {
            link.head = change(link.head);
        }
    }

    /// Replaces each cost. `change` is also given its position.
    pub(super) fn change_costs(&mut self, mut change: impl FnMut(usize, Cost) -> Cost) {
        for position in 0..self.links.len() {
            let (head, cost) = self.get(position);
            self.set(position, head, change(position, cost));
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (u32, Cost)> + Clone {
        self.range(0..self.links.len())
    }
}

/// Compressed sparse rows.
#[derive(Clone, Debug)]
pub(super) struct Adjacency {
    /// Where each node's arcs begin, and then where the last end.
    first: Vec<u32>,
    links: Links,
}

impl Adjacency {
    /// Groups `(tail, head, cost)` by tail with a counting sort, which keeps their order.
    pub(super) fn group(nodes: u32, arcs: impl Iterator<Item = (u32, u32, Cost)> + Clone) -> Self {
        // Counting two places on lets the second pass leave each start where it belongs.
        let mut first = vec![0_u32; nodes as usize + 2];
        arcs.clone()
            .for_each(|(tail, ..)| first[tail as usize + 2] += 1);
        for node in 2..first.len() {
            first[node] += first[node - 1];
        }
        let mut links = Links::zeroed(first[first.len() - 1] as usize);
        arcs.for_each(|(tail, head, cost)| {
            let next = &mut first[tail as usize + 1];
            links.set(*next as usize, head, cost);
            *next += 1;
        });
        first.pop();
        Self { first, links }
    }

    /// Asks for each node's heads and costs in turn, and sorts them. There is room for `arcs`.
    pub(super) fn from_rows(
        nodes: u32,
        arcs: usize,
        mut fill: impl FnMut(u32, &mut Vec<(u32, Cost)>),
    ) -> Self {
        let mut first = Vec::with_capacity(nodes as usize + 1);
        let (mut links, mut row) = (Links::default(), Vec::new());
        links.links.reserve_exact(arcs);
        first.push(0);
        for node in 0..nodes {
            fill(node, &mut row);
            row.sort_unstable();
            for (head, cost) in row.drain(..) {
                links.push(head, cost);
            }
            first.push(links.links.len() as u32);
        }
        Self { first, links }
    }

    pub(super) fn node_count(&self) -> u32 {
        self.first.len() as u32 - 1
    }

    pub(super) fn arc_count(&self) -> usize {
        self.links.links.len()
    }

    pub(super) fn bytes(&self) -> usize {
        let Links { links, high_costs } = &self.links;
        size_of_val(&self.first[..]) + size_of_val(&links[..]) + size_of_val(&high_costs[..])
    }

    /// The heads and costs of the arcs that leave `node`.
    #[inline(always)]
    pub(super) fn of(&self, node: u32) -> impl Iterator<Item = (u32, Cost)> + Clone {
        let end = self.first[node as usize + 1];
        self.links
            .range(self.first[node as usize] as usize..end as usize)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, node: u32) {
        let first = self
            .links
            .links
            .as_ptr()
            .wrapping_add(self.first[node as usize] as usize);
        prefetch(first);
        prefetch(first.wrapping_add(3));
    }

    /// Every `(tail, head, cost)`, by tail.
    pub(super) fn arcs(&self) -> impl Iterator<Item = (u32, u32, Cost)> + Clone {
        (0..self.node_count())
            .flat_map(|tail| self.of(tail).map(move |(head, cost)| (tail, head, cost)))
    }

    /// Orders each node's arcs by head, then by cost.
    pub(super) fn sort(&mut self, merges_equal_arcs: bool) {
        let (mut row, mut kept) = (Vec::new(), 0);
        for node in 0..self.node_count() {
            let range = self.first[node as usize] as usize..self.first[node as usize + 1] as usize;
            if !merges_equal_arcs && self.links.high_costs.is_empty() {
                kept = range.end;
                self.links.links[range].sort_unstable_by_key(|link| (link.head, link.low_cost));
                continue;
            }
            row.clear();
            row.extend(self.links.range(range));
            row.sort_unstable();
            if merges_equal_arcs {
                row.dedup();
            }
            self.first[node as usize] = kept as u32;
            for &(head, cost) in &row {
                self.links.set(kept, head, cost);
                kept += 1;
            }
        }
        let end = self.node_count() as usize;
        self.first[end] = kept as u32;
        self.links.links.truncate(kept);
        self.links.high_costs.truncate(kept);
    }

    /// Whether sorted arcs equal their reverse. The arcs that enter a node are met in the order in
    /// which their twins are stored, so one cursor a node does.
    pub(super) fn is_symmetric(&self) -> bool {
        let mut cursors = self.first.clone();
        self.arcs().all(|(tail, head, cost)| {
            let position = cursors[head as usize] as usize;
            cursors[head as usize] += 1;
            let end = self.first[head as usize + 1] as usize;
            self.links.range(position..end).next() == Some((tail, cost))
        })
    }

    /// The arcs turned round. They are sorted if these are.
    pub(super) fn reversed(&self) -> Self {
        let arcs = self.arcs().map(|(tail, head, cost)| (head, tail, cost));
        Self::group(self.node_count(), arcs)
    }

    /// All nodes, in an order that keeps neighbours close.
    ///
    /// Small breadth-first patches follow each other, each grown from the rim of the latest. A
    /// search's wavefront then crosses few cache lines and pages, with or without coordinates.
    pub(super) fn local_order(&self) -> Vec<u32> {
        const PATCH_NODES: usize = 256;
        let mut order = Vec::with_capacity(self.node_count() as usize);
        let mut placed = vec![false; self.node_count() as usize];
        let mut rim = Vec::new();
        for root in 0..self.node_count() {
            rim.push(root);
            while let Some(seed) = rim.pop() {
                if std::mem::replace(&mut placed[seed as usize], true) {
                    continue;
                }
                let patch = order.len();
                order.push(seed);
                let mut next = patch;
                while let Some(&node) = order.get(next) {
                    next += 1;
                    for (head, _) in self.of(node) {
                        if placed[head as usize] {
                            continue;
                        }
                        if order.len() - patch < PATCH_NODES {
                            placed[head as usize] = true;
                            order.push(head);
                        } else {
                            rim.push(head);
                        }
                    }
                }
            }
        }
        order
    }

    /// The same arcs, with node `order[i]` called `i`. `renamed` is the inverse of `order`.
    pub(super) fn renumbered(&self, order: &[u32], renamed: impl Fn(u32) -> u32) -> Self {
        let mut first = Vec::with_capacity(self.first.len());
        let mut links = Links::default();
        links.links.reserve_exact(self.arc_count());
        first.push(0);
        for &node in order {
            let row = self.first[node as usize] as usize..self.first[node as usize + 1] as usize;
            if self.links.high_costs.is_empty() {
                let renamed = |link: &Link| Link {
                    head: renamed(link.head),
                    ..*link
                };
                links
                    .links
                    .extend(self.links.links[row].iter().map(renamed));
            } else {
                for (head, cost) in self.links.range(row) {
                    links.push(renamed(head), cost);
                }
            }
            first.push(links.links.len() as u32);
        }
        Self { first, links }
    }
}
