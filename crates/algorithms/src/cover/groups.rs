//! One direction's nodes, in groups of equal g and estimates.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use halfway_graphs::{Cost, INFINITE};
use rustc_hash::FxHashMap;

use crate::Limit;
use crate::engine::{MemoryAccount, MemoryCharge, Values};

/// BAE*'s key. It never falls along an edge and it falls with g, so nodes that are expanded in its
/// order have their optimal g. Where the estimates are left out, it is 2g.
fn b(node: Values) -> Cost {
    node.f() + node.d()
}

pub(super) struct CountedGroup {
    pub values: Values,
    /// The nodes that have been counted.
    pub nodes: u64,
    has_waiting_nodes: bool,
}

/// The groups, and a queue of those in which nodes wait to be counted.
pub(super) struct CountedGroups {
    all: Vec<CountedGroup>,
    numbers: FxHashMap<Values, u32>,
    /// By b, then by g so that a group is full when its turn comes.
    queue: BinaryHeap<Reverse<(Cost, Cost, u32)>>,
    set_aside: Vec<u32>,
    nodes: u64,
    capacity: usize,
    charge: MemoryCharge,
}

impl CountedGroups {
    /// What a group takes in all the collections, at the worst moment of their growth.
    const BYTES_PER_GROUP: usize = 160;

    pub(super) fn new(account: &MemoryAccount) -> Self {
        Self {
            all: Vec::new(),
            numbers: FxHashMap::default(),
            queue: BinaryHeap::new(),
            set_aside: Vec::new(),
            nodes: 0,
            capacity: 0,
            charge: account.charge(),
        }
    }

    pub(super) fn all(&self) -> &[CountedGroup] {
        &self.all
    }

    /// The nodes counted in all groups.
    pub(super) fn nodes(&self) -> u64 {
        self.nodes
    }

    /// The number of the group with `values`, in which a node now waits.
    #[inline(always)]
    pub(super) fn admit(&mut self, values: Values) -> Result<usize, Limit> {
        let number = match self.numbers.get(&values) {
            Some(&number) => number,
            None => self.add(values)?,
        };
        if !self.all[number as usize].has_waiting_nodes {
            self.enqueue(number);
        }
        Ok(number as usize)
    }

    /// The group whose turn it is.
    pub(super) fn next(&self) -> Option<usize> {
        self.queue.peek().map(|entry| entry.0.2 as usize)
    }

    pub(super) fn next_values(&self) -> Option<Values> {
        self.next().map(|number| self.all[number].values)
    }

    /// No node that is yet to be counted has a lower b, unless groups have been set aside.
    pub(super) fn least_b(&self) -> Cost {
        self.next_values().map_or(2 * INFINITE, b)
    }

    /// Notes that no node waits in the next group any more.
    pub(super) fn finish_next(&mut self) {
        if let Some(Reverse((.., number))) = self.queue.pop() {
            self.all[number as usize].has_waiting_nodes = false;
        }
    }

    /// Passes over the next group, until the groups are [restored](Self::restore).
    pub(super) fn set_next_aside(&mut self) {
        self.set_aside.extend(self.queue.pop().map(|next| next.0.2));
    }

    pub(super) fn restore(&mut self) {
        while let Some(number) = self.set_aside.pop() {
            self.enqueue(number);
        }
    }

    pub(super) fn count(&mut self, number: usize, nodes: u64) {
        self.all[number].nodes += nodes;
        self.nodes += nodes;
    }

    fn add(&mut self, values: Values) -> Result<u32, Limit> {
        let number = u32::try_from(self.all.len()).map_err(|_| Limit::Memory)?;
        if self.all.len() == self.capacity {
            self.capacity += (self.capacity / 4).max(64);
            self.charge.request(self.capacity * Self::BYTES_PER_GROUP)?;
        }
        self.all.push(CountedGroup {
            values,
            nodes: 0,
            has_waiting_nodes: false,
        });
        self.numbers.insert(values, number);
        Ok(number)
    }

    fn enqueue(&mut self, number: u32) {
        let group = &mut self.all[number as usize];
        group.has_waiting_nodes = true;
        self.queue
            .push(Reverse((b(group.values), group.values.g, number)));
    }
}
