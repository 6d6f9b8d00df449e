//! The one loop over successors.

use halfway_graphs::{Cost, Direction, Edge, Graph, INFINITE, LANES, MAX_PATH_COST};
use halfway_heuristics::Heuristic;

use super::candidate::{Candidate, LazyEstimates};
use super::incumbent::Incumbent;
use super::lookahead::{Lookahead, Turn, Upcoming};
use super::meter::Meter;
use super::policy::{Closed, Policy, Pruning, Successor};
use super::store::{Label, NodeStore, Slot};
use super::successors::{Filtered, Successors};
use super::values::Values;
use crate::{Limit, Problem};

/// A node that has been taken off its open list.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Node<S> {
    /// Its state.
    pub state: S,
    /// The cost at which it was reached.
    pub g: Cost,
    /// The key with which it was opened.
    pub key: Cost,
    /// What the opposite direction knew of the state when the node was looked at.
    pub opposite: Label,
}

/// A node that has just been labelled as open.
#[derive(Clone, Copy, Debug)]
pub struct Reached<S> {
    /// Its state.
    pub state: S,
    /// Its cost and estimates.
    pub values: Values,
    /// Its label before.
    pub(super) known: Label,
    /// If it is deferred, the position of its edge among its parent's.
    pub(super) position: usize,
}

impl<S> Reached<S> {
    /// The open node of the same state that this one improves on, and which is now outdated.
    #[inline(always)]
    pub fn replaced(&self) -> Option<Values> {
        self.known.is_open().then_some(Values {
            g: self.known.g(),
            ..self.values
        })
    }
}

/// The node to expand, and its circumstances.
#[derive(Clone, Copy)]
pub(crate) struct Parent<S> {
    pub state: S,
    pub g: Cost,
    pub direction: Direction,
    /// Successors of a lower g are opened without a look at their labels: their duplicates are
    /// found when they are popped.
    pub defers_below: Cost,
    /// Successors whose f is not below this are labelled, so as to be known, but not opened.
    pub opens_below: Cost,
    /// The other side's best node, which is labelled as closed though its turn is yet to come.
    pub rival: Option<S>,
}

impl<S> Parent<S> {
    /// One whose successors are all looked up and opened.
    #[inline(always)]
    pub(crate) fn new(state: S, g: Cost, direction: Direction) -> Self {
        Self {
            state,
            g,
            direction,
            defers_below: 0,
            opens_below: INFINITE,
            rival: None,
        }
    }
}

/// When a node that has just been opened will be expanded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Due {
    /// So soon that its memory is worth fetching now.
    Soon,
    Later,
}

/// Expands `parent`, and hands each successor that `policy` keeps to `open`.
#[expect(
    clippy::too_many_arguments,
    reason = "separate references tell the optimiser that they do not overlap"
)]
#[inline(always)]
pub(super) fn relax<G: Graph, H: Heuristic<G::State>>(
    problem: Problem<'_, G, H>,
    policy: &impl Policy,
    parent: Parent<G::State>,
    nodes: &mut NodeStore<'_, G>,
    successors: &mut Successors<G::State>,
    incumbent: &mut Incumbent<G::State>,
    meter: &mut Meter<'_, G::State>,
    open: impl FnMut(Reached<G::State>) -> Due,
) -> Result<(), Limit> {
    debug_assert_eq!(
        nodes.label(parent.state, parent.direction),
        Label::closed(parent.g),
        "a node is expanded by the side that has just closed it"
    );
    meter.expand(parent.state, parent.direction, parent.g)?;
    let mut expansion = Expansion {
        problem,
        policy,
        parent,
        incumbent,
        meter,
        upcoming: &mut successors.upcoming,
        open,
        calls: 0,
        position: 0,
    };
    let generated = if nodes.has_lanes() && parent.defers_below == 0 {
        expansion.in_lanes(nodes, &mut successors.lookahead)
    } else {
        expansion.one_by_one(nodes, &mut successors.filtered)
    };
    expansion.meter.generated(generated as u64);
    expansion.meter.estimated(expansion.calls);
    Ok(())
}

struct Expansion<'e, 'm, G: Graph, H, P, Open> {
    problem: Problem<'e, G, H>,
    policy: &'e P,
    parent: Parent<G::State>,
    incumbent: &'e mut Incumbent<G::State>,
    meter: &'e mut Meter<'m, G::State>,
    upcoming: &'e mut Upcoming<G::State>,
    open: Open,
    /// The estimates that the algorithm has asked for.
    calls: u64,
    /// How many successors have been visited one by one.
    position: usize,
}

