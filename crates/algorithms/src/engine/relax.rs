//! The one loop over successors.

use std::convert::identity;

use halfway_graphs::{Cost, Direction, Edge, Graph, LANES, MAX_PATH_COST, State, StoredCost};
use halfway_heuristics::Heuristic;

use super::incumbent::Incumbent;
use super::lookahead::Turn;
use super::meter::Meter;
use super::policy::{Closed, Estimates, Policy, Pruning, Successor};
use super::store::{Entry, Label, NodeStore, Slot};
use super::successors::Successors;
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

/// When a node that has just been opened will be expanded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Due {
    /// So soon that its memory is worth fetching now.
    Soon,
    Later,
}

/// What is known of a successor that was made before its parent's turn.
#[derive(Clone, Copy)]
struct Early {
    h: Cost,
    h_opposite: Cost,
    /// Where it goes, if neither side has seen it.
    free_slot: Option<Slot>,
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
    mut open: impl FnMut(Reached<G::State>) -> Due,
) -> Result<(), Limit> {
    let (direction, heuristic) = (parent.direction, problem.heuristic);
    debug_assert_eq!(
        nodes.label(parent.state, direction),
        Label::closed(parent.g),
        "a node is expanded by the side that has just closed it"
    );
    meter.expand(parent.state, direction, parent.g)?;
    let (wanted, least_h) = (policy.estimates(), least_h(policy, problem.graph));
    let prunes = policy.pruning() != Pruning::None;
    let Successors {
        filtered,
        upcoming,
        lookahead,
    } = successors;
    let made_early = (nodes.has_lanes() && parent.defers_below == 0).then(
        #[inline(always)]
        || {
            let turn = Turn {
                state: parent.state,
                g: parent.g,
                direction,
                wanted,
                ceiling: if prunes { incumbent.cost() } else { Cost::MAX },
            };
            lookahead.take(upcoming, heuristic, nodes, &turn)
        },
    );
    let own = (wanted.has_own() && made_early.is_none()).then(
        #[inline(always)]
        || heuristic.around(parent.state, direction),
    );
    let opposite = (wanted.has_opposite() && made_early.is_none()).then(
        #[inline(always)]
        || heuristic.around(parent.state, direction.opposite()),
    );
    let mut calls = 0;
    let mut visit = identity(
        #[inline(always)]
        |nodes: &mut NodeStore<'_, G>, edge: Edge<G::State>, early: Option<Early>| {
            let (state, g) = (edge.to, parent.g + edge.cost);
            let mut estimates = LazyEstimates::new(
                #[inline(always)]
                || match early {
                    Some(early) => wanted.has_own().then_some(early.h),
                    None => Some(own.as_ref()?(edge)),
                },
                #[inline(always)]
                || match (early, &opposite) {
                    (Some(early), _) if wanted.has_opposite() => early.h_opposite,
                    (None, Some(estimate)) => estimate(edge),
                    _ => heuristic.estimate(state, direction.opposite()),
                },
                &mut calls,
            );
            // No cheaper path meets here either: the other side's g is at least this estimate.
            if prunes && nodes.lookups_miss_the_cache() && g + estimates.h() >= incumbent.cost() {
                return;
            }
            let (entry, known) = if early.is_some_and(|early| early.free_slot.is_some())
                || g < parent.defers_below
            {
                (None, Label::UNSEEN)
            } else {
                let entry = nodes.entry(state);
                let known = entry.label(direction);
                if (g >= known.g()) | (known.is_closed() & (policy.closed_nodes() == Closed::Stay))
                {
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
                wanted,
                least_h,
                estimates,
                entry,
                incumbent,
                meter,
                is_new_incumbent: None,
            };
            let is_kept =
                policy.keeps(&mut next) & !(prunes && g + next.h() >= next.incumbent.cost());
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
            if let Some(slot) = early.and_then(|early| early.free_slot) {
                nodes.insert(slot, state, direction, Label::open(g));
            }
            if policy.closed_nodes() == Closed::Reopen && known.is_closed() {
                meter.reopen(state, direction);
            }
            if let Some(values) = values
                && open(Reached {
                    state,
                    values,
                    known,
                }) == Due::Soon
                && nodes.is_worth_prefetching()
            {
                upcoming.announce(nodes, state, direction);
            }
        },
    );
    let mut generated = 0;
    if let Some((children, mut lanes)) = made_early {
        generated = children.edges.len;
        let dropped = generated as u64 - u64::from(lanes.count_ones());
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % LANES;
            lanes &= lanes - 1;
            let (edge, slot) = (children.edges.get(lane), children.slots[lane]);
            let (h, h_opposite) = (children.h[lane], children.h_opposite[lane]);
            let early = |free_slot| {
                Some(Early {
                    h,
                    h_opposite,
                    free_slot,
                })
            };
            // Most are new to both sides, and a copy of `visit` that knows so does far less.
            if nodes.is_free(slot) {
                visit(nodes, edge, early(Some(slot)));
            } else {
                visit(nodes, edge, early(None));
            }
        }
        calls += u64::from(prunes && wanted.has_own()) * dropped;
    } else if nodes.lookups_miss_the_cache() {
        problem.graph.neighbours(
            parent.state,
            direction,
            #[inline(always)]
            |edge| {
                generated += 1;
                visit(nodes, edge, None);
            },
        );
    } else {
        let edges;
        (generated, edges) = filtered.of(nodes, parent.state, parent.g, direction);
        for &edge in edges {
            visit(nodes, edge, None);
        }
    }
    meter.generated(generated as u64);
    meter.estimated(calls);
    Ok(())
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

