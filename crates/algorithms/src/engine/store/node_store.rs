//! The labels of every state that a search has reached.

use halfway_graphs::{Cost, Direction, Edge, Graph, LANES, StoredCost};

use super::dense::DenseStore;
use super::hashed::{HashStore, Narrow};
use super::label::{Entry, Label, Overflow};
use super::table::{Slot, TableView};
use crate::Limit;
use crate::engine::memory::MemoryAccount;

/// Holds both directions' [`Label`] of a state in one slot, so that the test for a meeting costs no
/// second cache miss. It is an array if the graph numbers its states, and a hash table otherwise.
pub struct NodeStore<'g, G: Graph> {
    pub(crate) graph: &'g G,
    dense: DenseStore<G::StoredCost>,
    hashed: HashStore<G::State, G::StoredCost>,
    overflow: Overflow<G::State>,
}

// Each method asks the graph anew which store is in use: for most graphs the answer is a constant,
// and the other store's code is never compiled.
impl<'g, G: Graph> NodeStore<'g, G> {
    /// A store in which every state is unseen.
    ///
    /// # Errors
    /// If the graph's array exceeds the memory limit.
    pub(crate) fn new(graph: &'g G, account: &MemoryAccount) -> Result<Self, Limit> {
        Ok(Self {
            graph,
            dense: DenseStore::new(graph.index_bound().unwrap_or(0), account)?,
            hashed: HashStore::new(account),
            overflow: Overflow::new(account),
        })
    }

    /// The number of states that either direction has reached.
    pub fn stored(&self) -> u64 {
        self.overflow.states as u64
    }

    /// What `direction` knows of `state`.
    #[inline(always)]
    pub fn label(&self, state: G::State, direction: Direction) -> Label {
        let stored = match self.graph.index_bound() {
            Some(_) => self.dense.labels(self.graph.index(state))[direction.index()],
            None => self.hashed.labels(state)[direction.index()],
        };
        self.overflow.widen(stored, state, direction)
    }

    /// The place of `state`, to read and set its labels.
    #[inline(always)]
    pub(crate) fn entry(&mut self, state: G::State) -> Entry<'_, G::State, G::StoredCost> {
        let slot = if self.graph.index_bound().is_some() {
            let (labels, marker) = self.dense.slot(self.graph.index(state));
            (labels, marker, 1)
        } else {
            self.hashed.slot(state, self.overflow.states)
        };
        Entry::new(state, slot, &mut self.overflow)
    }

    /// Whether a node's successors are made and looked up all at once, through the next four.
    #[inline(always)]
    pub(crate) fn has_lanes(&self) -> bool {
        let is_narrow = !HashStore::<G::State, G::StoredCost>::IS_WIDE;
        G::MOST_EDGES <= LANES && is_narrow && self.lookups_miss_the_cache()
    }

    #[inline(always)]
    pub(crate) fn hash_table(&self) -> TableView<'_, Narrow<G::State>, G::StoredCost> {
        self.hashed.narrow.view()
    }

    /// Grows the hash table now, if `more` states would make it.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, more: usize) {
        self.hashed.narrow.reserve(self.overflow.states + more);
    }

    /// Whether the state that was located at `slot` is unseen, and no other has taken its place.
    #[inline(always)]
    pub(crate) fn is_free(&self, slot: Slot) -> bool {
        self.hashed.narrow.is_free(slot)
    }

    /// Stores a state with its first label, in a slot that [is free](Self::is_free).
    #[inline(always)]
    pub(crate) fn insert(
        &mut self,
        slot: Slot,
        state: G::State,
        direction: Direction,
        label: Label,
    ) {
        self.overflow.states += 1;
        let stored = self.overflow.narrow(label, state, direction);
        self.hashed.narrow.append(slot, Narrow(state))[direction.index()] = stored;
    }

    /// Whether successors' places lie far apart, as in puzzles, and are too many for the cache.
    #[inline(always)]
    pub(crate) fn is_worth_prefetching(&self) -> bool {
        G::StoredCost::MAX <= u8::MAX.into() && self.overflow.states > 4096
    }

    /// Whether states are hashed, and too many for the cache.
    #[inline(always)]
    pub(crate) fn is_large_hash_table(&self) -> bool {
        self.graph.index_bound().is_none() && self.overflow.states > 1 << 15
    }

    /// Whether a label costs more than an estimate, as in a puzzle whose states are hashed. A search
    /// then drops what it can by the estimate alone.
    #[inline(always)]
    pub(crate) fn lookups_miss_the_cache(&self) -> bool {
        crate::engine::is_hashed_puzzle(self.graph)
    }

    /// Starts to fetch the place of `state` into the cache.
    #[inline(always)]
    pub(crate) fn prefetch(&self, state: G::State) {
        match self.graph.index_bound() {
            Some(_) => self.dense.prefetch(self.graph.index(state)),
            None => self.hashed.prefetch(state),
        }
    }

    /// A test of the edges at `parent`, which `direction` reached at cost `g`. It is false only if
    /// the far end is known at no higher cost, and that is cheap to see.
    #[inline(always)]
    pub(crate) fn may_improve(
        &self,
        parent: G::State,
        g: Cost,
        direction: Direction,
    ) -> impl Fn(Edge<G::State>) -> bool {
        let (graph, labels) = (self.graph, self.dense.all_labels());
        // Shifted by one label for the backward side, so that each side reads the first of a pair.
        let shifted = labels
            .as_flattened()
            .get(direction.index()..)
            .unwrap_or_default();
        let reached = Label::closed(g);
        let near = graph.index_bound().map(|_| graph.index(parent));
        #[inline(always)]
        move |edge| {
            let Some(near) = near else { return true };
            let far = graph.index_across(near, edge);
            Label::at_least(shifted[2 * far]).exceeds(reached, edge.cost)
        }
    }

    /// On a map, starts to fetch what expanding the far end of `edge` will touch: its edges, and as a
    /// guess the labels one more step away from `parent`.
    #[inline(always)]
    pub(crate) fn prefetch_beyond(
        &self,
        parent: G::State,
        edge: Edge<G::State>,
        direction: Direction,
    ) {
        if G::StoredCost::MAX > u8::MAX.into() && self.graph.index_bound().is_some() {
            let [near, far] = [parent, edge.to].map(|state| self.graph.index(state));
            self.graph.prefetch(edge.to, direction);
            self.dense.prefetch((2 * far).wrapping_sub(near));
        }
    }

    /// As [`prefetch_around`](Self::prefetch_around), for a state whose turn is now. The processor
    /// then waits for all its places at once, and not for one after another.
    #[inline(never)]
    pub(crate) fn prefetch_together(&self, state: G::State, direction: Direction) {
        self.prefetch_around(state, direction);
    }

    /// Starts to fetch all that expanding `state` will touch.
    #[inline(always)]
    pub(crate) fn prefetch_around(&self, state: G::State, direction: Direction) {
        self.prefetch(state);
        self.graph.padded_neighbours(
            state,
            direction,
            #[inline(always)]
            |edge, _| self.prefetch(edge.to),
        );
    }
}
