//! The searches that expand only members of must-expand pairs, and need no consistency.
//!
//! A forward node u and a backward node v may lie on a path of cost
//! lb(u, v) = max(f(u), f(v), g(u) + g(v) + ε). To find the pairs of least lb, each side keeps its
//! nodes [`Waiting`] in order of f until the lower bound reaches them, and then ready in order of g.

mod dvcbs;
mod nbs;

use halfway_graphs::{Cost, Direction, Graph, State};
use halfway_heuristics::{Heuristic, HeuristicFacts};

pub use self::dvcbs::Dvcbs;
pub use self::nbs::Nbs;
use crate::engine::{
    DEEPEST_LAYER, Expander, Ledger, Meter, NodeStore, OpenList, Reached, Rules, Shape, Values,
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

#[inline(always)]
fn rules(heuristic: &HeuristicFacts) -> Rules {
    Rules {
        skips_closed_opposite: heuristic.consistent,
        reopens: !heuristic.consistent,
        ..Rules::default()
    }
}

/// One side's nodes that are not ready yet, with their outdated copies.
struct Waiting<S: State> {
    list: OpenList<S>,
    keeps_g: bool,
}

impl<S: State> Waiting<S> {
    fn new(shape: Shape, ledger: &Ledger) -> Self {
        Self {
            list: OpenList::new(shape, ledger),
            keeps_g: shape == Shape::Layered,
        }
    }

    #[inline(always)]
    fn push(&mut self, node: Reached<S>) {
        self.list.push(node.values.f(), node.values.g, node.state);
    }

    #[inline(always)]
    fn least_f(&mut self) -> Cost {
        self.list.least_key().unwrap_or(Cost::MAX)
    }

    /// Takes an entry of least f. An outdated one may be returned, or give `None`.
    #[inline(always)]
    fn pop<G: Graph<State = S>, H: Heuristic<S>>(
        &mut self,
        direction: Direction,
        nodes: &NodeStore<'_, G>,
        expander: &Expander<'_, G, H>,
        meter: &mut Meter<'_, S>,
    ) -> Option<(S, Values)> {
        let queued = self.list.pop()?;
        let g = Cost::from(queued.depth);
        if self.keeps_g && g < DEEPEST_LAYER {
            let own = queued.key - g;
            return Some((
                queued.state,
                Values {
                    g,
                    own,
                    opposite: 0,
                },
            ));
        }
        let label = nodes.label(queued.state, direction);
        if label.is_closed() {
            return None;
        }
        let values = expander.values(queued.state, label.g(), direction, meter);
        (values.f() == queued.key).then_some((queued.state, values))
    }
}
