//! Counting open nodes. The open lists cannot, because they also hold outdated copies.

use halfway_graphs::{Cost, Direction};
use rustc_hash::FxHashMap;

use super::both_ways::BothWays;
use super::direction_rule::DirectionRule;

/// The counts that a [`DirectionRule`] needs.
pub(super) struct OpenCounts {
    pub is_kept: bool,
    pub nodes: BothWays<u64>,
    by_key: Option<FxHashMap<(Direction, Cost), u64>>,
}

impl OpenCounts {
    pub fn new(rule: DirectionRule) -> Self {
        Self {
            is_kept: rule != DirectionRule::Alternate,
            nodes: BothWays::default(),
            by_key: (rule == DirectionRule::FastestBoundIncrease).then(FxHashMap::default),
        }
    }

    pub fn at_key(&self, direction: Direction, key: Cost) -> u64 {
        let count = self
            .by_key
            .as_ref()
            .and_then(|by_key| by_key.get(&(direction, key)));
        count.copied().unwrap_or(0)
    }

    pub fn add(&mut self, direction: Direction, key: Cost) {
        self.nodes[direction] += 1;
        if let Some(by_key) = &mut self.by_key {
            *by_key.entry((direction, key)).or_default() += 1;
        }
    }

    pub fn remove(&mut self, direction: Direction, key: Cost) {
        self.nodes[direction] -= 1;
        let left = self.at_key(direction, key).saturating_sub(1);
        match &mut self.by_key {
            Some(by_key) if left > 0 => drop(by_key.insert((direction, key), left)),
            Some(by_key) => drop(by_key.remove(&(direction, key))),
            None => {}
        }
    }
}
