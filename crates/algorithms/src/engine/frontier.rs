//! The node store and the open lists of a best-first search, in one or both directions.
//!
//! A node is never moved in an open list. A cheaper path pushes it again, and the older copy is
//! skipped when it comes up, because by then the node is closed.
//!
//! A large search on a puzzle would spend its time waiting for memory. So a few nodes of the least
//! key are taken off the list early and wait in line while their memory is fetched. That only
//! reorders ties, and depends on nothing but the number of nodes taken so far: it is the same on
//! every machine, and leaves the necessary expansions of A* exact.

use halfway_graphs::{Cost, Direction, Graph, State, StoredCost};

use super::open_list::{DEEPEST_LAYER, OpenList, Queued, Shape};
use super::{Entry, Label, Ledger, NodeStore};
use crate::Limit;

/// The most nodes that wait in line.
const LONGEST_LINE: usize = 32;
/// The line grows by one place for this many nodes taken. Small searches fit the cache, and keep
/// their ties exactly.
const NODES_PER_PLACE: usize = 1024;
/// Buckets pay while an edge raises a key by no more than this.
const WIDEST_BUCKET_STEP: Cost = 128;

/// What a search promises about its keys. A node's key must fall whenever its g does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keys {
    multiple: Cost,
    rising: bool,
}

impl Keys {
    /// No successor's key is below its parent's, as with a consistent heuristic. A key is a sum of
    /// about `multiple` terms such as g and h: 2 for A*, 4 for BAE*.
    pub const fn rising(multiple: Cost) -> Self {
        Self {
            multiple,
            rising: true,
        }
    }

    /// As [`rising`](Self::rising), but a successor's key may be below its parent's.
    pub const fn unordered(multiple: Cost) -> Self {
        Self {
            multiple,
            rising: false,
        }
    }

    /// The open list that suits such keys on `graph`.
    pub(crate) fn shape<G: Graph>(self, graph: &G) -> Shape {
        match graph.facts().greatest_cost.saturating_mul(self.multiple) {
            ..=WIDEST_BUCKET_STEP if Frontier::<G>::HAS_SHORT_PATHS => Shape::Layered,
            ..=WIDEST_BUCKET_STEP => Shape::Flat,
            _ => Shape::Heap,
        }
    }
}

/// A node at the head of an open list.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Node<S> {
    /// Its state.
    pub state: S,
    /// The cost at which it was reached.
    pub g: Cost,
    /// The key with which it was pushed.
    pub key: Cost,
    /// What the opposite direction knew of the state when the node was looked at.
    pub opposite: Label,
}

/// One direction's open list, and the nodes that have been taken off it early.
struct Lane<S: State> {
    list: OpenList<S>,
    line: [Queued<S>; LONGEST_LINE],
    /// How many nodes have joined the line, and how many have left it.
    joined: usize,
    left: usize,
}

/// A [`NodeStore`] with an open list for each direction.
///
/// The least key comes first. Where paths are a few cheap edges, as in puzzles, ties go to the
/// higher g and then to the newest node. Elsewhere they go to the newest node, which is a child of
/// the last one expanded if any has the same key.
pub struct Frontier<'g, G: Graph> {
    nodes: NodeStore<'g, G>,
    /// Boxed, so that choosing a lane is one address and not one for each of its fields.
    lanes: Box<[Lane<G::State>; 2]>,
    looks_ahead: bool,
    defers: bool,
    /// Whether a popped node's successors will be looked up.
    reads_successors: bool,
}

impl<'g, G: Graph> Frontier<'g, G> {
    const HAS_SHORT_PATHS: bool = G::StoredCost::MAX <= u8::MAX as u64;

    /// An empty frontier.
    ///
    /// # Errors
    /// If the graph's array of labels exceeds the memory limit.
    #[inline(never)]
    pub fn new(graph: &'g G, keys: Keys, ledger: &Ledger) -> Result<Self, Limit> {
        let shape = keys.shape(graph);
        Ok(Self {
            nodes: NodeStore::new(graph, ledger)?,
            lanes: Box::new(Direction::BOTH.map(|_| Lane {
                list: OpenList::new(shape, ledger),
                line: [Queued::default(); LONGEST_LINE],
                joined: 0,
                left: 0,
            })),
            looks_ahead: keys.rising && shape == Shape::Layered,
            defers: false,
            reads_successors: true,
        })
    }

    /// Lets the search put off its test for duplicates until a node is popped, where that pays.
    /// Most nodes never are, and so never cost a cache miss or a slot. The search must not ask for
    /// the labels of open nodes, and must follow [`defers`](Self::defers).
    #[must_use]
    pub(crate) fn deferring(mut self) -> Self {
        self.defers = self.looks_ahead && self.nodes.has_dear_labels();
        self.reads_successors = !self.defers;
        self
    }

