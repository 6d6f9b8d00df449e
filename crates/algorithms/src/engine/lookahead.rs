//! The successors of the next few nodes of a hashed puzzle, made once and before their turn.
//!
//! Every label of such a search is a cache miss. So all of a node's successors are made, estimated and
//! hashed a few expansions early, and their lines of the table are asked for. At its turn they are
//! looked up and filtered without a branch. Both steps are compiled once for a graph and its
//! heuristic, for each kind of vector unit, and neither changes the order of a search.
//!
//! That pays from about eight successors on. With the three of a sliding tile, it is quicker to make
//! them twice: once to ask for their lines, and once to use.

use fearless_simd::{Simd, dispatch};
use halfway_graphs::{Cost, Direction, Edges, Graph, LANES, State, Vectors};
use halfway_heuristics::Heuristic;

use super::policy::Estimates;
use super::store::{Label, NodeStore, Slot, high_hash};

/// How many announced nodes are kept. The oldest make way.
const RING: usize = 32;
/// An announced node is found by so many bits of its hash.
const INDEX_BITS: u32 = 10;

/// The node whose turn it is.
pub(super) struct Turn<S> {
    pub state: S,
    pub g: Cost,
    pub direction: Direction,
    pub wanted: Estimates,
    /// Successors whose f reaches this are dropped.
    pub ceiling: Cost,
}

/// All successors of a node.
#[derive(Clone, Default)]
pub(super) struct Children<S> {
    pub edges: Edges<S>,
    pub h: [Cost; LANES],
    pub h_opposite: [Cost; LANES],
    hashes: [u32; LANES],
    /// Found at the node's turn.
    pub slots: [Slot; LANES],
}

/// The nodes that will be expanded soon.
pub(crate) struct Upcoming<S> {
    /// Absent until the first is announced, so that a small search does not pay for it.
    ring: Option<Box<Ring<S>>>,
}

struct Ring<S> {
    nodes: [(S, Direction); RING],
    /// Places in `nodes`, by hash.
    index: [u8; 1 << INDEX_BITS],
    /// How many nodes have been announced, and how many of those have their children.
    announced: usize,
    made: usize,
}

impl<S: State> Upcoming<S> {
    pub(super) fn new() -> Self {
        Self { ring: None }
    }

    /// Says that `state` will be expanded soon, and starts to fetch what that will touch.
    #[inline(always)]
    pub(crate) fn announce<G: Graph<State = S>>(
        &mut self,
        nodes: &NodeStore<'_, G>,
        state: S,
        direction: Direction,
    ) {
        if !nodes.has_lanes() {
            return nodes.prefetch_around(state, direction);
        }
        nodes.prefetch(state);
        let ring = self.ring.get_or_insert_with(Ring::new);
        let at = ring.announced % RING;
        ring.nodes[at] = (state, direction);
        ring.index[index_of(state)] = at as u8;
        ring.announced += 1;
    }
}

impl<S: State> Ring<S> {
    #[cold]
    fn new() -> Box<Self> {
        Box::new(Self {
            nodes: [(S::default(), Direction::Forward); RING],
            index: [0; 1 << INDEX_BITS],
            announced: 0,
            made: 0,
        })
    }

    #[inline(always)]
    fn find(&self, node: (S, Direction)) -> Option<usize> {
        let at = usize::from(self.index[index_of(node.0)]) % RING;
        (self.nodes[at] == node).then_some(at)
    }
}

#[inline(always)]
fn index_of<S: State>(state: S) -> usize {
    (high_hash(state) >> (u32::BITS - INDEX_BITS)) as usize
}

/// The children of the upcoming nodes.
pub(crate) struct Lookahead<S> {
    /// The first are those of a node that was not announced. The others follow the ring.
    children: Vec<Children<S>>,
    /// The estimates that they have.
    wanted: Estimates,
    vectors: Vectors,
}

impl<S: State> Lookahead<S> {
    pub(super) fn new() -> Self {
        Self {
            children: Vec::new(),
            wanted: Estimates::Both,
            vectors: Vectors::detect(),
        }
    }

