//! The nodes of a search space, and values that are kept for each.

use std::ops::{Index, IndexMut};

use halfway_graphs::{Cost, Direction, INFINITE};

use crate::engine::memory::{MemoryAccount, MemoryCharge, Paged};

/// Names a node of a [`SearchSpace`](super::SearchSpace): a state, as one side knows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

/// What a side knows of a state.
#[derive(Clone, Copy, Debug)]
pub struct SpaceNode {
    /// The cost at which the side has reached it, or [`INFINITE`].
    pub g: Cost,
    /// The estimate towards the side's target, if the search asks for
    /// [estimates](super::SearchFacts::with_estimates).
    pub h: Cost,
    /// The node through which it was reached. An origin is its own parent.
    pub parent: NodeId,
    /// Rises whenever the node is opened or closed, and is odd while it is open.
    pub(super) version: u32,
}

/// The h of a node that has not been estimated.
pub(super) const NOT_ESTIMATED: Cost = INFINITE + 1;

impl Default for SpaceNode {
    fn default() -> Self {
        Self {
            g: INFINITE,
            h: NOT_ESTIMATED,
            parent: NodeId(0),
            version: 0,
        }
    }
}

impl SpaceNode {
    /// g + h.
    #[inline]
    pub fn f(&self) -> Cost {
        self.g + self.h
    }

    /// Whether its side has reached it.
    #[inline]
    pub fn is_seen(&self) -> bool {
        self.g < INFINITE
    }

    /// Whether it waits to be expanded.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.version % 2 == 1
    }

    /// Whether it has been reached, and is not open.
    #[inline]
    pub fn is_closed(&self) -> bool {
        self.is_seen() && !self.is_open()
    }
}

/// An open node, as a queue holds it. The entry is outdated once the node is closed or opened anew,
/// so no queue has to find and remove it.
#[derive(Clone, Copy, Debug, Default)]
pub struct OpenNode {
    /// The node.
    pub id: NodeId,
    pub(super) version: u32,
}

/// A way to a successor. The successor's node does not change until the search takes that way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Child {
    /// The successor.
    pub id: NodeId,
    /// The node that was expanded.
    pub parent: NodeId,
    /// The parent's g at that time, plus the cost of the edge.
    pub g: Cost,
}

/// How node ids are made of a state's number and a side.
#[derive(Clone, Copy)]
pub(super) struct Sides {
    /// 1 if the lowest bit of an id is its direction, or 0 if there is only the forward side.
    pub bits: u32,
}

impl Sides {
    #[inline(always)]
    pub(super) fn id(self, state: u32, direction: Direction) -> NodeId {
        NodeId(state << self.bits | direction.index() as u32)
    }

    #[inline(always)]
    pub(super) fn state(self, id: NodeId) -> u32 {
        id.0 >> self.bits
    }

    #[inline(always)]
    pub(super) fn direction(self, id: NodeId) -> Direction {
        Direction::BOTH[(id.0 & self.bits & 1) as usize]
    }

    #[inline(always)]
    pub(super) fn opposite(self, id: NodeId) -> NodeId {
        NodeId(id.0 ^ self.bits)
    }
}

/// A value of the search's own for each node, which is the default until it is set. Its memory is
/// charged to the search.
pub struct PerNode<T: Copy> {
    values: Paged<T>,
    unset: T,
    charge: MemoryCharge,
}

impl<T: Copy + Default> PerNode<T> {
    /// The default for every node.
    pub fn new(account: &MemoryAccount) -> Self {
        Self {
            values: Paged::new(account),
            unset: T::default(),
            charge: account.charge(),
        }
    }
}

impl<T: Copy> PerNode<T> {
    #[inline(never)]
    fn extend_to(&mut self, index: usize) {
        self.values.fill_to((index | 255) + 1, self.unset);
        self.charge.set(self.values.len() * size_of::<T>());
    }
}

impl<T: Copy> Index<NodeId> for PerNode<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: NodeId) -> &T {
        self.values.get(id.0 as usize).unwrap_or(&self.unset)
    }
}

impl<T: Copy> IndexMut<NodeId> for PerNode<T> {
    #[inline(always)]
    fn index_mut(&mut self, id: NodeId) -> &mut T {
        if id.0 as usize >= self.values.len() {
            self.extend_to(id.0 as usize);
        }
        &mut self.values[id.0 as usize]
    }
}
