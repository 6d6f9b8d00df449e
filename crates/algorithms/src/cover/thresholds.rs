//! The cover of GMX, which is a pair of thresholds on g (Shaham et al. 2017).
//!
//! Both sides are counted in order of g, the smaller side first. A side that has outgrown the best
//! cover so far cannot be part of a better one, so about twice the cover is ever expanded.

use halfway_graphs::{Cost, Direction, INFINITE};

use super::node_counter::NodeCounter;
use crate::Limit;
use crate::engine::BothWays;

/// The size of a minimum cover, where two nodes are joined if their g add up to less than `reach`.
pub(super) fn cover(counter: &mut dyn NodeCounter, reach: Cost) -> Result<u64, Limit> {
    // For each side, every g so far with the number of nodes below it.
    let mut layers = BothWays::<Vec<(Cost, u64)>>::default();
    let mut charges = BothWays::from_fn(|_| counter.account().charge());
    let mut best = u64::MAX;
    loop {
        for side in Direction::BOTH {
            let groups = &counter.groups()[side];
            let g = groups.next_values().map_or(INFINITE, |values| values.g);
            if layers[side].last().is_some_and(|layer| layer.0 == g) {
                continue;
            }
            charges[side].make_room(&mut layers[side])?;
            layers[side].push((g, groups.nodes()));
            let opposite = &layers[side.opposite()];
            let first_free = opposite.partition_point(|layer| layer.0 + g < reach);
            let needed = match opposite.get(first_free) {
                _ if g >= reach => Some(0),
                layer => layer.map(|layer| layer.1),
            };
            best = needed.map_or(best, |needed| best.min(groups.nodes() + needed));
        }
        match counter.smaller_side() {
            Some(side) if counter.groups()[side].nodes() < best => counter.advance(side)?,
            _ => return Ok(best),
        }
    }
}
