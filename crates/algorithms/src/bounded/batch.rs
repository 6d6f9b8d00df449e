//! Batch weighted A*, for heuristics that are cheap only in bulk.

use halfway_graphs::{Direction, INFINITE};

use crate::engine::{
    Closed, Estimates, OpenNode, SearchFacts, SearchSpace, SpaceSearch, TieOrder, ordered,
};
use crate::{Limit, Weight};

/// Batch weighted A* (Agostinelli, McAleer, Shmakov and Baldi 2019), as the program deepxube
/// defines it. With a batch of 1 it is weighted A*.
///
/// - **A round** takes the `batch` least keys g + W · h, the oldest on a tie, and expands those that
///   are no goals. One call of [`estimate_batch`](halfway_heuristics::Heuristic::estimate_batch)
///   then estimates every child that is new or improved. An estimate counts as 0 if it is negative,
///   and at a goal. The counter `batches` has the calls.
/// - **Stops** when the greatest first key of any round reaches the best goal that was selected.
/// - **Needs** nothing: a closed node is reopened when a cheaper path reaches it.
/// - **Guarantees** a path of at most W times the optimal cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BatchAStar {
    weight: Weight,
    batch: usize,
}

impl BatchAStar {
    /// The search with W = `weight`, and at least one node in a `batch`.
    pub fn new(weight: Weight, batch: usize) -> Self {
        Self {
            weight,
            batch: batch.max(1),
        }
    }
}

impl SpaceSearch for BatchAStar {
    fn facts(&self) -> SearchFacts {
        SearchFacts::forward(self.weight.guarantee()).with_estimates(Estimates::Neither)
    }

    fn search(&self, space: &mut SearchSpace<'_>) -> Result<(), Limit> {
        // Keys are multiplied by the weight's denominator, so that equal ones stay equal.
        let (p, q) = self.weight.fraction();
        let key = |g, h: f64| ordered(q as f64 * g as f64 + p as f64 * h);
        let (mut open, mut bound) = (space.queue(TieOrder::Oldest), 0);
        let (mut opened, mut charge) = (Vec::<OpenNode>::new(), space.account().charge());
        space.begin(Direction::Forward);
        opened.extend(space.next_opened(Closed::Reopen));
        loop {
            opened.retain(|&node| space.is_current(node));
            let mut ids: Vec<_> = opened.iter().map(|node| node.id).collect();
            let estimates = space.estimate_batch(&ids);
            space.count("batches", u64::from(!ids.is_empty()));
            for (node, h) in opened.drain(..).zip(estimates) {
                let h = if space.is_target(node.id) {
                    0.0
                } else {
                    h.max(0.0)
                };
                if h < INFINITE as f64 {
                    open.push(key(space[node.id].g, h), node);
                }
            }

            let Some((first_key, _)) = space.peek(&mut open) else {
                return Ok(());
            };
            bound = first_key.max(bound);
            ids.clear();
            ids.extend(std::iter::from_fn(|| Some(space.pop(&mut open)?.1)).take(self.batch));
            ids.retain(|&id| !space.report_if_target(id));
            if space.incumbent() < INFINITE && bound >= key(space.incumbent(), 0.0) {
                return Ok(());
            }
            for id in ids {
                space.expand(id)?;
                while let Some(node) = space.next_opened(Closed::Reopen) {
                    charge.make_room(&mut opened)?;
                    opened.push(node);
                }
            }
        }
    }
}
