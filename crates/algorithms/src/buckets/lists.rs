//! Lists of states, by their buckets.

use std::collections::BTreeMap;
use std::ops::RangeBounds;

use super::space::Bucket;
use super::store::List;

/// The map holds only positions, so that it is compiled once and not for each type of state.
pub(super) struct BucketLists<'a, S> {
    positions: BTreeMap<Bucket, usize>,
    lists: Vec<List<'a, S>>,
}

impl<'a, S> BucketLists<'a, S> {
    pub(super) fn new() -> Self {
        Self {
            positions: BTreeMap::new(),
            lists: Vec::new(),
        }
    }

    /// Adds to a bucket, and says whether that bucket is new.
    pub(super) fn append(&mut self, bucket: Bucket, mut list: List<'a, S>) -> bool {
        let end = self.lists.len();
        let position = *self.positions.entry(bucket).or_insert(end);
        match self.lists.get_mut(position) {
            Some(known) => known.append(&mut list),
            None => self.lists.push(list),
        }
        position == end
    }

    pub(super) fn take(&mut self, bucket: Bucket) -> List<'a, S> {
        let position = self.positions.remove(&bucket);
        position.map_or(List::new(), |at| std::mem::take(&mut self.lists[at]))
    }

    pub(super) fn range(
        &self,
        buckets: impl RangeBounds<Bucket>,
    ) -> impl Iterator<Item = (Bucket, &List<'a, S>)> {
        let positions = self.positions.range(buckets);
        positions.map(|(&bucket, &at)| (bucket, &self.lists[at]))
    }
}
