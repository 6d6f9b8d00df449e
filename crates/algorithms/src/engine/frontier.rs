//! The node store and the open lists of a best-first search, in one or both directions.
//!
//! A node is never moved in an open list. A cheaper path pushes it again, and the older copy is
//! skipped when it comes up, because by then the node is closed.
//!
//! A large search on a puzzle would spend its time waiting for memory. So a few nodes of the least
//! key are taken off the list early, into a *prefetch queue*, while their memory is fetched. That
//! only reorders ties, and depends on nothing but the number of nodes popped so far: it is the same
//! on every machine, and leaves the necessary expansions of A* exact.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, State};
use halfway_heuristics::Heuristic;

use super::both_ways::BothWays;
use super::incumbent::Incumbent;
use super::key_order::{KeyOrder, Preference, has_short_paths};
use super::memory::MemoryAccount;
use super::meter::Meter;
use super::policy::Policy;
use super::queue::{DEEPEST_LAYER, LOOKAHEAD, ListLayout, OpenList, Queued};
use super::relax::{Due, Node, Parent, Reached, relax};
use super::store::{Entry, Label, NodeStore};
use super::successors::Successors;
use crate::{Limit, Problem};

/// The greatest length of a prefetch queue.
const MOST_PREFETCHED: usize = 32;
/// The prefetch queue grows by one place for this many pops. Small searches fit the cache, and keep
/// their ties exactly.
const NODES_PER_PLACE: usize = 1024;

/// One direction's open list, and the nodes that have been taken off it early.
struct PrefetchedList<S: State> {
    list: OpenList<S>,
    prefetched: [Queued<S>; MOST_PREFETCHED],
    /// How many nodes have entered the prefetch queue, and how many have left it.
    pushed: usize,
    popped: usize,
    /// How many have had their memory asked for.
    fetched: usize,
    /// Refill the prefetch queue after this many pops.
    refill_at: usize,
    /// Nodes of a lower g are pushed without a label, and their duplicates found at the pop.
    defers_below: Cost,
    /// Whether a popped node's successors will be looked up.
    reads_successors: bool,
    /// For debug builds to check that keys rise.
    last_key: Cost,
}

/// A [`NodeStore`] with an open list for each direction.
///
/// The least key comes first, and ties go by the [usual](crate::Ties::Usual) rule.
pub(crate) struct Frontier<'g, G: Graph> {
    nodes: NodeStore<'g, G>,
    /// Boxed, so that choosing a side is one address and not one for each of its fields.
    sides: Box<BothWays<PrefetchedList<G::State>>>,
    successors: Successors<G::State>,
    order: KeyOrder,
    looks_ahead: bool,
}

impl<'g, G: Graph> Frontier<'g, G> {
    /// An empty frontier.
    ///
    /// # Errors
    /// If the graph's array of labels exceeds the memory limit.
    #[inline(never)]
    pub(crate) fn new(
        graph: &'g G,
        order: KeyOrder,
        account: &MemoryAccount,
    ) -> Result<Self, Limit> {
        let layout = order.layout(graph);
        let looks_ahead = order.rising && layout == ListLayout::Layered;
        Ok(Self {
            nodes: NodeStore::new(graph, account)?,
            sides: Box::new(BothWays::from_fn(|_| PrefetchedList {
                list: OpenList::new(layout, account),
                prefetched: [Queued::default(); MOST_PREFETCHED],
                pushed: 0,
                popped: 0,
                fetched: 0,
                refill_at: if looks_ahead { 0 } else { usize::MAX },
                defers_below: 0,
                reads_successors: true,
                last_key: 0,
            })),
            successors: Successors::new(),
            order,
            looks_ahead,
        })
    }

    #[inline(always)]
    pub(crate) fn for_problem<H>(
        problem: Problem<'g, G, H>,
        order: KeyOrder,
        meter: &Meter<'_, G::State>,
    ) -> Result<Self, Limit> {
        Self::new(
            problem.graph,
            order.with_ties(problem.ties),
            meter.account(),
        )
    }

