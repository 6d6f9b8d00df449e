//! One direction's open list, behind its prefetch queue.
//!
//! A large search on a puzzle would spend its time waiting for memory. So a few nodes of the least
//! key are taken off the list early, into a *prefetch queue*, while their memory is fetched. That
//! only reorders ties, and depends on nothing but the number of nodes popped so far: it is the same
//! on every machine, and leaves the necessary expansions of A* exact.

use halfway_graphs::{Direction, Graph, State};

use super::key_order::has_short_paths;
use super::lookahead::Upcoming;
use super::memory::MemoryAccount;
use super::queue::{LOOKAHEAD, ListLayout, OpenList, Queued, SiblingList, has_many_edges};
use super::store::NodeStore;

/// The greatest length of a prefetch queue.
const MOST_PREFETCHED: usize = 32;
/// The prefetch queue grows by one place for this many pops. Small searches fit the cache, and keep
/// their ties exactly.
const NODES_PER_PLACE: usize = 1024;

/// An open list, and the nodes that have been taken off it early.
pub(super) struct PrefetchedList<S: State> {
    pub list: OpenList<S>,
    /// Takes the place of `list` where deferred nodes have many siblings.
    pub siblings: Option<Box<SiblingList<S>>>,
    /// Whether a popped node's successors will be looked up.
    pub reads_successors: bool,
    prefetched: [Queued<S>; MOST_PREFETCHED],
    /// How many nodes have entered the prefetch queue, and how many have left it.
    pushed: usize,
    popped: usize,
    /// How many have had their memory asked for.
    fetched: usize,
    /// Refill the prefetch queue after this many pops.
    refill_at: usize,
}

impl<S: State> PrefetchedList<S> {
    pub(super) fn new(layout: ListLayout, looks_ahead: bool, account: &MemoryAccount) -> Self {
        Self {
            list: OpenList::new(layout, account),
            siblings: None,
            reads_successors: true,
            prefetched: [Queued::default(); MOST_PREFETCHED],
            pushed: 0,
            popped: 0,
            fetched: 0,
            refill_at: if looks_ahead { 0 } else { usize::MAX },
        }
    }

    /// The nodes that are still on the list.
    pub(super) fn len(&self) -> usize {
        self.list.len() + self.siblings.as_ref().map_or(0, |siblings| siblings.len())
    }

    /// The next entry in the prefetch queue or on the list, which may be an outdated copy.
    #[inline(always)]
    pub(super) fn take<G: Graph<State = S>>(
        &mut self,
        nodes: &NodeStore<'_, G>,
        upcoming: &mut Upcoming<S>,
        direction: Direction,
    ) -> Option<Queued<S>> {
        if has_short_paths::<G>() && self.popped >= self.refill_at {
            self.refill(nodes, upcoming, direction);
        }
        if self.pushed == self.popped {
            let queued = if has_short_paths::<G>() {
                self.list.pop()?
            } else {
                self.list.pop_flat()?
            };
            if !nodes.has_lanes() && nodes.is_large_hash_table() {
                nodes.prefetch_together(queued.state, direction);
            }
            return Some(queued);
        }
        self.popped += 1;
        Some(self.prefetched[(self.popped - 1) % MOST_PREFETCHED])
    }

    /// Refills the prefetch queue, and starts to fetch what the next few in it will touch. Asking for a
    /// little at a time lets the processor work while it comes.
    #[inline(never)]
    fn refill<G: Graph<State = S>>(
        &mut self,
        nodes: &NodeStore<'_, G>,
        upcoming: &mut Upcoming<S>,
        direction: Direction,
    ) {
        let places = (self.popped / NODES_PER_PLACE).clamp(1, MOST_PREFETCHED);
        if self.pushed - self.popped <= places / 2 {
            self.fill(places, nodes.graph, direction);
        }
        let ahead = if self.reads_successors && nodes.lookups_miss_the_cache() {
            LOOKAHEAD
        } else {
            MOST_PREFETCHED
        };
        let due = self.pushed.min(self.popped + ahead);
        while self.fetched < due {
            let state = self.prefetched[self.fetched % MOST_PREFETCHED].state;
            if self.reads_successors && nodes.is_worth_prefetching() {
                upcoming.announce(nodes, state, direction);
            } else {
                nodes.prefetch(state);
            }
            self.fetched += 1;
        }
        // Refill when half empty, allowing for the one place that the queue may gain until then.
        let is_short_at = self
            .pushed
            .saturating_sub(MOST_PREFETCHED.min(places + 1) / 2);
        self.refill_at = is_short_at.min(self.popped + ahead / 2);
    }

    /// Moves nodes of the least key into the prefetch queue, until it holds `places` of them.
    #[inline(always)]
    fn fill<G: Graph<State = S>>(&mut self, places: usize, graph: &G, direction: Direction) {
        let mut siblings = self.siblings.as_mut().filter(|_| has_many_edges::<G>());
        let key = if self.pushed > self.popped {
            Some(self.prefetched[self.popped % MOST_PREFETCHED].key)
        } else if let Some(siblings) = &mut siblings {
            siblings.least_key()
        } else {
            self.list.least_key()
        };
        let Some(key) = key else { return };
        let room = places - (self.pushed - self.popped);
        let receive = |queued| {
            self.prefetched[self.pushed % MOST_PREFETCHED] = queued;
            self.pushed += 1;
        };
        match siblings {
            Some(siblings) => siblings.pop_up_to((graph, direction), room, key, receive),
            None => self.list.pop_up_to(room, key, receive),
        }
    }
}
