//! DVCBS: dynamic vertex cover bidirectional search.

mod layers;

use halfway_graphs::{Direction, Graph, State};
use halfway_heuristics::Heuristic;

use self::layers::ReadyLayers;
use super::shared::waiting::{MustExpand, Readiness, Ready, Waiting};
use crate::engine::{Expander, LOOKAHEAD, Meter, OpenSet, Reached};
use crate::{Explored, Problem, Search};

/// DVCBS (Shperberg, Felner, Sturtevant, Shimony and Hayoun 2019).
///
/// Ready nodes form layers of equal g, and a forward and a backward layer are joined if their g and
/// ε add up to at most the lower bound. A node generated with f within that bound is ready. Waiting
/// nodes whose f it has reached become ready together, when [`Readiness`] says.
///
/// - **Expands** one side's lowest layer, oldest node first, if it is in a minimum vertex cover of
///   that graph. If both sides' are, it takes the smaller, and the backward one on a tie.
/// - **Stops** and **prunes** as [`Nbs`](crate::Nbs) does.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a shortest path. It covers GMX unless it is told that the heuristic is
///   consistent: it then prunes, and its lower bound is the cover of GMX_C.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dvcbs {
    readiness: Readiness,
    leans_forward: bool,
}

impl Dvcbs {
    /// DVCBS as it is defined.
    pub const fn new() -> Self {
        Self {
            readiness: Readiness::AsNeeded,
            leans_forward: false,
        }
    }

    /// Makes waiting nodes ready as `readiness` says.
    #[must_use]
    pub const fn with_readiness(mut self, readiness: Readiness) -> Self {
        self.readiness = readiness;
        self
    }

    /// Follows the program of Siag et al. in three rules, which gives their counts.
    ///
    /// - It also takes the forward layer, if it is the smaller, when the next forward layer has the
    ///   same neighbours, even if no minimum cover holds it.
    /// - Under [`Readiness::AsNeeded`], a waiting node goes on waiting when a cheaper path brings
    ///   its f down to the bound.
    /// - An open node is removed when a cheaper path reaches it and the other side has closed it.
    #[must_use]
    pub const fn leaning_forward(mut self) -> Self {
        self.leans_forward = true;
        self
    }
}

impl Search for Dvcbs {
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        meter.lower_bound(0);
        let mut open = Open {
            waiting: Waiting::new(problem.graph, self.readiness, meter.account()),
            ready: ReadyLayers::new(meter.account()),
            holds_improved_nodes: self.leans_forward && self.readiness == Readiness::AsNeeded,
        };
        let (mut layer, mut charge) = (Vec::new(), meter.account().charge());
        let policy = MustExpand {
            is_consistent: problem.heuristic.facts().consistent,
            drops_older_nodes: self.leans_forward,
        };
        let mut search = Expander::new(problem, policy, &mut open, meter)?;
        while open.waiting.raise_bound(&mut open.ready, &mut search)? {
            let reach = open.waiting.bound - open.waiting.epsilon;
            let direction = open.ready.choose(reach, self.leans_forward);
            let g = open.ready.take_lowest(direction, &mut layer, &mut charge)?;
            while let Some(state) = layer.pop()
                && open.waiting.bound < search.incumbent()
            {
                search.prepare(direction, || {
                    Some(layer[layer.len().checked_sub(LOOKAHEAD)?])
                });
                if let Some(node) = search.close(state, g, direction) {
                    search.expand(node, &mut open)?;
                }
            }
        }
        Ok(search.best_path())
    }
}

struct Open<S: State> {
    waiting: Waiting<S>,
    ready: ReadyLayers<S>,
    holds_improved_nodes: bool,
}

impl<S: State> OpenSet<S> for Open<S> {
    #[inline(always)]
    fn insert(&mut self, direction: Direction, node: Reached<S>) {
        if node.values.f() > self.waiting.bound {
            self.waiting.push(direction, node);
            return;
        }
        // The older copy had a higher f, so it was waiting.
        let is_improved_to_bound =
            node.values.f() == self.waiting.bound && node.replaced().is_some();
        if self.holds_improved_nodes && is_improved_to_bound {
            self.waiting.hold(direction, node);
            return;
        }
        self.ready.add(direction, node.state, node.values);
        // An older copy that may be either waiting or ready stays counted until its turn.
        if let Some(replaced) = node
            .replaced()
            .filter(|&old| self.waiting.is_surely_ready(direction, old))
        {
            self.ready.remove(direction, replaced.g);
        }
    }
}
