//! GBFHS: a threshold on f, and a limit on g for each side.

mod tiers;

use halfway_graphs::Direction::{self, Backward, Forward};
use halfway_graphs::{Cost, Graph, GraphFacts, State};
use halfway_heuristics::Heuristic;

use self::tiers::Tiers;
use crate::engine::{BothWays, Estimates, Expander, Meter, Policy, Pruning};
use crate::{Explored, Problem, Search};

/// GBFHS (Barley, Riddle, Linares López, Dobson and Pohl 2018), as the program HOG2 runs it.
///
/// A node is expandable if its f is within a threshold C and its g is below its side's limit, with
/// h raised to at least the least edge cost ε. When no node is, one limit rises by the costs'
/// divisor, until the limits and ε rule out every path of cost C. Then C rises.
///
/// - **Expands** on the sides in turn, by least f, then highest g, then the newest node.
/// - **Raises** the limit of the side that would then have fewer expandable nodes. On a tie it is
///   the lower limit, then the forward one.
/// - **Stops** when C reaches the incumbent. **Prunes** a node whose f is not below it.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Gbfhs {
    is_eager: bool,
}

impl Gbfhs {
    /// After C has risen, expands all that it can before it raises a limit.
    pub const fn lazy() -> Self {
        Self { is_eager: false }
    }

    /// Raises a limit together with C.
    pub const fn eager() -> Self {
        Self { is_eager: true }
    }

    /// Raises C and the limits until something changes. Costs may be fine, so the rises that would
    /// make no node expandable are made all at once.
    fn raise<S: State>(
        self,
        open: &mut BothWays<Tiers<S>>,
        threshold: &mut Cost,
        graph: &GraphFacts,
    ) {
        let (step, epsilon) = (
            graph.divisor,
            graph.least_cost.next_multiple_of(graph.divisor),
        );
        let blocked_at = BothWays::from_fn(|side| open[side].least_g_beyond_limit());
        let both_blocked = blocked_at[Forward] + blocked_at[Backward] + epsilon;
        let next_f = open[Forward]
            .least_f_beyond_threshold()
            .min(open[Backward].least_f_beyond_threshold());
        let next = both_blocked.min(next_f.next_multiple_of(step));

        // The limits have risen in turn, the lower first, except where that would free a node.
        let sum = next - epsilon;
        let [forward, backward] = Direction::BOTH.map(|side| open[side].limit());
        if sum > forward + backward {
            let least = forward.max(sum.saturating_sub(blocked_at[Backward]));
            let most = blocked_at[Forward].min(sum - backward);
            let forward = ((sum / step).div_ceil(2) * step).clamp(least, most);
            open[Forward].raise_limit(forward);
            open[Backward].raise_limit(sum - forward);
        }
        if next > *threshold {
            *threshold = next;
            open.0
                .iter_mut()
                .for_each(|side| side.raise_threshold(next));
            if !self.is_eager {
                return;
            }
        }
        let rank = |side: &Tiers<S>| (side.expandable_below(side.limit() + step), side.limit());
        let side = if rank(&open[Forward]) <= rank(&open[Backward]) {
            Forward
        } else {
            Backward
        };
        let limit = open[side].limit() + step;
        open[side].raise_limit(limit);
    }
}

impl Policy for Gbfhs {
    fn estimates(&self) -> Estimates {
        Estimates::Own
    }

    fn raises_h_to_epsilon(&self) -> bool {
        true
    }

    fn pruning(&self) -> Pruning {
        Pruning::AtIncumbent
    }
}

impl Search for Gbfhs {
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        meter.lower_bound(0);
        let graph = problem.graph.facts();
        let mut open = BothWays::from_fn(|_| Tiers::new(meter.account()));
        let mut search = Expander::new(problem, *self, &mut open, meter)?;
        let [forward, backward] = Direction::BOTH.map(|side| open[side].least_f());
        let mut threshold = forward.max(backward).next_multiple_of(graph.divisor);
        open.0
            .iter_mut()
            .for_each(|side| side.raise_threshold(threshold));

        let mut turn = Forward;
        while !open.0.iter().any(Tiers::is_empty) && !search.is_proved_by(threshold) {
            let mut sides = [turn, turn.opposite()].into_iter();
            if let Some((side, node)) =
                sides.find_map(|side| Some((side, open[side].close_best(&mut search, side)?)))
            {
                search.expand(node, &mut open)?;
                turn = side.opposite();
            } else {
                search.meter().step()?;
                self.raise(&mut open, &mut threshold, &graph);
            }
        }
        Ok(search.best_path())
    }
}
