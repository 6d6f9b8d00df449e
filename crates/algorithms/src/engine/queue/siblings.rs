//! An open list that holds a node's successors as the node and a bit for each.
//!
//! A search from one end of a puzzle pushes a dozen successors for each node, under two or three keys,
//! and never pops most of them. So those of one key share an item, and are made when their turn comes.
//! They come in the order that they would have had one by one.

use halfway_graphs::{Cost, Direction, Graph, State};

use super::item::Queued;
use super::open_list::{ListLayout, OpenList};
use crate::engine::memory::MemoryAccount;

/// Whether the graph's states have enough edges for this to pay, and few enough for a word of bits.
pub(crate) const fn has_many_edges<G: Graph>() -> bool {
    8 <= G::MOST_EDGES && G::MOST_EDGES <= u64::BITS as usize
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Siblings<S> {
    parent: S,
    /// A bit for each, by its position among the parent's edges. With none, it is the parent itself.
    edges: u64,
}

pub(crate) struct SiblingList<S: State> {
    list: OpenList<Siblings<S>>,
    /// The nodes, not the items.
    len: usize,
}

/// The successors of one node, by how far their keys are above its own.
#[derive(Default)]
pub(crate) struct Rises {
    /// Each has a bit for each edge: whether it is kept, and the two bits of its rise.
    kept: u64,
    low: u64,
    high: u64,
    count: usize,
}

impl Rises {
    /// Notes the edge at `position`, unless its `rise` is too large.
    #[inline(always)]
    pub(crate) fn note(&mut self, position: usize, rise: Cost) -> bool {
        let fits = rise < 4;
        if fits {
            self.kept |= 1 << position;
            self.low |= (rise & 1) << position;
            self.high |= (rise >> 1) << position;
            self.count += 1;
        }
        fits
    }
}

impl<S: State> SiblingList<S> {
    pub(crate) fn new(account: &MemoryAccount) -> Self {
        Self {
            list: OpenList::new(ListLayout::Layered, account),
            len: 0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Pushes a single node.
    #[inline(never)]
    pub(crate) fn push(&mut self, key: Cost, depth: Cost, state: S) {
        let (parent, edges) = (state, 0);
        self.list.push(key, depth, Siblings { parent, edges });
        self.len += 1;
    }

    /// Pushes the successors of `parent`, whose key was `key`.
    #[inline(always)]
    pub(crate) fn push_all(&mut self, key: Cost, depth: Cost, parent: S, rises: &Rises) {
        let Rises {
            kept,
            low,
            high,
            count,
        } = *rises;
        for (edges, rise) in [kept & !low & !high, low & !high, high & !low, low & high]
            .into_iter()
            .zip(0..)
        {
            if edges != 0 {
                self.list
                    .push(key + rise, depth, Siblings { parent, edges });
            }
        }
        self.len += count;
    }

    #[inline(always)]
    pub(crate) fn least_key(&mut self) -> Option<Cost> {
        self.list.least_key()
    }

    /// As [`OpenList::pop_up_to`].
    #[inline(always)]
    pub(crate) fn pop_up_to<G: Graph<State = S>>(
        &mut self,
        (graph, direction): (&G, Direction),
        most: usize,
        key: Cost,
        mut receive: impl FnMut(Queued<S>),
    ) {
        let least_len = self.len.saturating_sub(most);
        while self.len > least_len
            && self.list.least_key() == Some(key)
            && let Some(Queued { depth, state, .. }) = self.list.pop()
        {
            let Siblings { parent, mut edges } = state;
            loop {
                let state = edges.checked_ilog2().map_or(parent, |last| {
                    edges ^= 1 << last;
                    graph.edge(parent, direction, last as usize).to
                });
                receive(Queued { key, depth, state });
                self.len -= 1;
                if (edges == 0) | (self.len == least_len) {
                    break;
                }
            }
            if edges != 0 {
                self.list
                    .push(key, depth.into(), Siblings { parent, edges });
            }
        }
    }
}