    /// Makes the children of the upcoming nodes, and gives those of `turn`, with a bit for each lane
    /// that may lower its state's g.
    #[inline(never)]
    pub(super) fn take<G: Graph<State = S>, H: Heuristic<S>>(
        &mut self,
        upcoming: &mut Upcoming<S>,
        heuristic: &H,
        nodes: &mut NodeStore<'_, G>,
        turn: &Turn<S>,
    ) -> (&Children<S>, u32) {
        // The two sides of one frontier may have different policies.
        if std::mem::replace(&mut self.wanted, turn.wanted) != turn.wanted {
            upcoming.ring = None;
        }
        let node = (turn.state, turn.direction);
        let (mut own, mut pending, mut ring_nodes) = (0, 0..0, &[][..]);
        if let Some(ring) = &mut upcoming.ring {
            own = ring.find(node).map_or(0, |at| 1 + at);
            pending = ring.made.max(ring.announced.saturating_sub(RING))..ring.announced;
            (ring.made, ring_nodes) = (ring.announced, &ring.nodes);
        }
        if self.children.len() <= ring_nodes.len() {
            self.make_room(1 + ring_nodes.len());
        }
        nodes.reserve(LANES);
        let (children, nodes) = (&mut self.children[..], &*nodes);
        let kept = dispatch!(self.vectors.level(), simd => {
            let mut next = (own == 0).then_some((0, node));
            while let Some((at, node)) = next.take().or_else(
                #[inline(always)]
                || pending.next().map(|number| (1 + number % RING, ring_nodes[number % RING])),
            ) {
                children[at].make(node, turn.wanted, heuristic, nodes);
            }
            children[own].locate(simd, turn, nodes)
        });
        (&self.children[own], kept)
    }

    #[cold]
    fn make_room(&mut self, len: usize) {
        self.children.resize(len, Children::default());
    }
}

impl<S: State> Children<S> {
    #[inline(always)]
    fn make<G: Graph<State = S>>(
        &mut self,
        (state, direction): (S, Direction),
        wanted: Estimates,
        heuristic: &impl Heuristic<S>,
        nodes: &NodeStore<'_, G>,
    ) {
        nodes.graph.edges(state, direction, &mut self.edges);
        let table = nodes.hash_table();
        for lane in 0..LANES {
            self.hashes[lane] = high_hash(self.edges.to[lane]);
        }
        for lane in 0..self.edges.len.min(LANES) {
            table.prefetch(self.hashes[lane]);
        }
        if wanted.has_own() {
            heuristic.estimate_edges(state, &self.edges, direction, &mut self.h);
        } else {
            self.h = [0; LANES];
        }
        if wanted.has_opposite() {
            heuristic.estimate_edges(
                state,
                &self.edges,
                direction.opposite(),
                &mut self.h_opposite,
            );
        }
    }

    #[inline(always)]
    fn locate<G: Graph<State = S>>(
        &mut self,
        simd: impl Simd,
        turn: &Turn<S>,
        nodes: &NodeStore<'_, G>,
    ) -> u32 {
        let (table, side) = (nodes.hash_table(), turn.direction.index());
        let mut labels = [G::StoredCost::default(); LANES];
        for (lane, label) in labels.iter_mut().enumerate().take(self.edges.len) {
            let (slot, found) = table.locate(simd, self.edges.to[lane], self.hashes[lane]);
            (self.slots[lane], *label) = (slot, found[side]);
        }
        let (reached, room) = (Label::closed(turn.g), turn.ceiling.saturating_sub(turn.g));
        let mut kept = 0;
        for (lane, label) in labels.into_iter().enumerate() {
            let cost = self.edges.cost[lane];
            let improves = Label::at_least(label).exceeds(reached, cost);
            kept |= u32::from(improves & (cost + self.h[lane] < room)) << lane;
        }
        kept & ((1 << self.edges.len) - 1)
    }
}
