//! Improved optimistic search.

use std::cmp::Reverse;

use halfway_graphs::{Cost, Direction};

use crate::engine::{Closed, NodeId, PerNode, SearchFacts, SearchSpace, SpaceSearch, TieOrder};
use crate::{Limit, Needs, Weight};

/// IOS (Chen, Sturtevant, Doyle and Ruml 2019), as its authors' public program defines it.
///
/// - **First** it finds a path of cost U by the key g / (2W − 1) + h, without reopening. **Then** A*
///   starts afresh, and opens a node of the first phase once more when it reaches it. Ties go to the
///   higher g. The counter `proving` has the expansions of A*.
/// - **Stops** when U − S ≤ W · L. L is the greatest key that either phase has selected, and S the
///   most by which A* has lowered the g of a state on that path.
/// - **Needs** a consistent heuristic. **Guarantees** a path of at most W times the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ios {
    weight: Weight,
}

impl Ios {
    /// The search with W = `weight`.
    pub const fn new(weight: Weight) -> Self {
        Self { weight }
    }
}

/// What the second phase knows of a node.
#[derive(Clone, Copy, Default)]
struct Mark {
    is_reached: bool,
    /// If it is on the first path, its position there and its g.
    on_path: Option<(u32, Cost)>,
}

impl Ios {
    /// A key with the factor (2W − 1) · q, for W = p / q, is q · g + this · h.
    fn scale(self) -> u128 {
        let (p, q) = self.weight.fraction();
        u128::from(2 * p - q)
    }

    /// The goal, and the greatest key selected, scaled.
    fn find_path(self, space: &mut SearchSpace<'_>) -> Result<Option<(NodeId, u128)>, Limit> {
        let q = u128::from(self.weight.fraction().1);
        let (mut open, mut greatest) = (space.queue(TieOrder::Newest), 0);
        space.begin(Direction::Forward);
        loop {
            while let Some(node) = space.next_opened(Closed::Stay) {
                let (g, h) = (space[node.id].g, space[node.id].h);
                open.push(
                    (q * u128::from(g) + self.scale() * u128::from(h), Reverse(g)),
                    node,
                );
            }
            let Some(((key, _), best)) = space.pop(&mut open) else {
                return Ok(None);
            };
            greatest = key.max(greatest);
            if space.report_if_target(best) {
                return Ok(Some((best, greatest)));
            }
            space.expand(best)?;
        }
    }

    fn prove(
        self,
        space: &mut SearchSpace<'_>,
        goal: NodeId,
        mut bound: u128,
    ) -> Result<(), Limit> {
        let (path, cost, (p, q)) = (space.ancestry(goal), space[goal].g, self.weight.fraction());
        let mut marks = PerNode::<Mark>::new(space.account());
        for (&id, position) in path.iter().zip(0..) {
            marks[id].on_path = Some((position, space[id].g));
        }
        // S, and the position on the path at which it is saved.
        let (mut saving, mut open) = ((0, 0), space.queue(TieOrder::Newest));
        space.begin(Direction::Forward);
        loop {
            while let Some(child) = space.next_child() {
                let was_reached = std::mem::replace(&mut marks[child.id].is_reached, true);
                if space.lower(child) || !was_reached {
                    let node = space[child.id];
                    open.push((node.f(), Reverse(node.g)), space.open(child.id));
                    if let Some((position, g)) = marks[child.id].on_path {
                        saving = saving.max((g - node.g, position as usize));
                    }
                }
            }
            if u128::from(cost - saving.0) * u128::from(q) * self.scale() <= u128::from(p) * bound {
                break;
            }
            let Some(((f, _), best)) = space.pop(&mut open) else {
                break;
            };
            bound = bound.max(u128::from(f) * self.scale());
            if space.report_if_target(best) {
                break;
            }
            space.expand(best)?;
            space.count("proving", 1);
        }
        // The goal's own ancestry can bypass the greatest saving, so both are offered.
        let rest = &path[saving.1..];
        space.report(&[&space.ancestry(rest[0]), &rest[1..]].concat());
        space.report(&space.ancestry(goal));
        Ok(())
    }
}

impl SpaceSearch for Ios {
    fn facts(&self) -> SearchFacts {
        SearchFacts::forward(self.weight.guarantee()).needing(&[Needs::Consistency])
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        space.count("proving", 0);
        match self.find_path(space)? {
            Some((goal, bound)) => self.prove(space, goal, bound),
            None => Ok(()),
        }
    }
}
