//! What NBS and DVCBS share. They expand only members of must-expand pairs, and need no consistency.
//!
//! A forward node u and a backward node v may lie on a path of cost
//! lb(u, v) = max(f(u), f(v), g(u) + g(v) + ε). To find the pairs of least lb, each side keeps its
//! nodes [`Waiting`] in order of f until the lower bound reaches them, and then ready in order of g.

use halfway_graphs::{Cost, Direction, Graph, State};
use halfway_heuristics::Heuristic;

use crate::Limit;
use crate::engine::{
    BothWays, Closed, DEEPEST_LAYER, Estimates, Expander, KeyOrder, Label, ListLayout,
    MemoryAccount, NodeStore, OpenList, Policy, Pruning, Reached, Successor, Values,
};

/// When waiting nodes become ready, once the lower bound has reached their f. A node that is
/// generated within the bound never waits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Readiness {
    /// When there is no pair to expand without them.
    #[default]
    AsNeeded,
    /// All of them, as soon as the bound rises.
    AtOnce,
}

/// The policy of both searches.
pub(crate) struct MustExpand {
    pub is_consistent: bool,
    /// Whether a node that is dropped takes the older node of its state with it.
    pub drops_older_nodes: bool,
}

impl Policy for MustExpand {
    fn estimates(&self) -> Estimates {
        Estimates::Own
    }

    fn closed_nodes(&self) -> Closed {
        Closed::reopen_unless(self.is_consistent)
    }

    fn pruning(&self) -> Pruning {
        Pruning::AtIncumbent
    }

    #[inline(always)]
    fn keeps(&self, next: &mut impl Successor) -> bool {
        next.offer_meeting();
        let is_dropped = self.is_consistent & next.opposite().is_closed();
        if is_dropped & self.drops_older_nodes {
            next.close_older_node();
        }
        !is_dropped
    }
}

/// Both sides' ready nodes.
pub(crate) trait Ready<S: State> {
    /// Whether only nodes that are still open may be added. Otherwise outdated copies are skipped
    /// later.
    const COUNTS_NODES: bool;

    /// Whether one waiting node on each side becomes ready at a time, or all that are due.
    fn takes_one_at_a_time(&self) -> bool;

    fn add(&mut self, direction: Direction, state: S, node: Values);

    /// The least g of a ready node, or [`INFINITE`](halfway_graphs::INFINITE).
    fn least_g<G: Graph<State = S>>(
        &mut self,
        direction: Direction,
        nodes: &NodeStore<'_, G>,
    ) -> Cost;
}

/// The lower bound, and the nodes whose f it has not reached, with their outdated copies.
pub(crate) struct Waiting<S: State> {
    pub bound: Cost,
    /// No node of a lower f is waiting.
    all_ready_below: Cost,
    /// The exception: nodes whose f is the bound may be held back if their g is below this.
    held_below: BothWays<Cost>,
    pub epsilon: Cost,
    pub layout: ListLayout,
    readiness: Readiness,
    lists: BothWays<OpenList<S>>,
}

impl<S: State> Waiting<S> {
    pub(crate) fn new(graph: &impl Graph, readiness: Readiness, account: &MemoryAccount) -> Self {
        let layout = KeyOrder::unordered(2).layout(graph);
        Self {
            bound: 0,
            all_ready_below: 1,
            held_below: BothWays([0; 2]),
            epsilon: graph.facts().least_cost,
            layout,
            readiness,
            lists: BothWays::from_fn(|_| OpenList::new(layout, account)),
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, direction: Direction, node: Reached<S>) {
        self.lists[direction].push(node.values.f(), node.values.g, node.state);
    }

    /// Lets a node whose f is the bound wait until there is no pair without it.
    #[inline]
    pub(crate) fn hold(&mut self, direction: Direction, node: Reached<S>) {
        self.held_below[direction] = self.held_below[direction].max(node.values.g + 1);
        self.push(direction, node);
    }

    /// Whether an open node with these values is sure to be ready.
    #[inline(always)]
    pub(crate) fn is_surely_ready(&self, direction: Direction, node: Values) -> bool {
        node.f() < self.all_ready_below
            && (node.f() < self.bound || node.g >= self.held_below[direction])
    }

    /// Raises the bound until the lowest ready nodes are a pair within it. Returns whether there is
    /// one below the incumbent.
    #[inline(always)]
    pub(crate) fn raise_bound<G: Graph<State = S>, H: Heuristic<S>>(
        &mut self,
        ready: &mut impl Ready<S>,
        search: &mut Expander<'_, '_, G, H, MustExpand>,
    ) -> Result<bool, Limit> {
        while self.bound < search.incumbent() {
            let forward_g = ready.least_g(Direction::Forward, search.nodes());
            let backward_g = ready.least_g(Direction::Backward, search.nodes());
            let g_bound = forward_g + backward_g + self.epsilon;
            if g_bound <= self.bound {
                return Ok(true);
            }
            let least_f = self
                .least_f(Direction::Forward)
                .min(self.least_f(Direction::Backward));
            if least_f > self.bound {
                self.bound = g_bound.min(least_f).min(search.incumbent());
                self.all_ready_below = self.bound + Cost::from(least_f > self.bound);
                // The ready nodes may now be a pair by themselves.
                if search.is_proved_by(self.bound) || self.readiness == Readiness::AsNeeded {
                    continue;
                }
            }
            if !ready.takes_one_at_a_time() {
                self.all_ready_below = self.bound + 1;
                self.held_below = BothWays([0; 2]);
            }
            for direction in Direction::BOTH {
                self.make_ready(direction, ready, search)?;
            }
        }
        Ok(false)
    }

    /// Hands one or all of the nodes within the bound to `ready`.
    #[inline(always)]
    fn make_ready<G: Graph<State = S>, H: Heuristic<S>, R: Ready<S>>(
        &mut self,
        direction: Direction,
        ready: &mut R,
        search: &mut Expander<'_, '_, G, H, MustExpand>,
    ) -> Result<(), Limit> {
        while self.least_f(direction) <= self.bound {
            search.meter().step()?;
            let list = &self.lists[direction];
            if ready.takes_one_at_a_time() {
                search.prepare(direction, || list.upcoming());
            } else if R::COUNTS_NODES {
                search.prepare_label(|| list.upcoming());
            }
            if let Some((state, node)) = self.pop(direction, search)
                && (!R::COUNTS_NODES
                    || search.nodes().label(state, direction) == Label::open(node.g))
            {
                ready.add(direction, state, node);
                if ready.takes_one_at_a_time() {
                    break;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn least_f(&mut self, direction: Direction) -> Cost {
        self.lists[direction].least_key().unwrap_or(Cost::MAX)
    }

    /// Takes an entry of least f. An outdated one may be returned, or give `None`.
    #[inline(always)]
    fn pop<G: Graph<State = S>, H: Heuristic<S>>(
        &mut self,
        direction: Direction,
        search: &mut Expander<'_, '_, G, H, MustExpand>,
    ) -> Option<(S, Values)> {
        let queued = self.lists[direction].pop()?;
        let (state, g) = (queued.state, Cost::from(queued.depth));
        if self.layout == ListLayout::Layered && g < DEEPEST_LAYER {
            return Some((
                state,
                Values {
                    g,
                    h: queued.key - g,
                    h_opposite: 0,
                },
            ));
        }
        let label = search.nodes().label(state, direction);
        if label.is_closed() {
            return None;
        }
        let node = search.values(state, label.g(), direction);
        (node.f() == queued.key).then_some((state, node))
    }
}
