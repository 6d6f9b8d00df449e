//! Top-to-top bidirectional search.

use halfway_graphs::Direction;

use super::AIMING;
use crate::Limit;
use crate::engine::{BothWays, NodeId, PerNode, SearchFacts, SearchSpace, SpaceSearch, TieOrder};

/// TTBS (Kuroiwa and Fukunaga 2020), as the program of Lavasani et al. (2025) defines it. The sides
/// take turns, forward first.
///
/// - **Key:** the estimate to the node at which it was aimed. Ties go to the nodes that were aimed
///   anew, and then to the oldest.
/// - **Expands** its first node if that aims at the other queue's first node T, or at one that has
///   generated T. Its new successors aim at T. Any other is aimed at T and put back, which the
///   counter `reevaluations` counts.
/// - **Stops** when the other side has reached the node to expand.
/// - **Needs** a heuristic between any two states. **Guarantees** nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ttbs;

/// Breaks ties, the first before the second.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Aimed {
    Anew,
    Once,
}

impl SpaceSearch for Ttbs {
    fn facts(&self) -> SearchFacts {
        AIMING
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let mut open = BothWays::from_fn(|_| space.queue(TieOrder::Oldest));
        let mut aims = PerNode::<NodeId>::new(space.account());
        let (mut tops, mut side) = (
            BothWays::from_fn(|side| space.begin(side)),
            Direction::Forward,
        );
        space.count("reevaluations", 0);
        loop {
            while let Some(child) = space.next_child() {
                let (is_new, own) = (!space[child.id].is_seen(), space.direction(child.id));
                if space.lower(child) && is_new {
                    aims[child.id] = tops[own.opposite()];
                    let estimate = space.estimates_towards(aims[child.id], &[child.id])[0];
                    open[own].push((estimate, Aimed::Once), space.open(child.id).id);
                }
            }
            let Some((_, top)) = open[side.opposite()].peek() else {
                return Ok(());
            };
            tops[side.opposite()] = top;
            let best = loop {
                let Some((_, id)) = open[side].pop() else {
                    return Ok(());
                };
                let aim = aims[id];
                if aim == top || (space[aim].is_closed() && space.has_edge(aim, top)) {
                    break id;
                }
                aims[id] = top;
                open[side].push((space.estimates_towards(top, &[id])[0], Aimed::Anew), id);
                space.count("reevaluations", 1);
                space.step()?;
            };
            if space[space.opposite(best)].is_seen() {
                space.report_meeting(best);
                return Ok(());
            }
            space.expand(best)?;
            side = side.opposite();
        }
    }
}
