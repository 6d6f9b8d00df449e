//! One direction's open nodes, counted by their values.
//!
//! No bound tells apart two nodes of equal g and estimates. A puzzle has a few thousand such groups
//! however many nodes are open; on a map nearly every node is a group, so they come and go cheaply.

use std::ops::{Index, IndexMut};

use crate::engine::memory::{MemoryAccount, MemoryCharge};
use crate::engine::values::Values;

/// Names a group until it is empty. The name may then be given to another.
pub(crate) type GroupId = u32;

const NONE: GroupId = GroupId::MAX;
/// Chains are kept this short on average, so that the first link decides nearly every lookup.
const CHAINS_PER_GROUP: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Group<T> {
    pub values: Values,
    /// How many nodes are open; 0 marks a free place.
    pub nodes: u64,
    /// The next group in its chain, or the next free place.
    next: GroupId,
    pub data: T,
}

/// A chained hash table of groups, each with some data of the search's own.
pub(crate) struct Groups<T> {
    places: Vec<Group<T>>,
    chains: Vec<GroupId>,
    shift: u32,
    free: GroupId,
    charge: MemoryCharge,
}

impl<T: Copy + Default> Groups<T> {
    pub(crate) fn new(account: &MemoryAccount) -> Self {
        let mut groups = Self {
            places: Vec::new(),
            chains: Vec::new(),
            shift: 0,
            free: NONE,
            charge: account.charge(),
        };
        groups.grow();
        groups
    }

    /// Every place by its id, the free ones among them.
    #[inline(always)]
    pub(crate) fn places(&self) -> &[Group<T>] {
        &self.places
    }

    /// Counts one more node. If it is the only one, its group's data is the default.
    #[inline(always)]
    pub(crate) fn add(&mut self, values: Values) -> GroupId {
        let id = self.find(values);
        if id != NONE {
            self[id].nodes += 1;
            return id;
        }
        if self.free == NONE {
            self.add_place();
        }
        let (id, chain) = (self.free, self.chain(values));
        self.free = self[id].next;
        self[id] = Group {
            values,
            nodes: 1,
            next: std::mem::replace(&mut self.chains[chain], id),
            data: T::default(),
        };
        id
    }

    /// Counts one node less, and returns its group's data if it was the last.
    #[inline(always)]
    pub(crate) fn remove(&mut self, id: GroupId) -> Option<T> {
        let group = &mut self[id];
        group.nodes -= 1;
        if group.nodes > 0 {
            return None;
        }
        let Group {
            values, next, data, ..
        } = *group;
        self[id].next = std::mem::replace(&mut self.free, id);
        let chain = self.chain(values);
        let mut before = self.chains[chain];
        if before == id {
            self.chains[chain] = next;
        } else {
            while self[before].next != id {
                before = self[before].next;
            }
            self[before].next = next;
        }
        Some(data)
    }

    /// The group of an open node.
    #[inline(always)]
    pub(crate) fn find(&self, values: Values) -> GroupId {
        let mut id = self.chains[self.chain(values)];
        while let Some(group) = self.places.get(id as usize) {
            if group.values == values {
                break;
            }
            id = group.next;
        }
        id
    }

    #[inline(always)]
    fn chain(&self, values: Values) -> usize {
        let hash = (values.g.wrapping_mul(0x9e37_79b9_7f4a_7c15))
            .wrapping_add(values.h.wrapping_mul(0xd6e8_feb8_6659_fd93))
            .wrapping_add(values.h_opposite.wrapping_mul(0xa076_1d64_78bd_642f));
        (hash >> self.shift) as usize
    }

    #[inline(never)]
    fn add_place(&mut self) {
        if self.places.len() * CHAINS_PER_GROUP == self.chains.len() {
            self.grow();
        }
        self.free = self.places.len() as GroupId;
        self.places.push(Group {
            values: Values::default(),
            nodes: 0,
            next: NONE,
            data: T::default(),
        });
    }

    /// Only called while no place is free.
    #[cold]
    fn grow(&mut self) {
        let room = (2 * self.places.len()).max(128);
        let bytes_each = size_of::<Group<T>>() + CHAINS_PER_GROUP * size_of::<GroupId>();
        self.charge.set(room * bytes_each);
        self.places.reserve_exact(room - self.places.len());
        self.chains.clear();
        self.chains.resize(room * CHAINS_PER_GROUP, NONE);
        self.shift = u64::BITS - self.chains.len().ilog2();
        for id in 0..self.places.len() as GroupId {
            let chain = self.chain(self[id].values);
            self[id].next = std::mem::replace(&mut self.chains[chain], id);
        }
    }
}

impl<T> Index<GroupId> for Groups<T> {
    type Output = Group<T>;

    #[inline(always)]
    fn index(&self, id: GroupId) -> &Group<T> {
        &self.places[id as usize]
    }
}

impl<T> IndexMut<GroupId> for Groups<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: GroupId) -> &mut Group<T> {
        &mut self.places[id as usize]
    }
}
