//! D-node retargeting.

use std::cmp::Reverse;

use halfway_graphs::{Cost, Direction};

use super::{AIMING, meets};
use crate::Limit;
use crate::engine::{
    BothWays, NodeId, OpenNode, Queue, SearchFacts, SearchSpace, SpaceSearch, TieOrder,
};

/// D-node retargeting (Politowski and Pohl 1984), as the program of Lavasani et al. (2025) defines
/// it. A side's *d-node* is the first that it has generated at its greatest g.
///
/// - **Each side in turn** aims at the other's d-node, and makes `turn` expansions by the least
///   estimate to it, ties to the higher g. A new aim keys its whole queue again, which the counter
///   `retargetings` counts.
/// - **Stops** when a side generates a state that the other has reached.
/// - **Needs** a heuristic between any two states. **Guarantees** nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dnr {
    turn: u64,
}

impl Dnr {
    /// Makes so many expansions in a `turn`, and at least one.
    pub fn new(turn: u64) -> Self {
        Self { turn: turn.max(1) }
    }
}

struct Side {
    open: Queue<(Cost, Reverse<Cost>), OpenNode>,
    /// The d-node, and its g when it was generated.
    deepest: (NodeId, Cost),
    aim: NodeId,
}

fn key(space: &mut SearchSpace<'_>, id: NodeId, aim: NodeId) -> (Cost, Reverse<Cost>) {
    (space.estimates_towards(aim, &[id])[0], Reverse(space[id].g))
}

/// Opens the children of the last expansion, and says whether the sides have met.
fn gather(space: &mut SearchSpace<'_>, sides: &mut BothWays<Side>) -> bool {
    while let Some(child) = space.next_child() {
        if meets(space, child) {
            return true;
        }
        let (side, known) = (&mut sides[space.direction(child.id)], space[child.id]);
        if space.lower(child) && !known.is_closed() {
            side.open
                .push(key(space, child.id, side.aim), space.open(child.id));
            if child.g > side.deepest.1 {
                side.deepest = (child.id, child.g);
            }
        }
    }
    false
}

impl SpaceSearch for Dnr {
    fn facts(&self) -> SearchFacts {
        AIMING
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let origins = BothWays::from_fn(|side| space.begin(side));
        let mut sides = BothWays::from_fn(|side| Side {
            open: space.queue(TieOrder::Newest),
            deepest: (origins[side], 0),
            aim: origins[side.opposite()],
        });
        space.count("retargetings", 0);
        let (mut side, mut left) = (Direction::Forward, self.turn);
        while !gather(space, &mut sides) {
            if left == 0 {
                let aim = sides[side].deepest.0;
                (side, left) = (side.opposite(), self.turn);
                if std::mem::replace(&mut sides[side].aim, aim) != aim {
                    // A queue can be long and estimates slow, so a limit ends this too.
                    sides[side].open.rekey(|node| {
                        (space.is_current(node) && space.step().is_ok())
                            .then(|| key(space, node.id, aim))
                    });
                    space.count("retargetings", 1);
                    space.step()?;
                }
            }
            let Some((_, best)) = space.pop(&mut sides[side].open) else {
                break;
            };
            space.expand(best)?;
            left -= 1;
        }
        Ok(())
    }
}
