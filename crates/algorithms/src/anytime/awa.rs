//! Anytime weighted A*.

use std::cmp::Reverse;

use halfway_graphs::Direction;

use crate::engine::{Closed, SearchFacts, SearchSpace, SpaceSearch, TieOrder};
use crate::{Guarantee, Limit, Weight};

/// AWA* (Hansen and Zhou 2007), defined from memory: weighted A* that goes on after a goal.
///
/// - **Key:** g + W · h. Ties go to the higher g. Each goal that it selects is reported.
/// - **Prunes** a node whose f is not below the incumbent. **Stops** when no node is open.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a shortest path at its end. Its first costs at most W times as much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Awa {
    weight: Weight,
}

impl Awa {
    /// The search with W = `weight`.
    pub const fn new(weight: Weight) -> Self {
        Self { weight }
    }
}

impl SpaceSearch for Awa {
    fn facts(&self) -> SearchFacts {
        SearchFacts::forward(Guarantee::OPTIMAL)
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let mut open = space.queue(TieOrder::Newest);
        space.begin(Direction::Forward);
        loop {
            while let Some(node) = space.next_opened(Closed::Reopen) {
                let (g, h) = (space[node.id].g, space[node.id].h);
                if g + h < space.incumbent() {
                    open.push((self.weight.key(g, h), Reverse(g)), node);
                }
            }
            let Some((_, best)) = space.pop(&mut open) else {
                return Ok(());
            };
            if space[best].f() < space.incumbent() && !space.report_if_target(best) {
                space.expand(best)?;
            } else {
                space.step()?;
            }
        }
    }
}