impl<G: Graph, H: Heuristic<G::State>, P: Policy, Open: FnMut(Reached<G::State>) -> Due>
    Expansion<'_, '_, G, H, P, Open>
{
    /// Visits the successors that were made all at once, and returns how many there are.
    #[inline(always)]
    fn in_lanes(
        &mut self,
        nodes: &mut NodeStore<'_, G>,
        lookahead: &mut Lookahead<G::State>,
    ) -> usize {
        let (heuristic, wanted) = (self.problem.heuristic, self.policy.estimates());
        let Parent {
            state,
            g,
            direction,
            ..
        } = self.parent;
        let prunes = self.policy.pruning() != Pruning::None;
        let ceiling = if prunes {
            self.incumbent.cost()
        } else {
            Cost::MAX
        };
        let turn = Turn {
            state,
            g,
            direction,
            wanted,
            ceiling,
        };
        let (children, mut lanes) = lookahead.take(self.upcoming, heuristic, nodes, &turn);
        if prunes && wanted.has_own() {
            self.calls += children.edges.len as u64 - u64::from(lanes.count_ones());
        }
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % LANES;
            lanes &= lanes - 1;
            let (edge, slot) = (children.edges.get(lane), children.slots[lane]);
            let estimates = (
                #[inline(always)]
                || wanted.has_own().then_some(children.h[lane]),
                #[inline(always)]
                || {
                    if wanted.has_opposite() {
                        children.h_opposite[lane]
                    } else {
                        heuristic.estimate(edge.to, direction.opposite())
                    }
                },
            );
            // Most are new to both sides, and a copy of `visit` that knows so does far less.
            if nodes.is_free(slot) {
                self.visit(nodes, edge, estimates, Some(slot));
            } else {
                self.visit(nodes, edge, estimates, None);
            }
        }
        children.edges.len
    }

    /// Generates and visits the successors, and returns how many there are.
    #[inline(always)]
    fn one_by_one(
        &mut self,
        nodes: &mut NodeStore<'_, G>,
        filtered: &mut Filtered<G::State>,
    ) -> usize {
        let (heuristic, wanted) = (self.problem.heuristic, self.policy.estimates());
        let Parent {
            state,
            g,
            direction,
            ..
        } = self.parent;
        let own = wanted.has_own().then(
            #[inline(always)]
            || heuristic.around(state, direction),
        );
        let opposite = wanted.has_opposite().then(
            #[inline(always)]
            || heuristic.around(state, direction.opposite()),
        );
        filtered.visit(
            nodes,
            (state, g, direction),
            #[inline(always)]
            |nodes, edge| {
                let estimates = (
                    #[inline(always)]
                    || Some(own.as_ref()?(edge)),
                    #[inline(always)]
                    || match &opposite {
                        Some(estimate) => estimate(edge),
                        None => heuristic.estimate(edge.to, direction.opposite()),
                    },
                );
                self.visit(nodes, edge, estimates, None);
                self.position += 1;
            },
        )
    }

    /// Opens the far end of `edge`, if it is worth that. With a `free_slot`, neither side has seen it.
    #[inline(always)]
    fn visit(
        &mut self,
        nodes: &mut NodeStore<'_, G>,
        edge: Edge<G::State>,
        (own, opposite): (impl Fn() -> Option<Cost>, impl Fn() -> Cost),
        free_slot: Option<Slot>,
    ) {
        let (policy, parent) = (self.policy, self.parent);
        let (state, g, direction) = (edge.to, parent.g + edge.cost, parent.direction);
        let prunes = policy.pruning() != Pruning::None;
        let mut estimates = LazyEstimates::new(own, opposite, &mut self.calls);
        // No cheaper path meets here either: the other side's g is at least this estimate.
        if prunes && nodes.lookups_miss_the_cache() && g + estimates.h() >= self.incumbent.cost() {
            return;
        }
        let (entry, known) = if free_slot.is_some() || g < parent.defers_below {
            (None, Label::UNSEEN)
        } else {
            let entry = nodes.entry(state);
            let known = entry.label(direction);
            if (g >= known.g()) | (known.is_closed() & (policy.closed_nodes() == Closed::Stay)) {
                return;
            }
            (Some(entry), known)
        };
        if prunes && g + estimates.h() > MAX_PATH_COST {
            return;
        }
        let mut next = Candidate {
            state,
            g,
            parent,
            wanted: policy.estimates(),
            least_h: least_h(policy, self.problem.graph),
            estimates,
            entry,
            incumbent: self.incumbent,
            meter: self.meter,
            is_new_incumbent: None,
        };
        let is_kept = policy.keeps(&mut next) & !(prunes && g + next.h() >= next.incumbent.cost());
        if !is_kept && next.is_new_incumbent != Some(true) {
            return;
        }
        debug_assert!(
            next.is_new_incumbent.is_some()
                || parent.rival.is_none()
                || !next.opposite().is_closed(),
            "a policy that keeps what the other side has expanded must call `offer_meeting`"
        );
        if let Some(entry) = &mut next.entry {
            entry.set(direction, Label::open(g));
        }
        let values = (prunes || g + next.h() < parent.opens_below).then(
            #[inline(always)]
            || next.values(),
        );
        if let Some(slot) = free_slot {
            nodes.insert(slot, state, direction, Label::open(g));
        }
        if policy.closed_nodes() == Closed::Reopen && known.is_closed() {
            self.meter.reopen(state, direction);
        }
        if let Some(values) = values
            && (self.open)(Reached {
                state,
                values,
                known,
                position: self.position,
            }) == Due::Soon
            && nodes.is_worth_prefetching()
        {
            self.upcoming.announce(nodes, state, direction);
        }
    }
}

#[inline(always)]
pub(super) fn least_h(policy: &impl Policy, graph: &impl Graph) -> Cost {
    if policy.raises_h_to_epsilon() {
        graph.facts().least_cost
    } else {
        0
    }
}

/// The values with which `state` is opened at cost `g`, worked out from scratch.
#[inline(always)]
pub(super) fn values_of<G: Graph, H: Heuristic<G::State>>(
    problem: Problem<'_, G, H>,
    policy: &impl Policy,
    (state, g, direction): (G::State, Cost, Direction),
    meter: &mut Meter<'_, G::State>,
) -> Values {
    let (wanted, mut values) = (
        policy.estimates(),
        Values {
            g,
            ..Values::default()
        },
    );
    meter.check_reads(wanted, direction);
    meter.estimated(u64::from(wanted.has_own()) + u64::from(wanted.has_opposite()));
    if wanted.has_own() {
        values.h = problem
            .heuristic
            .estimate(state, direction)
            .max(least_h(policy, problem.graph));
    }
    if wanted.has_opposite() {
        values.h_opposite = problem
            .heuristic
            .estimate(state, direction.opposite())
            .min(g);
    }
    values
}
