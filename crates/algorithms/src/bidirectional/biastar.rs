//! Bidirectional A* with reopening, under the stopping rules of Rice and Tsotras.

use halfway_graphs::{Cost, Direction, Graph, INFINITE, MAX_PATH_COST};
use halfway_heuristics::{Heuristic, HeuristicFacts};

use crate::engine::{BothWays, Estimates, KeyOrder, Meter, Policy, Successor, TwoWay};
use crate::{DirectionRule, Explored, Guarantee, Problem, Search};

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
/// - **Key:** f = g + h. Ties are broken as [`Ties`](crate::Ties) says.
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

/// Skips each node whose g is more than `epsilon` above its estimate from the origin.
struct Skipping {
    epsilon: Cost,
}

impl Policy for Skipping {
    fn estimates(&self) -> Estimates {
        Estimates::Own
    }

    #[inline(always)]
    fn keeps(&self, next: &mut impl Successor) -> bool {
        if next.g() > self.epsilon && next.g() - next.h_opposite() > self.epsilon {
            return false;
        }
        if next.opposite().is_closed() {
            next.offer_meeting();
        }
        next.h() < INFINITE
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
    ) -> Explored<G> {
        meter.lower_bound(0);
        let facts = problem.heuristic.facts();
        let epsilon = facts
            .error_bound
            .filter(|_| self.stop == Stop::Intersection);
        let policy = Skipping {
            epsilon: epsilon.unwrap_or(INFINITE),
        };
        let keys = KeyOrder::rising_if(facts.consistent, 2);
        let mut search = TwoWay::new(problem, policy, keys, DirectionRule::Alternate, meter)?;
        let h_of_start = search
            .best_nodes()
            .map_or(0, |best| best[Direction::Forward].key);
        while let Some(BothWays([forward, backward])) = search.best_nodes() {
            let direction = search.choose_direction();
            let has_met = search.meets_at_best_node(direction);
            let (highest, mu) = (forward.key.max(backward.key), search.incumbent());
            let is_optimal = search.is_proved_by(highest);
            let is_done = match self.stop {
                Stop::Max { beta } => is_optimal || highest + beta.min(MAX_PATH_COST) >= mu,
                Stop::FirstMeeting | Stop::Intersection => has_met || mu == 0,
                Stop::Sum => forward.key + backward.key >= mu + h_of_start,
            };
            if is_done {
                break;
            }
            search.expand(direction)?;
        }
        Ok(search.best_path())
    }
}
