//! One direction's open groups, and the least of any of several keys among them.
//!
//! A key that is seldom asked for is found by a scan. One that is asked for often gets a heap, which
//! catches up with the new groups only when it is asked. So a key costs at most a few steps of a
//! heap for each group, and nothing while it is not wanted.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::engine::{GroupId, Groups, KeyWeights, MemoryAccount, MemoryCharge, Values};

/// How many of the newest groups [`LeastKeys::least_of_newest`] tries.
const NEWEST: usize = 4;
/// A heap takes in one new group in the time that a scan takes for this many.
const SCANNED_PER_PUSH: usize = 16;
/// So few groups are always scanned.
const FEW_GROUPS: usize = 64;

/// A group and its key.
pub(super) type Keyed = (i64, GroupId);

/// What is kept for one key.
#[derive(Default)]
struct Ranking {
    /// Empty, or all groups that were open when it was last asked, among others that have emptied.
    heap: BinaryHeap<Reverse<Keyed>>,
    /// How many groups had been made by then.
    created: usize,
}

pub(super) struct LeastKeys<T> {
    pub groups: Groups<T>,
    /// The last groups to be made, as many as a heap would catch up with.
    recent: VecDeque<GroupId>,
    created: usize,
    rankings: Vec<Ranking>,
    /// The key by which the search expands.
    order: KeyWeights,
    charge: MemoryCharge,
}

impl<T: Copy + Default> LeastKeys<T> {
    /// No groups yet, for keys that are numbered below `keys`.
    pub(super) fn new(keys: usize, order: KeyWeights, account: &MemoryAccount) -> Self {
        Self {
            groups: Groups::new(account),
            recent: VecDeque::new(),
            created: 0,
            rankings: (0..keys).map(|_| Ranking::default()).collect(),
            order,
            charge: account.charge(),
        }
    }

    /// Counts one more open node.
    #[inline(always)]
    pub(super) fn add(&mut self, values: Values) {
        let id = self.groups.add(values);
        if self.groups[id].nodes == 1 {
            self.note_new(id);
        }
    }

    #[inline]
    fn note_new(&mut self, id: GroupId) {
        if self.recent.len() >= NEWEST + self.groups.places().len() / SCANNED_PER_PUSH {
            self.recent.pop_front();
        }
        self.recent.push_back(id);
        self.created += 1;
    }

    /// The group `id` with its key, which is `i64::MAX` if it has emptied.
    #[inline(always)]
    pub(super) fn keyed(&self, id: GroupId, key: KeyWeights) -> Keyed {
        let group = &self.groups[id];
        let value =
            std::hint::select_unpredictable(group.nodes > 0, key.of(group.values), i64::MAX);
        (value, id)
    }

    /// The best of the newest groups.
    #[inline(always)]
    pub(super) fn least_of_newest(&self, key: KeyWeights) -> Keyed {
        let newest = self.recent.iter().rev().take(NEWEST);
        newest.fold((i64::MAX, 0), |best, &id| {
            let next = self.keyed(id, key);
            std::hint::select_unpredictable(next.0 < best.0, next, best)
        })
    }

    /// A group with the least `key`, whose number is `number`. There must be an open one.
    pub(super) fn least(&mut self, number: usize, key: KeyWeights) -> Keyed {
        let (places, ranking) = (self.groups.places().len(), &mut self.rankings[number]);
        let unseen = self.created - std::mem::replace(&mut ranking.created, self.created);
        if unseen > self.recent.len() || places <= FEW_GROUPS {
            ranking.heap.clear();
            return self.scan(key);
        }
        let mut heap = std::mem::take(&mut ranking.heap);
        let capacity = heap.capacity();
        let if_open = |id| Some(self.keyed(id, key)).filter(|keyed| keyed.0 < i64::MAX);
        if heap.is_empty() || heap.len() > 2 * places {
            heap.clear();
            heap.extend((0..places as GroupId).filter_map(if_open).map(Reverse));
        } else {
            for keyed in self
                .recent
                .iter()
                .rev()
                .take(unseen)
                .filter_map(|&id| if_open(id))
            {
                heap.push(Reverse(keyed));
            }
        }
        let least = loop {
            let Reverse(first) = *heap.peek().expect("a group is open");
            if self.keyed(first.1, key) == first {
                break first;
            }
            heap.pop();
        };
        let has_grown = heap.capacity() > capacity;
        self.rankings[number].heap = heap;
        if has_grown {
            let room: usize = self.rankings.iter().map(|each| each.heap.capacity()).sum();
            self.charge.set(room * size_of::<Keyed>());
        }
        least
    }

    /// Of the groups with the least key, the one that will be expanded last.
    fn scan(&self, key: KeyWeights) -> Keyed {
        let lasting = |values: Values| (self.order.of(values), !values.g);
        let mut best = (i64::MAX, 0);
        for (id, group) in (0..).zip(self.groups.places()) {
            let value = key.of(group.values);
            let value = std::hint::select_unpredictable(group.nodes > 0, value, i64::MAX);
            if value <= best.0
                && (value < best.0 || lasting(group.values) > lasting(self.groups[best.1].values))
            {
                best = (value, id);
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use halfway_graphs::{Direction, Seed};
    use rand::RngExt;

    use super::*;
    use crate::Bound;

    #[test]
    fn heaps_and_scans_find_the_least_key_however_often_they_are_asked() {
        let keys = [Bound::B1, Bound::B3, Bound::B4].map(|bound| bound.weights(Direction::Forward));
        let mut side = LeastKeys::<()>::new(3, keys[2], &MemoryAccount::limited_to(None));
        let (mut stream, mut open) = (Seed(1).preprocessing(), Vec::new());
        for step in 0..6000 {
            let [g, h, h_opposite] = [(); 3].map(|()| stream.random_range(0..40));
            open.push(Values { g, h, h_opposite });
            side.add(Values { g, h, h_opposite });
            if step % 8 != 0 {
                let gone = open.swap_remove(stream.random_range(0..open.len()));
                side.groups.remove(side.groups.find(gone));
            }
            for (number, key) in keys.into_iter().enumerate() {
                if stream.random_range(0..[1, 10, 100][number]) == 0 {
                    let least = open.iter().map(|&values| key.of(values)).min();
                    assert_eq!(Some(side.least(number, key).0), least);
                }
            }
        }
        assert!(!side.rankings[0].heap.is_empty());
    }
}