/// A successor's two estimates, each asked of the heuristic at most once.
struct LazyEstimates<'c, Own, Opposite> {
    /// Gives `None` if the policy does without.
    own: Own,
    opposite: Opposite,
    h: Option<Cost>,
    h_opposite: Option<Cost>,
    calls: &'c mut u64,
}

impl<'c, Own: Fn() -> Option<Cost>, Opposite: Fn() -> Cost> LazyEstimates<'c, Own, Opposite> {
    #[inline(always)]
    fn new(own: Own, opposite: Opposite, calls: &'c mut u64) -> Self {
        Self {
            own,
            opposite,
            h: None,
            h_opposite: None,
            calls,
        }
    }

    #[inline(always)]
    fn h(&mut self) -> Cost {
        if self.h.is_none() {
            let h = (self.own)();
            *self.calls += u64::from(h.is_some());
            self.h = Some(h.unwrap_or(0));
        }
        self.h.unwrap_or(0)
    }

    #[inline(always)]
    fn h_opposite(&mut self) -> Cost {
        if self.h_opposite.is_none() {
            *self.calls += 1;
            self.h_opposite = Some((self.opposite)());
        }
        self.h_opposite.unwrap_or(0)
    }
}

/// The [`Successor`] that a policy is shown.
struct Candidate<'c, 'm, S, C, Own, Opposite> {
    state: S,
    g: Cost,
    parent: Parent<S>,
    wanted: Estimates,
    least_h: Cost,
    estimates: LazyEstimates<'c, Own, Opposite>,
    /// `None` if it is deferred.
    entry: Option<Entry<'c, S, C>>,
    incumbent: &'c mut Incumbent<S>,
    meter: &'c mut Meter<'m, S>,
    /// `None` until a meeting has been offered.
    is_new_incumbent: Option<bool>,
}

impl<S: State, C: StoredCost, Own, Opposite> Candidate<'_, '_, S, C, Own, Opposite> {
    #[inline(always)]
    fn opposite_label(&self) -> Label {
        match &self.entry {
            Some(entry) => entry.label(self.parent.direction.opposite()),
            None => Label::UNSEEN,
        }
    }
}

impl<S, C, Own, Opposite> Successor for Candidate<'_, '_, S, C, Own, Opposite>
where
    S: State,
    C: StoredCost,
    Own: Fn() -> Option<Cost>,
    Opposite: Fn() -> Cost,
{
    #[inline(always)]
    fn g(&self) -> Cost {
        self.g
    }

    #[inline(always)]
    fn h(&mut self) -> Cost {
        self.estimates.h().max(self.least_h)
    }

    #[inline(always)]
    fn h_opposite(&mut self) -> Cost {
        self.estimates.h_opposite().min(self.g)
    }

    #[inline(always)]
    fn values(&mut self) -> Values {
        Values {
            g: self.g,
            h: self.h(),
            h_opposite: if self.wanted.has_opposite() {
                self.h_opposite()
            } else {
                0
            },
        }
    }

    #[inline(always)]
    fn opposite(&self) -> Label {
        let label = self.opposite_label();
        if label.is_closed() && self.parent.rival == Some(self.state) {
            Label::open(label.g())
        } else {
            label
        }
    }

    #[inline(always)]
    fn offer_meeting(&mut self) {
        let cost = self.g + self.opposite_label().g();
        let is_better = self.incumbent.offer(self.state, cost, self.meter);
        self.is_new_incumbent = Some(is_better || self.is_new_incumbent == Some(true));
    }

    #[inline(always)]
    fn close_older_node(&mut self) {
        let direction = self.parent.direction;
        if let Some(entry) = &mut self.entry
            && let older = entry.label(direction)
            && older.is_open()
        {
            entry.overwrite(direction, Label::closed(older.g()));
        }
    }
}
