//! Anytime repairing A*.

use std::cmp::Reverse;

use halfway_graphs::{Direction, INFINITE};

use crate::engine::{Closed, OpenNode, PerNode, SearchFacts, SearchSpace, SpaceSearch, TieOrder};
use crate::{Guarantee, Limit, Weight};

/// ARA* (Likhachev, Gordon and Thrun 2003): rounds of weighted A* under a falling weight w, each of
/// which goes on from the last.
///
/// - **A round** expands by the key g + w · h, ties to the higher g, while that is below the
///   incumbent. A node that it improves after expanding it waits for the next round. Goals are
///   reported when they are generated. The counter `rounds` counts them.
/// - **Stops** when no open or waiting node has an f below the incumbent.
/// - **Needs** nothing. **Guarantees** a shortest path at its end. With a consistent heuristic, the
///   path after a round costs at most w times as much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ara {
    weight: Weight,
    /// In thousandths.
    step: u64,
}

/// The number is no step for [`Ara`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a step is a number from 0.001 to 99 with at most three decimals")]
#[non_exhaustive]
pub struct InvalidStep;

fn thousandths(weight: Weight) -> u64 {
    let (p, q) = weight.fraction();
    1000 * p / q
}

impl Ara {
    /// Begins with `weight`, and lowers it by `step` after each round, to no less than 1.
    ///
    /// # Errors
    /// If the step is out of range, or has more than three decimals.
    pub fn new(weight: Weight, step: f64) -> Result<Self, InvalidStep> {
        match Weight::new(1.0 + step).map(thousandths) {
            Ok(sum @ 1001..) => Ok(Self {
                weight,
                step: sum - 1000,
            }),
            _ => Err(InvalidStep),
        }
    }

    fn lowered(self, weight: Weight) -> Weight {
        let left = thousandths(weight).saturating_sub(self.step);
        Weight::new(left as f64 / 1000.0).unwrap_or(Weight::ONE)
    }
}

impl SpaceSearch for Ara {
    fn facts(&self) -> SearchFacts {
        SearchFacts::forward(Guarantee::OPTIMAL)
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        let (mut open, mut waiting) =
            (space.queue(TieOrder::Newest), space.queue(TieOrder::Oldest));
        let (mut expanded_in, mut weight) = (PerNode::<u32>::new(space.account()), self.weight);
        space.begin(Direction::Forward);
        for round in 1.. {
            space.count("rounds", 1);
            loop {
                while let Some(node) = space.next_opened(Closed::Reopen) {
                    let (g, h) = (space[node.id].g, space[node.id].h);
                    if expanded_in[node.id] == round {
                        waiting.push((), node);
                    } else if g + h < space.incumbent() && !space.report_if_target(node.id) {
                        open.push((weight.key(g, h), Reverse(g)), node);
                    }
                }
                let is_due =
                    |key| space.incumbent() == INFINITE || key < weight.key(space.incumbent(), 0);
                match space.peek(&mut open) {
                    Some(((key, _), best)) if is_due(key) => {
                        expanded_in[best.id] = round;
                        space.expand(best.id)?;
                    }
                    _ => break,
                }
            }

            while let Some(((), node)) = waiting.pop() {
                open.push(Default::default(), node);
            }
            weight = self.lowered(weight);
            open.rekey(|node: OpenNode| {
                let (g, h) = (space[node.id].g, space[node.id].h);
                (space.is_current(node) && g + h < space.incumbent())
                    .then(|| (weight.key(g, h), Reverse(g)))
            });
            if open.is_empty() {
                break;
            }
            space.step()?;
        }
        Ok(())
    }
}
