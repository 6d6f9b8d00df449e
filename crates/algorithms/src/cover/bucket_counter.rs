//! Counting the nodes with f < C* by whole buckets, which on large puzzles is several times faster.

use halfway_graphs::{Cost, Direction, Query, State};

use super::groups::CountedGroups;
use super::node_counter::NodeCounter;
use crate::Limit;
use crate::buckets::{Bucket, Buckets};
use crate::engine::{BothWays, MemoryAccount, Values};

/// A group is one bucket, or if nodes are grouped by g alone, all buckets of that g.
pub(super) struct BucketCounter<'a, 'm, S: State> {
    search: Buckets<'a, 'm, S>,
    groups: BothWays<CountedGroups>,
    groups_by_estimates: bool,
}

impl<'a, 'm, S: State> BucketCounter<'a, 'm, S> {
    pub(super) fn new(
        search: Buckets<'a, 'm, S>,
        query: Query<S>,
        groups_by_estimates: bool,
    ) -> Result<Self, Limit> {
        let mut counter = Self {
            groups: BothWays::from_fn(|_| CountedGroups::new(search.meter.account())),
            search,
            groups_by_estimates,
        };
        for direction in Direction::BOTH {
            counter.search.begin(query.origin(direction), direction);
            counter.admit_layer(0, direction)?;
        }
        Ok(counter)
    }

    fn group_of(&self, Bucket { h, r, g }: Bucket) -> Values {
        let h = if self.groups_by_estimates { h } else { 0 };
        Values {
            g,
            h,
            h_opposite: r,
        }
    }

    fn admit_layer(&mut self, g: Cost, direction: Direction) -> Result<(), Limit> {
        for bucket in self.search.open_at(g, direction) {
            let group = self.group_of(bucket);
            self.groups[direction].admit(group)?;
        }
        Ok(())
    }
}

impl<S: State> NodeCounter for BucketCounter<'_, '_, S> {
    fn groups(&mut self) -> &mut BothWays<CountedGroups> {
        &mut self.groups
    }

    /// A group's turn comes after those of all its parents, so each bucket is closed only once.
    fn advance(&mut self, direction: Direction) -> Result<(), Limit> {
        let Some(group) = self.groups[direction].next() else {
            return Ok(());
        };
        let values = self.groups[direction].all()[group].values;
        let mut buckets = self.search.open_at(values.g, direction);
        buckets.retain(|&bucket| self.group_of(bucket) == values);
        if buckets.len() <= 1 {
            self.groups[direction].finish_next();
        }
        if let Some(&bucket) = buckets.first() {
            let states = self.search.expand(bucket, direction)?;
            self.groups[direction].count(group, states);
        }
        self.admit_layer(values.g + 1, direction)
    }

    fn step(&mut self) -> Result<(), Limit> {
        self.search.meter.step()
    }

    fn account(&mut self) -> &MemoryAccount {
        self.search.meter.account()
    }
}
