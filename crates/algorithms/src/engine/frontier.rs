//! The node store and the open lists of a best-first search, in one or both directions.
//!
//! A node is never moved in an open list. A cheaper path pushes it again, and the older copy is
//! skipped when it comes up, because by then the node is closed.

use halfway_graphs::{Cost, Direction, Graph, State};
use halfway_heuristics::Heuristic;

use super::both_ways::BothWays;
use super::incumbent::Incumbent;
use super::key_order::{KeyOrder, Preference, has_short_paths};
use super::memory::MemoryAccount;
use super::meter::Meter;
use super::policy::Policy;
use super::prefetched::PrefetchedList;
use super::queue::{DEEPEST_LAYER, ListLayout, Queued, Rises, SiblingList, has_many_edges};
use super::relax::{Due, Node, Parent, Reached, relax};
use super::store::{Entry, Label, NodeStore};
use super::successors::Successors;
use crate::{Limit, Problem};

struct Side<S: State> {
    open: PrefetchedList<S>,
    /// Nodes of a lower g are pushed without a label, and their duplicates found at the pop.
    defers_below: Cost,
    /// For debug builds to check that keys rise.
    last_key: Cost,
}

/// A [`NodeStore`] with an open list for each direction.
///
/// The least key comes first, and ties go by the [usual](crate::Ties::Usual) rule.
pub(crate) struct Frontier<'g, G: Graph> {
    nodes: NodeStore<'g, G>,
    /// Boxed, so that choosing a side is one address and not one for each of its fields.
    sides: Box<BothWays<Side<G::State>>>,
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
            sides: Box::new(BothWays::from_fn(|_| Side {
                open: PrefetchedList::new(layout, looks_ahead, account),
                defers_below: 0,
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
    pub(crate) fn deferring(mut self, direction: Direction, account: &MemoryAccount) -> Self {
        let keeps_g = self.order.preference == Preference::HighG;
        if self.looks_ahead && keeps_g && self.nodes.lookups_miss_the_cache() {
            let side = &mut self.sides[direction];
            (side.defers_below, side.open.reads_successors) = (DEEPEST_LAYER, false);
            if has_many_edges::<G>() && self.order.has_unit_steps(self.nodes.graph) {
                side.open.siblings = Some(Box::new(SiblingList::new(account)));
            }
        }
        self
    }

    /// Says that the nodes that are left will be popped, but not expanded.
    #[inline(always)]
    pub(super) fn expect_no_expansions(&mut self) {
        for side in &mut self.sides.0 {
            side.open.reads_successors = false;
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
        let waiting: usize = self.sides.0.iter().map(|side| side.open.len()).sum();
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
        let side = &mut self.sides[direction].open;
        match &mut side.siblings {
            Some(siblings) if has_many_edges::<G>() => siblings.push(key, g, state),
            _ => side.list.push(key, g, state),
        }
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
        if has_many_edges::<G>()
            && let Some(siblings) = &mut self.sides[direction].open.siblings
            && node.g + 1 < DEEPEST_LAYER
        {
            let (mut rises, mut parent) =
                (Rises::default(), Parent::new(node.state, node.g, direction));
            parent.defers_below = DEEPEST_LAYER;
            relax(
                problem,
                policy,
                parent,
                &mut self.nodes,
                &mut self.successors,
                incumbent,
                meter,
                #[inline(always)]
                |next| {
                    let key = policy.key(direction, next.values);
                    if !rises.note(next.position, key.wrapping_sub(node.key)) {
                        siblings.push(key, next.values.g, next.state);
                    }
                    Due::Later
                },
            )?;
            siblings.push_all(node.key, node.g + 1, node.state, &rises);
            return Ok(());
        }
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
        let (side, preference) = (&mut self.sides[direction].open, self.order.preference);
        let (list, mut siblings) = (
            &mut side.list,
            side.siblings
                .as_mut()
                .filter(|_| has_many_edges::<G>() && rival.is_none()),
        );
        relax(
            problem,
            policy,
            Parent {
                defers_below,
                rival,
                ..Parent::new(node.state, node.g, direction)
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
                if let Some(siblings) = &mut siblings {
                    siblings.push(key, next.values.g, next.state);
                } else if has_short_paths::<G>() {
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
            let (open, upcoming) = (
                &mut self.sides[direction].open,
                &mut self.successors.upcoming,
            );
            let Queued { key, depth, state } = open.take(&self.nodes, upcoming, direction)?;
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
}
