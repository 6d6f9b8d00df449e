//! Counting open nodes. The open lists cannot, because they also hold outdated copies.

use halfway_graphs::{Cost, Direction, INFINITE};
use rustc_hash::FxHashMap;

use super::both_ways::BothWays;
use super::direction_rule::DirectionRule;
use super::policy::Pruning;

/// The counts that a [`DirectionRule`] needs.
pub(super) struct OpenCounts {
    pub is_kept: bool,
    pub nodes: BothWays<u64>,
    by_key: Option<FxHashMap<(Direction, Cost), u64>>,
    /// Keys from this on do not count.
    ceiling: Cost,
}

impl OpenCounts {
    pub(super) fn new(rule: DirectionRule, pruning: Pruning) -> Self {
        let is_by_key = rule == DirectionRule::FastestBoundIncrease
            || pruning == Pruning::AtIncumbentAndTrimming;
        Self {
            is_kept: rule != DirectionRule::Alternate,
            nodes: BothWays::default(),
            by_key: is_by_key.then(FxHashMap::default),
            ceiling: Cost::MAX,
        }
    }

    pub(super) fn at_key(&self, direction: Direction, key: Cost) -> u64 {
        let count = self
            .by_key
            .as_ref()
            .and_then(|by_key| by_key.get(&(direction, key)));
        count.copied().unwrap_or(0)
    }

    pub(super) fn add(&mut self, direction: Direction, key: Cost) {
        if key >= self.ceiling {
            return;
        }
        self.nodes[direction] += 1;
        if let Some(by_key) = &mut self.by_key {
            *by_key.entry((direction, key)).or_default() += 1;
        }
    }

    pub(super) fn remove(&mut self, direction: Direction, key: Cost) {
        if key >= self.ceiling {
            return;
        }
        self.nodes[direction] -= 1;
        let left = self.at_key(direction, key).saturating_sub(1);
        match &mut self.by_key {
            Some(by_key) if left > 0 => drop(by_key.insert((direction, key), left)),
            Some(by_key) => drop(by_key.remove(&(direction, key))),
            None => {}
        }
    }

    /// Stops counting the nodes whose key is at least `incumbent`.
    pub(super) fn trim(&mut self, incumbent: Cost) {
        if incumbent < self.ceiling.min(INFINITE)
            && let Some(by_key) = &mut self.by_key
        {
            self.ceiling = incumbent;
            for ((direction, _), nodes) in by_key.extract_if(|&(_, key), _| key >= incumbent) {
                self.nodes[direction] -= nodes;
            }
        }
    }
}