    /// Lets `direction` put off its test for duplicates until a node is popped, where that pays.
    /// Most nodes never are, and so never cost a cache miss or a slot. Its open nodes then have no
    /// labels for the other direction to meet.
    #[must_use]
    pub(crate) fn deferring(mut self, direction: Direction) -> Self {
        let keeps_g = self.order.preference == Preference::HighG;
        if self.looks_ahead && keeps_g && self.nodes.lookups_miss_the_cache() {
            self.sides[direction].defers_below = DEEPEST_LAYER;
            self.sides[direction].reads_successors = false;
        }
        self
    }

    /// Says that the nodes that are left will be popped, but not expanded.
    #[inline(always)]
    pub(super) fn expect_no_expansions(&mut self) {
        for side in &mut self.sides.0 {
            side.reads_successors = false;
        }
    }

    #[inline(always)]
    fn defers_below(&self, direction: Direction) -> Cost {
        if has_short_paths::<G>() {
            self.sides[direction].defers_below
        } else {
            0
        }
    }

    /// The labels.
    #[inline(always)]
    pub(crate) fn nodes(&self) -> &NodeStore<'g, G> {
        &self.nodes
    }

    /// The number of states held. Where duplicates are found late, a state counts for each time it
    /// is waiting.
    pub(crate) fn stored(&self) -> u64 {
        let defers = self.sides.0.iter().any(|side| side.defers_below > 0);
        let waiting: usize = self.sides.0.iter().map(|side| side.list.len()).sum();
        self.nodes.stored() + if defers { waiting as u64 } else { 0 }
    }

    /// The place of `state`, to read and set its labels. Closing an open node here takes it out of
    /// the open list.
    #[inline(always)]
    pub(crate) fn entry(&mut self, state: G::State) -> Entry<'_, G::State, G::StoredCost> {
        self.nodes.entry(state)
    }

    /// Labels `state` as open at cost `g`, and pushes it.
    pub(crate) fn open(&mut self, direction: Direction, state: G::State, g: Cost, key: Cost) {
        if g >= self.defers_below(direction) {
            self.entry(state).set(direction, Label::open(g));
        }
        self.push(direction, state, g, key);
    }

    /// Pushes a state that has just been labelled as open at cost `g`. [`open`](Self::open) does
    /// both.
    #[inline(always)]
    pub(crate) fn push(&mut self, direction: Direction, state: G::State, g: Cost, key: Cost) {
        self.sides[direction].list.push(key, g, state);
    }

    /// Expands a popped node, and pushes the successors that `policy` keeps.
    #[inline(always)]
    pub(crate) fn expand<H: Heuristic<G::State>>(
        &mut self,
        problem: Problem<'_, G, H>,
        policy: &impl Policy,
        (node, direction): (Node<G::State>, Direction),
        incumbent: &mut Incumbent<G::State>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        self.expand_facing(
            problem,
            policy,
            (node, direction, None),
            incumbent,
            meter,
            |_, _| {},
        )
    }

    /// The same, given the other side's best node. Each successor is also shown to `note`, with its
    /// key.
    #[inline(always)]
    pub(super) fn expand_facing<H: Heuristic<G::State>>(
        &mut self,
        problem: Problem<'_, G, H>,
        policy: &impl Policy,
        (node, direction, rival): (Node<G::State>, Direction, Option<G::State>),
        incumbent: &mut Incumbent<G::State>,
        meter: &mut Meter<'_, G::State>,
        mut note: impl FnMut(Reached<G::State>, Cost),
    ) -> Result<(), Limit> {
        // A search that has a rival must see every meeting, and so never defers.
        let defers_below = if rival.is_some() {
            0
        } else {
            self.defers_below(direction)
        };
        let is_real = self.order.is_real;
        let (list, preference) = (&mut self.sides[direction].list, self.order.preference);
        relax(
            problem,
            policy,
            Parent {
                state: node.state,
                g: node.g,
                direction,
                defers_below,
                opens_below: INFINITE,
                rival,
            },
            &mut self.nodes,
            &mut self.successors,
            incumbent,
            meter,
            #[inline(always)]
            |next| {
                let key = policy.key(direction, next.values);
                debug_assert!(
                    is_real
                        || next
                            .replaced()
                            .is_none_or(|old| key <= policy.key(direction, old)),
                    "a state's key must not rise when its g falls"
                );
                if has_short_paths::<G>() {
                    list.push(key, preference.depth(next.values), next.state);
                } else {
                    list.push_flat(key, || preference.depth(next.values), next.state);
                }
                note(next, key);
                Due::Later
            },
        )
    }

    /// Closes and returns the best open node.
    #[inline(always)]
    pub(crate) fn pop(&mut self, direction: Direction) -> Option<Node<G::State>> {
        loop {
            let Queued { key, depth, state } = self.take(direction)?;
            let was_deferred = Cost::from(depth) < self.defers_below(direction);
            let mut entry = self.nodes.entry(state);
            let label = entry.label(direction);
            if !label.is_closed() {
                let mut g = label.g();
                if was_deferred {
                    g = depth.into();
                    entry.set(direction, Label::closed(g));
                } else {
                    debug_assert!(label.is_seen(), "a state is labelled before it is pushed");
                    entry.overwrite(direction, Label::closed(g));
                }
                let opposite = entry.label(direction.opposite());
                if cfg!(debug_assertions) {
                    self.check_pop(direction, key);
                }
                return Some(Node {
                    state,
                    g,
                    key,
                    opposite,
                });
            }
        }
    }

    fn check_pop(&mut self, direction: Direction, key: Cost) {
        let side = &mut self.sides[direction];
        assert!(
            !self.order.rising || key >= side.last_key,
            "keys that were promised to rise fell from {} to {key}: is the heuristic consistent?",
            side.last_key
        );
        side.last_key = key;
    }

    /// The next entry in the prefetch queue or on the list, which may be an outdated copy.
    #[inline(always)]
    fn take(&mut self, direction: Direction) -> Option<Queued<G::State>> {
        if has_short_paths::<G>() && self.sides[direction].popped >= self.sides[direction].refill_at
        {
            self.refill(direction);
        }
        let side = &mut self.sides[direction];
        if side.pushed == side.popped {
            let queued = if has_short_paths::<G>() {
                side.list.pop()?
            } else {
                side.list.pop_flat()?
            };
            if !self.nodes.has_lanes() && self.nodes.is_large_hash_table() {
                self.nodes.prefetch_together(queued.state, direction);
            }
            return Some(queued);
        }
        side.popped += 1;
        Some(side.prefetched[(side.popped - 1) % MOST_PREFETCHED])
    }

    /// Refills the prefetch queue, and starts to fetch what the next few in it will touch. Asking for a
    /// little at a time lets the processor work while it comes.
    #[inline(never)]
    fn refill(&mut self, direction: Direction) {
        let side = &mut self.sides[direction];
        let places = (side.popped / NODES_PER_PLACE).clamp(1, MOST_PREFETCHED);
        if side.pushed - side.popped <= places / 2 {
            side.fill(places);
        }
        let ahead = if side.reads_successors && self.nodes.lookups_miss_the_cache() {
            LOOKAHEAD
        } else {
            MOST_PREFETCHED
        };
        let due = side.pushed.min(side.popped + ahead);
        while side.fetched < due {
            let state = side.prefetched[side.fetched % MOST_PREFETCHED].state;
            if side.reads_successors && self.nodes.is_worth_prefetching() {
                (self.successors.upcoming).announce(&self.nodes, state, direction);
            } else {
                self.nodes.prefetch(state);
            }
            side.fetched += 1;
        }
        // Refill when half empty, allowing for the one place that the queue may gain until then.
        let is_short_at = side
            .pushed
            .saturating_sub(MOST_PREFETCHED.min(places + 1) / 2);
        side.refill_at = is_short_at.min(side.popped + ahead / 2);
    }
}

impl<S: State> PrefetchedList<S> {
    /// Moves nodes of the least key into the prefetch queue, until it holds `places` of them.
    #[inline(always)]
    fn fill(&mut self, places: usize) {
        let key = if self.pushed > self.popped {
            Some(self.prefetched[self.popped % MOST_PREFETCHED].key)
        } else {
            self.list.least_key()
        };
        let Some(key) = key else { return };
        let room = places - (self.pushed - self.popped);
        self.list.pop_up_to(room, key, |queued| {
            self.prefetched[self.pushed % MOST_PREFETCHED] = queued;
            self.pushed += 1;
        });
    }
}
