//! Bidirectional A* with reopening, under the stopping rules of Rice and Tsotras.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, MAX_PATH_COST, Path};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use super::{Successor, estimates_at_origins, expand, take_origins};
use crate::engine::{Frontier, Incumbent, Keys, Label, Meter, Successors};
use crate::{Guarantee, Limit, Problem, Search};

/// When [`BiAStar`] stops. k_F and k_B are the two least f, μ is the incumbent's cost, and ε is the
/// heuristic's [error bound](HeuristicFacts::error_bound).
///
/// Where the heuristic has no such bound, the rules that rest on it promise twice the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// When max(k_F, k_B) ≥ μ − β. At most β above the optimum (Lemma 3); β = 0 is Pohl's rule.
    Max {
        /// The slack β, in units of [`Cost`].
        beta: Cost,
    },
    /// When a node is closed on both sides. At most 2ε above the optimum (Theorem 2).
    FirstMeeting,
    /// The same, but a node is skipped if g − h_opposite > ε proves that its g is not optimal. At
    /// most ε above the optimum (Theorem 3).
    Intersection,
    /// When k_F + k_B ≥ μ + h_F(start). At most ε above the optimum (Theorem 4).
    Sum,
}

impl Default for Stop {
    fn default() -> Self {
        Self::Max { beta: 0 }
    }
}

/// Bidirectional A* (Pohl 1969) as Rice and Tsotras (2012) run it: two A* searches that take turns.
///
/// - **Key:** f = g + h. Ties are broken as [`Frontier`] says.
/// - **Stops** as [`Stop`] says, or when a side runs out of nodes. As in the paper, the incumbent is
///   only updated at a node that the other side has closed. The path is rebuilt from all labels at
///   the end, so it can be cheaper than the incumbent.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** what [`Stop`] says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BiAStar {
    stop: Stop,
}

impl BiAStar {
    /// Bidirectional A* under the rule `stop`.
    pub const fn new(stop: Stop) -> Self {
        Self { stop }
    }
}

impl Search for BiAStar {
    fn guarantee(&self, heuristic: &HeuristicFacts) -> Guarantee {
        match (self.stop, heuristic.error_bound) {
            (Stop::Max { beta }, _) => Guarantee::additive(beta),
            (_, None) => Guarantee::multiplicative(2, 1),
            (Stop::FirstMeeting, Some(epsilon)) => Guarantee::additive(epsilon.saturating_mul(2)),
            (Stop::Intersection | Stop::Sum, Some(epsilon)) => Guarantee::additive(epsilon),
        }
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Result<Option<Path<G::State>>, Limit> {
        let (graph, heuristic) = (problem.graph, problem.heuristic);
        meter.lower_bound(0);
        let Some(estimates) = estimates_at_origins(problem, meter) else {
            return Ok(None);
        };
        let facts = heuristic.facts();
        let skipping = facts
            .error_bound
            .filter(|_| self.stop == Stop::Intersection);
        let epsilon = skipping.unwrap_or(INFINITE);
        let keys = if facts.consistent {
            Keys::rising(2)
        } else {
            Keys::unordered(2)
        };
        let mut frontier = Frontier::new(graph, keys, meter.ledger())?;
        let mut successors = Successors::new();
        let mut incumbent = Incumbent::new(problem.query);
        let mut best = take_origins(problem, &mut frontier, estimates);

        let mut direction = Direction::Forward;
        let ending = loop {
            let (node, rival) = (best[direction.index()], best[direction.opposite().index()]);
            // The other side's best node is labelled as closed, but its turn is yet to come.
            let is_closed = |state, label: Label| label.is_closed() && state != rival.state;
            let opposite = frontier.nodes().label(node.state, direction.opposite());
            let has_met = is_closed(node.state, opposite);
            if has_met {
                incumbent.offer(node.state, node.g + opposite.g(), meter);
            }
            let (highest, mu) = (node.key.max(rival.key), incumbent.cost());
            meter.lower_bound(highest.min(mu));
            let is_done = match self.stop {
                Stop::Max { beta } => highest + beta.min(MAX_PATH_COST) >= mu,
                Stop::FirstMeeting | Stop::Intersection => has_met || mu == 0,
                Stop::Sum => node.key + rival.key >= mu + estimates[0],
            };
            if is_done {
                break Ok(());
            }

            let own_estimate = heuristic.around(node.state, direction);
            let opposite_estimate = heuristic.around(node.state, direction.opposite());
            let expanded = expand(
                &mut successors,
                &mut frontier,
                (node, direction),
                meter,
                #[inline(always)]
                |next, meter| {
                    let Successor { edge, g, .. } = next;
                    if g > epsilon {
                        meter.estimated(1);
                        if g - epsilon > opposite_estimate(edge) {
                            return None;
                        }
                    }
                    if is_closed(edge.to, next.opposite) {
                        incumbent.offer(edge.to, g + next.opposite.g(), meter);
                    }
                    if next.known.is_closed() {
                        meter.reopen(edge.to, direction);
                    }
                    meter.estimated(1);
                    let h = own_estimate(edge);
                    (h < INFINITE).then_some(g + h)
                },
            );
            if expanded.is_err() {
                break expanded;
            }
            let Some(next) = frontier.pop(direction) else {
                break Ok(());
            };
            best[direction.index()] = next;
            direction = direction.opposite();
        };
        meter.stored(frontier.stored());
        ending.map(|()| incumbent.path(frontier.nodes()))
    }
}
