//! NBS: near-optimal bidirectional search.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, State};
use halfway_heuristics::Heuristic;

use super::shared::waiting::{MustExpand, Readiness, Ready, Waiting};
use crate::engine::{
    BothWays, DEEPEST_LAYER, Expander, Label, Meter, NodeStore, OpenList, OpenSet, Queued, Reached,
    Values,
};
use crate::{Explored, Problem, Search};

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
    ) -> Explored<G> {
        meter.lower_bound(0);
        let waiting = Waiting::new(problem.graph, self.readiness, meter.account());
        let ready = ByG {
            first: BothWays::default(),
            rest: BothWays::from_fn(|_| OpenList::new(waiting.layout, meter.account())),
            readiness: self.readiness,
        };
        let mut open = Open { waiting, ready };
        let policy = MustExpand {
            is_consistent: problem.heuristic.facts().consistent,
            drops_older_nodes: false,
        };
        let mut search = Expander::new(problem, policy, &mut open, meter)?;
        while open.waiting.raise_bound(&mut open.ready, &mut search)? {
            for direction in Direction::BOTH {
                search.prepare(direction, || open.ready.rest[direction].upcoming());
                if let Some(Queued { state, key: g, .. }) = open.ready.first[direction].take()
                    && open.waiting.bound < search.incumbent()
                    && let Some(node) = search.close(state, g, direction)
                {
                    search.expand(node, &mut open)?;
                }
            }
        }
        Ok(search.best_path())
    }
}

struct Open<S: State> {
    waiting: Waiting<S>,
    ready: ByG<S>,
}

impl<S: State> OpenSet<S> for Open<S> {
    #[inline(always)]
    fn insert(&mut self, direction: Direction, node: Reached<S>) {
        if node.values.f() <= self.waiting.bound {
            self.ready.add(direction, node.state, node.values);
        } else {
            self.waiting.push(direction, node);
        }
    }

    /// While few nodes are ready, a new one is due after the other side's turn.
    #[inline(always)]
    fn is_due_soon(&self, node: Values) -> bool {
        node.f() <= self.waiting.bound && self.ready.takes_one_at_a_time()
    }
}

/// The ready nodes by g, with their outdated copies.
struct ByG<S: State> {
    /// The best, if it has been looked for since the last expansion.
    first: BothWays<Option<Queued<S>>>,
    rest: BothWays<OpenList<S>>,
    readiness: Readiness,
}

impl<S: State> Ready<S> for ByG<S> {
    const COUNTS_NODES: bool = false;

    #[inline(always)]
    fn takes_one_at_a_time(&self) -> bool {
        self.readiness == Readiness::AsNeeded
    }

    #[inline(always)]
    fn add(&mut self, direction: Direction, state: S, node: Values) {
        let rest = &mut self.rest[direction];
        if let Some(first) = self.first[direction].take_if(|first| node.g <= first.key) {
            rest.push(first.key, first.depth.into(), first.state);
        }
        rest.push(node.g, DEEPEST_LAYER.saturating_sub(node.h), state);
    }

    #[inline(always)]
    fn least_g<G: Graph<State = S>>(
        &mut self,
        direction: Direction,
        nodes: &NodeStore<'_, G>,
    ) -> Cost {
        loop {
            if let Some(first) = self.first[direction] {
                return first.key;
            }
            let Some(next) = self.rest[direction].pop() else {
                return INFINITE;
            };
            if nodes.label(next.state, direction) == Label::open(next.key) {
                self.first[direction] = Some(next);
            }
        }
    }
}
