//! Bidirectional greedy search.

use halfway_graphs::Direction;

use super::meets;
use crate::engine::{BothWays, SearchFacts, SearchSpace, SpaceSearch, TieOrder};
use crate::{Guarantee, Limit, Ties};

/// A greedy search from each end, with one expansion each in turn, forward first.
///
/// - **Key:** h. Ties are broken as [`Ties`] says, whose usual rule here takes the lower g.
/// - **Stops** when a side generates a state that the other has reached.
/// - **Needs** nothing, and **guarantees** nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BiGreedy;

impl SpaceSearch for BiGreedy {
    fn facts(&self) -> SearchFacts {
        SearchFacts::bidirectional(Guarantee::NONE)
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let ties = space.ties();
        let order = if ties == Ties::Oldest {
            TieOrder::Oldest
        } else {
            TieOrder::Newest
        };
        let rank = |g: u64| match ties {
            Ties::Deep => !g,
            Ties::Newest | Ties::Oldest => 0,
            _ => g,
        };
        let mut open = BothWays::from_fn(|_| space.queue(order));
        BothWays::from_fn(|side| space.begin(side));
        let mut side = Direction::Forward;
        loop {
            while let Some(child) = space.next_child() {
                if meets(space, child) {
                    return Ok(());
                }
                if !space[child.id].is_closed() && space.lower(child) {
                    let key = (space[child.id].h, rank(child.g));
                    open[space.direction(child.id)].push(key, space.open(child.id));
                }
            }
            let Some((_, best)) = space.pop(&mut open[side]) else {
                return Ok(());
            };
            space.expand(best)?;
            side = side.opposite();
        }
    }
}