    /// Says that the nodes that are left will be popped, but not expanded.
    #[inline(always)]
    pub(crate) fn expect_no_expansions(&mut self) {
        self.reads_successors = false;
    }

    /// Whether a node at cost `g` is to be pushed without looking at or setting its label.
    #[inline(always)]
    pub(crate) fn defers(&self, g: Cost) -> bool {
        Self::HAS_SHORT_PATHS && self.defers && g < DEEPEST_LAYER
    }

    /// The labels.
    #[inline(always)]
    pub fn nodes(&self) -> &NodeStore<'g, G> {
        &self.nodes
    }

    /// The number of states held. One that was deferred counts for each time it is waiting.
    pub fn stored(&self) -> u64 {
        let waiting: usize = self.lanes.iter().map(|lane| lane.list.len()).sum();
        self.nodes.stored() + if self.defers { waiting as u64 } else { 0 }
    }

    /// The place of `state`, to read and set its labels. Closing an open node here takes it out of
    /// the open list.
    #[inline(always)]
    pub fn entry(&mut self, state: G::State) -> Entry<'_, G::State, G::StoredCost> {
        self.nodes.entry(state)
    }

    /// Labels `state` as open at cost `g`, and pushes it.
    pub fn open(&mut self, direction: Direction, state: G::State, g: Cost, key: Cost) {
        if !self.defers(g) {
            self.entry(state).set(direction, Label::open(g));
        }
        self.push(direction, state, g, key);
    }

    /// Pushes a state that has just been labelled as open at cost `g`.
    #[inline(always)]
    pub fn push(&mut self, direction: Direction, state: G::State, g: Cost, key: Cost) {
        self.lanes[direction.index()].list.push(key, g, state);
    }

    /// Closes and returns the best open node.
    #[inline(always)]
    pub fn pop(&mut self, direction: Direction) -> Option<Node<G::State>> {
        loop {
            let Queued { key, depth, state } = self.take(direction)?;
            let was_deferred = self.defers(depth.into());
            let mut entry = self.nodes.entry(state);
            let label = entry.label(direction);
            if !label.is_closed() {
                let mut g = label.g();
                if was_deferred {
                    g = depth.into();
                    entry.set(direction, Label::closed(g));
                } else {
                    entry.overwrite(direction, Label::closed(g));
                }
                let opposite = entry.label(direction.opposite());
                return Some(Node {
                    state,
                    g,
                    key,
                    opposite,
                });
            }
        }
    }

    /// The node that [`pop`](Self::pop) will return, left open. Push nothing in this direction
    /// until it is popped or closed.
    #[inline(always)]
    pub fn peek(&mut self, direction: Direction) -> Option<Node<G::State>> {
        loop {
            let queued = self.take(direction)?;
            let entry = self.nodes.entry(queued.state);
            let label = entry.label(direction);
            if !label.is_closed() {
                let opposite = entry.label(direction.opposite());
                let lane = &mut self.lanes[direction.index()];
                // It goes back to the head of the line, or starts one if it came off the list.
                match lane.left.checked_sub(1) {
                    Some(left) => lane.left = left,
                    None => lane.joined += 1,
                }
                lane.line[lane.left % LONGEST_LINE] = queued;
                let Queued { key, state, .. } = queued;
                return Some(Node {
                    state,
                    g: label.g(),
                    key,
                    opposite,
                });
            }
        }
    }

    /// The next entry in line or on the list, which may be an outdated copy.
    #[inline(always)]
    fn take(&mut self, direction: Direction) -> Option<Queued<G::State>> {
        if Self::HAS_SHORT_PATHS && self.looks_ahead {
            let lane = &self.lanes[direction.index()];
            let places = (lane.left / NODES_PER_PLACE).clamp(1, LONGEST_LINE);
            if lane.joined - lane.left <= places / 2 {
                self.fill_line(direction, places);
            }
        }
        let lane = &mut self.lanes[direction.index()];
        if lane.joined == lane.left {
            return lane.list.pop();
        }
        lane.left += 1;
        Some(lane.line[(lane.left - 1) % LONGEST_LINE])
    }

    /// Moves nodes of the least key into line, and starts to fetch what they will touch.
    #[inline(never)]
    fn fill_line(&mut self, direction: Direction, places: usize) {
        let lane = &mut self.lanes[direction.index()];
        let key = if lane.joined > lane.left {
            Some(lane.line[lane.left % LONGEST_LINE].key)
        } else {
            lane.list.least_key()
        };
        let Some(key) = key else { return };
        let (nodes, reads_successors) = (&self.nodes, self.reads_successors);
        let room = places - (lane.joined - lane.left);
        lane.list.pop_up_to(room, key, |queued| {
            if reads_successors {
                nodes.prefetch_around(queued.state, direction);
            } else {
                nodes.prefetch(queued.state);
            }
            lane.line[lane.joined % LONGEST_LINE] = queued;
            lane.joined += 1;
        });
    }
}
