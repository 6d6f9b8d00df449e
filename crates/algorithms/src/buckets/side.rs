//! One direction's buckets.

use std::collections::BTreeSet;

use halfway_graphs::Cost;

use super::lists::BucketLists;
use super::space::Bucket;
use super::store::List;

/// The least of each value over a side's open buckets.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Least {
    /// The bucket whose turn is next, and its key.
    pub bucket: Bucket,
    pub key: Cost,
    pub g: Cost,
    pub f: Cost,
    pub d: Cost,
}

/// A bucket's priority. It must not fall along a move, nor be greater at a lower g.
pub(crate) type Key = fn(Bucket) -> Cost;

pub(super) struct Side<'a, S> {
    pub open: BucketLists<'a, S>,
    pub closed: BucketLists<'a, S>,
    key: Key,
    /// The open buckets by key, g, f and d; and among equals by g, then h.
    rankings: [BTreeSet<(Cost, Cost, Bucket)>; 4],
}

impl<'a, S> Side<'a, S> {
    /// What a bucket takes in all the collections.
    pub(super) const BYTES_PER_BUCKET: usize = 400;

    pub(super) fn new(key: Key) -> Self {
        Self {
            open: BucketLists::new(),
            closed: BucketLists::new(),
            key,
            rankings: Default::default(),
        }
    }

    pub(super) fn least(&self) -> Option<Least> {
        let [key, g, f, d] = self.rankings.each_ref().map(BTreeSet::first);
        Some(Least {
            bucket: key?.2,
            key: key?.0,
            g: g?.0,
            f: f?.0,
            d: d?.0,
        })
    }

    /// Adds to an open bucket, and says whether that opened it.
    pub(super) fn append(&mut self, bucket: Bucket, list: List<'a, S>) -> bool {
        if !self.open.append(bucket, list) {
            return false;
        }
        for (value, ranking) in self.values(bucket).into_iter().zip(&mut self.rankings) {
            ranking.insert((value, bucket.g, bucket));
        }
        true
    }

    /// The open buckets of one g.
    pub(super) fn open_at(&self, g: Cost) -> impl Iterator<Item = Bucket> {
        let first = |g| (g, g, Bucket { h: 0, r: 0, g });
        self.rankings[1]
            .range(first(g)..first(g + 1))
            .map(|entry| entry.2)
    }

    /// Takes a bucket off the open list.
    pub(super) fn take(&mut self, bucket: Bucket) -> List<'a, S> {
        for (value, ranking) in self.values(bucket).into_iter().zip(&mut self.rankings) {
            ranking.remove(&(value, bucket.g, bucket));
        }
        self.open.take(bucket)
    }

    fn values(&self, bucket: Bucket) -> [Cost; 4] {
        [(self.key)(bucket), bucket.g, bucket.f(), bucket.d()]
    }
}
