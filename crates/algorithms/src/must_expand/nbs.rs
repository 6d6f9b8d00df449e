//! NBS: near-optimal bidirectional search.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, Path, State};
use halfway_heuristics::Heuristic;

use super::{Readiness, Waiting};
use crate::engine::{
    DEEPEST_LAYER, Entry, Expander, Keys, Label, Meter, NodeStore, Open, OpenList, Queued, Reached,
    Values,
};
use crate::{Limit, Problem, Search};

/// NBS (Chen, Holte, Zilles and Sturtevant 2017), as Siag et al. run it.
///
/// - **Expands** both nodes of a pair of least lb(u, v) = max(f(u), f(v), g(u) + g(v) + ε), the
///   forward one first. Among the ready nodes it takes the lowest g; then the lowest f on puzzles,
///   and the newest elsewhere.
///   [`Readiness::AsNeeded`] makes one node on each side ready at a time.
/// - **Stops** when the least lb reaches the incumbent.
/// - **Prunes** a node whose f is not below the incumbent; with a consistent heuristic, also one
///   that the other side has closed.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a shortest path. With a consistent heuristic, its necessary expansions are at
///   most twice [`Cover::Gmx`](crate::Cover::Gmx).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Nbs {
    readiness: Readiness,
}

impl Nbs {
    /// NBS, treating the nodes at the lower bound as `readiness` says.
    pub const fn new(readiness: Readiness) -> Self {
        Self { readiness }
    }
}

impl Search for Nbs {
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let (shape, ledger) = (Keys::unordered(2).shape(problem.graph), meter.ledger());
        let mut queues = Queues {
            nodes: NodeStore::new(problem.graph, ledger)?,
            waiting: Direction::BOTH.map(|_| Waiting::new(shape, ledger)),
            ready: Direction::BOTH.map(|_| Ready {
                first: None,
                rest: OpenList::new(shape, ledger),
            }),
            bound: 0,
            readiness: self.readiness,
            least_cost: problem.graph.facts().least_cost,
        };
        let mut expander = Expander::new(problem, super::rules(&problem.heuristic.facts()));
        expander.begin(&mut queues, meter);
        let ending = queues.search(&mut expander, meter);
        meter.stored(queues.nodes.stored());
        ending.map(|()| expander.incumbent.path(&queues.nodes))
    }
}

/// One side's ready nodes by g, with their outdated copies.
struct Ready<S: State> {
    /// The best, if it has been looked for since the last expansion.
    first: Option<Queued<S>>,
    rest: OpenList<S>,
}

impl<S: State> Ready<S> {
    #[inline(always)]
    fn push(&mut self, state: S, values: Values) {
        let depth = DEEPEST_LAYER.saturating_sub(values.own);
        if let Some(first) = self.first.take_if(|first| values.g <= first.key) {
            self.rest.push(first.key, first.depth.into(), first.state);
        }
        self.rest.push(values.g, depth, state);
    }
}

struct Queues<'g, G: Graph> {
    nodes: NodeStore<'g, G>,
    waiting: [Waiting<G::State>; 2],
    ready: [Ready<G::State>; 2],
    bound: Cost,
    readiness: Readiness,
    least_cost: Cost,
}

impl<G: Graph> Open<G> for Queues<'_, G> {
    #[inline(always)]
    fn nodes(&self) -> &NodeStore<'_, G> {
        &self.nodes
    }

    #[inline(always)]
    fn entry(&mut self, state: G::State) -> Entry<'_, G::State, G::StoredCost> {
        self.nodes.entry(state)
    }

    #[inline(always)]
    fn insert(&mut self, direction: Direction, node: Reached<G::State>) {
        if node.values.f() <= self.bound {
            // Few nodes are ready then, so this one is due after the other side's turn.
            if self.readiness == Readiness::AsNeeded && self.nodes.is_worth_prefetching() {
                self.nodes.prefetch_around(node.state, direction);
            }
            self.ready[direction.index()].push(node.state, node.values);
        } else {
            self.waiting[direction.index()].push(node);
        }
    }
}

impl<G: Graph> Queues<'_, G> {
    #[inline(always)]
    fn search<H: Heuristic<G::State>>(
        &mut self,
        expander: &mut Expander<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<(), Limit> {
        while self.find_pair(expander, meter)? {
            for direction in Direction::BOTH {
                let ready = &mut self.ready[direction.index()];
                if let Some(Queued { state, key: g, .. }) = ready.first.take()
                    && self.bound < expander.incumbent.cost()
                {
                    if self.nodes.is_worth_prefetching()
                        && let Some(upcoming) = ready.rest.upcoming()
                    {
                        self.nodes.prefetch_around(upcoming, direction);
                    }
                    self.nodes.entry(state).set(direction, Label::closed(g));
                    expander.expand(state, g, direction, self, meter)?;
                }
            }
        }
        Ok(())
    }

    /// Raises the bound until the first ready nodes are a pair within it. Returns whether there is
    /// one below the incumbent.
    #[inline(always)]
    fn find_pair<H: Heuristic<G::State>>(
        &mut self,
        expander: &Expander<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<bool, Limit> {
        while self.bound < expander.incumbent.cost() {
            let [forward, backward] = [
                self.least_g(Direction::Forward),
                self.least_g(Direction::Backward),
            ];
            let mut next_bound = forward + backward + self.least_cost;
            if next_bound <= self.bound {
                return Ok(true);
            }
            for direction in Direction::BOTH {
                next_bound = next_bound.min(self.waiting[direction.index()].least_f());
            }
            if next_bound > self.bound {
                self.bound = next_bound.min(expander.incumbent.cost());
                meter.lower_bound(self.bound);
                // The ready nodes may now be a pair by themselves.
                if self.readiness == Readiness::AsNeeded || self.bound == expander.incumbent.cost()
                {
                    continue;
                }
            }
            for direction in Direction::BOTH {
                let side = direction.index();
                while self.waiting[side].least_f() <= self.bound {
                    meter.step()?;
                    if self.readiness == Readiness::AsNeeded
                        && self.nodes.is_worth_prefetching()
                        && let Some(upcoming) = self.waiting[side].list.upcoming()
                    {
                        self.nodes.prefetch_around(upcoming, direction);
                    }
                    let popped = self.waiting[side].pop(direction, &self.nodes, expander, meter);
                    if let Some((state, values)) = popped {
                        self.ready[side].push(state, values);
                        if self.readiness == Readiness::AsNeeded {
                            break;
                        }
                    }
                }
            }
        }
        Ok(false)
    }

    /// The g of the first ready node, or [`INFINITE`].
    #[inline(always)]
    fn least_g(&mut self, direction: Direction) -> Cost {
        let ready = &mut self.ready[direction.index()];
        loop {
            if let Some(first) = ready.first {
                return first.key;
            }
            let Some(next) = ready.rest.pop() else {
                return INFINITE;
            };
            if self.nodes.label(next.state, direction) == Label::open(next.key) {
                ready.first = Some(next);
            }
        }
    }
}
