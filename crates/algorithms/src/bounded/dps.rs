//! Dynamic potential search.

use halfway_graphs::{Cost, Direction};

use crate::engine::{
    Closed, OpenNode, SearchFacts, SearchSpace, SpaceNode, SpaceSearch, TieOrder, ordered,
};
use crate::{Limit, Weight};

/// DPS (Gilon, Felner and Stern 2016), as the program HOG2 defines it.
///
/// - **Expands** the node of greatest potential (W · f_min − g) / h, and the oldest on a tie. f_min
///   is the highest that the least open f has been. Whenever it rises, all nodes are keyed again,
///   which the counter `rekeyings` counts.
/// - **Stops** when a goal is selected.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a path of at most W times the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dps {
    weight: Weight,
}

impl Dps {
    /// The search with W = `weight`.
    pub const fn new(weight: Weight) -> Self {
        Self { weight }
    }

    /// The potential, negated. With h = 0 a node goes first if it is within the bound, and else last.
    fn key(self, node: &SpaceNode, f_min: Cost) -> u64 {
        let (p, q) = self.weight.fraction();
        ordered(match node.h {
            0 if self.weight.admits(node.g, f_min) => f64::NEG_INFINITY,
            0 => f64::INFINITY,
            h => (q as f64 * node.g as f64 - p as f64 * f_min as f64) / h as f64,
        })
    }
}

impl SpaceSearch for Dps {
    fn facts(&self) -> SearchFacts {
        SearchFacts::forward(self.weight.guarantee())
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let (mut by_f, mut by_potential) =
            (space.queue(TieOrder::Newest), space.queue(TieOrder::Oldest));
        let start = space.begin(Direction::Forward);
        let mut f_min = space[start].h;
        space.count("rekeyings", 0);
        loop {
            while let Some(node) = space.next_opened(Closed::Reopen) {
                by_f.push(space[node.id].f(), node);
                by_potential.push(self.key(&space[node.id], f_min), node);
            }
            let Some((least_f, _)) = space.peek(&mut by_f) else {
                return Ok(());
            };
            if space.lower_bound(least_f) > f_min {
                f_min = least_f;
                by_potential.rekey(|node: OpenNode| {
                    space
                        .is_current(node)
                        .then(|| self.key(&space[node.id], f_min))
                });
                space.count("rekeyings", 1);
            }
            let (_, best) = space
                .pop(&mut by_potential)
                .expect("both queues hold every open node");
            if space.report_if_target(best) {
                return Ok(());
            }
            space.expand(best)?;
        }
    }
}
