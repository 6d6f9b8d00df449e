//! NBA*: bidirectional A* that needs no balanced heuristic.

use halfway_graphs::{Direction, Graph, INFINITE};
use halfway_heuristics::Heuristic;

use crate::engine::{
    BothWays, Closed, Estimates, KeyOrder, Meter, Node, Policy, Rejection, Successor, TwoWay,
};
use crate::{DirectionRule, Explored, Needs, Problem, Search};

/// NBA*, Algorithm 1 of Pijls and Post (2009). The sides take turns, and each node is selected at
/// most once, by one of them. It is then rejected, or else stabilised, which counts as an expansion.
///
/// - **Key:** f = g + h. Ties are broken as [`Ties`](crate::Ties) says.
/// - **Rejects** a node if its f reaches the incumbent L
///   ([`rejected_by_own_bound`](crate::Counts::rejected_by_own_bound)), or else if
///   g + f̃ − h_opposite does, where f̃ is the other side's least f
///   ([`rejected_by_opposite_bound`](crate::Counts::rejected_by_opposite_bound)).
/// - **Stops** when a side has no node left.
/// - **Needs** a consistent heuristic. **Guarantees** a shortest path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Nba;

impl Policy for Nba {
    fn estimates(&self) -> Estimates {
        Estimates::Own
    }

    fn closed_nodes(&self) -> Closed {
        Closed::Stay
    }

    #[inline(always)]
    fn keeps(&self, next: &mut impl Successor) -> bool {
        if next.opposite().is_closed() {
            return false;
        }
        next.offer_meeting();
        next.h() < INFINITE
    }
}

impl Search for Nba {
    fn needs(&self) -> &'static [Needs] {
        &[Needs::Consistency]
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        meter.lower_bound(0);
        let (keys, rule) = (KeyOrder::rising(2), DirectionRule::Alternate);
        let mut search = TwoWay::new(problem, Self, keys, rule, meter)?;
        let mut direction = Direction::Forward;
        while let Some(best) = best_in_middle(&mut search, direction) {
            let (node, opposite_f) = (best[direction], best[direction.opposite()].key);
            let length = search.incumbent();
            search
                .meter()
                .lower_bound(node.key.max(opposite_f).min(length));
            if node.key >= length {
                search.reject(direction, Rejection::OwnBound)?;
            // No estimate is negative, so the second test often needs none.
            } else if let Some(excess) = (node.g + opposite_f).checked_sub(length)
                && excess >= search.estimate(node.state, direction.opposite())
            {
                search.reject(direction, Rejection::OppositeBound)?;
            } else {
                search.expand(direction)?;
            }
            best_in_middle(&mut search, direction);
            direction = direction.opposite();
        }
        Ok(search.best_path())
    }
}

/// The best nodes, once that of `direction` is in the paper's set M: selected by neither side.
#[inline(always)]
fn best_in_middle<G: Graph, H: Heuristic<G::State>>(
    search: &mut TwoWay<'_, '_, G, H, Nba>,
    direction: Direction,
) -> Option<BothWays<Node<G::State>>> {
    while search.best_nodes().is_some() && search.meets_at_best_node(direction) {
        search.skip(direction);
    }
    search.best_nodes()
}
