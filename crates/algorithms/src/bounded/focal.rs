//! Focal search.

use halfway_graphs::Direction;

use crate::engine::{Closed, SearchFacts, SearchSpace, SpaceSearch, TieOrder};
use crate::{Limit, Weight};

/// Focal search, or A*ε (Pearl and Kim 1982), defined from memory.
///
/// - **Expands,** among the open nodes with f ≤ W · f_min, the one with the fewest moves left. Ties
///   go to the lower f, then the newest node. f_min is the highest that the least open f has been.
/// - **Stops** when a goal is selected.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a path of at most W times the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Focal {
    weight: Weight,
}

impl Focal {
    /// The search with W = `weight`.
    pub const fn new(weight: Weight) -> Self {
        Self { weight }
    }
}

impl SpaceSearch for Focal {
    fn facts(&self) -> SearchFacts {
        SearchFacts::forward(self.weight.guarantee())
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let (mut by_f, mut outside) =
            (space.queue(TieOrder::Newest), space.queue(TieOrder::Oldest));
        let mut focal = space.queue(TieOrder::Newest);
        space.begin(Direction::Forward);
        loop {
            while let Some(node) = space.next_opened(Closed::Reopen) {
                by_f.push(space[node.id].f(), node);
                outside.push(space[node.id].f(), node);
            }
            let Some((least_f, _)) = space.peek(&mut by_f) else {
                return Ok(());
            };
            let f_min = space.lower_bound(least_f);
            while let Some((f, node)) = space.peek(&mut outside)
                && self.weight.admits(f, f_min)
            {
                outside.pop();
                focal.push((space.moves_left(node.id), f), node);
            }
            let (_, best) = space
                .pop(&mut focal)
                .expect("the least f is within the bound");
            if space.report_if_target(best) {
                return Ok(());
            }
            space.expand(best)?;
        }
    }
}
