//! The groups that are expandable under one threshold.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use halfway_graphs::{Cost, Direction, GraphFacts};

use crate::Bound;
use crate::engine::{BothWays, GroupId, Groups, KeyWeights, Stack, Values};

/// A value for each bound; those of bounds not in use mean nothing.
pub(super) type PerBound<T> = [T; Bound::COUNT];

/// The place of B4, whose key is b.
pub(super) const B: usize = 3;

/// Sets of bounds, with a bit for each, B1 lowest.
pub(super) const BASE_DIRECTED: u32 = 0b1111;
pub(super) const BASE_UNDIRECTED: u32 = 0b1_1000_1111;
pub(super) const ALL_DIRECTED: u32 = 0b111_1111;
pub(super) const ALL_UNDIRECTED: u32 = (1 << Bound::COUNT) - 1;

/// Runs `$body` for each bound in the constant `$set`, unrolled, so that its weights are constants.
/// B4 comes first, since it excludes the most.
macro_rules! for_each_bound {
    ($bound:ident in $set:ident, $body:block) => {
        for_each_bound!($bound in $set, $body, 3 0 1 2 4 5 6 7 8 9 10 11 12 13 14 15 16)
    };
    ($bound:ident in $set:ident, $body:block, $($number:literal)*) => {$(
        if $set & (1 << $number) != 0 {
            let $bound: usize = $number;
            $body
        }
    )*};
}
pub(super) use for_each_bound;

/// What DBBS keeps with a group.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contents {
    /// Its states, and some whose nodes have since moved to another group.
    pub states: Stack,
    /// Tells it from the groups that had its id before; 0 once it is empty.
    pub serial: u64,
}

impl Default for Contents {
    fn default() -> Self {
        Self {
            states: Stack::EMPTY,
            serial: 0,
        }
    }
}

/// A group in a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Member {
    /// g, h_F and h_B. Backward the estimates are negated, which gives both sides the same keys.
    point: [i64; 3],
    serial: u64,
    pub id: GroupId,
}

impl Member {
    #[inline(always)]
    pub(super) fn new(direction: Direction, values: Values, id: GroupId, serial: u64) -> Self {
        let [g, own, opposite] = [values.g, values.h, values.h_opposite].map(|cost| cost as i64);
        let point = match direction {
            Direction::Forward => [g, own, opposite],
            Direction::Backward => [g, -opposite, -own],
        };
        Self { point, serial, id }
    }

    #[inline(always)]
    pub(super) fn key(&self, bound: usize) -> i64 {
        let KeyWeights { g, own, opposite } = Bound::ALL[bound].weights(Direction::Forward);
        g * self.point[0] + own * self.point[1] + opposite * self.point[2]
    }

    #[inline(always)]
    fn is_within<const SET: u32>(&self, limits: &PerBound<i64>) -> bool {
        let mut is_within = true;
        for_each_bound!(bound in SET, {
            is_within &= self.key(bound) <= limits[bound];
        });
        is_within
    }

    #[inline(always)]
    fn is_open(&self, groups: &Groups<Contents>) -> bool {
        groups[self.id].data.serial == self.serial
    }

    /// b, g and an estimate. Where the first two are equal, the two estimates rise together.
    #[inline(always)]
    fn rank(&self) -> (i64, i64, i64) {
        (self.key(B), self.point[0], self.point[1].abs())
    }
}

/// By b, then g, then f.
impl Ord for Member {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.rank(), self.serial).cmp(&(other.rank(), other.serial))
    }
}

impl PartialOrd for Member {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// One direction's part of a level.
#[derive(Clone, Debug, Default)]
pub(super) struct Half {
    pub members: Vec<Member>,
    /// No member's key is lower, and once the level is settled one has each.
    pub least: PerBound<i64>,
    /// A bit for each bound whose least key may have risen.
    outdated: u32,
    /// No member's key is higher.
    most: PerBound<i64>,
    /// No expandable group's key is higher.
    limits: PerBound<i64>,
    /// Whether it must be filtered before its level is settled.
    is_stale: bool,
    /// Whether a member may have emptied since it was filtered.
    has_emptied: bool,
    /// Empty, or all its members again.
    ranked: BinaryHeap<Reverse<Member>>,
}

impl Half {
    /// The half that admits every group.
    pub(super) fn unlimited() -> Self {
        Self {
            outdated: u32::MAX,
            limits: [i64::MAX; Bound::COUNT],
            is_stale: true,
            ..Self::default()
        }
    }

    /// How many members it has room for.
    pub(super) fn capacity(&self) -> usize {
        self.members.capacity() + self.ranked.capacity()
    }

    /// Says that some of its groups may have emptied.
    #[inline(always)]
    pub(super) fn note_emptied(&mut self) {
        (self.is_stale, self.has_emptied) = (true, true);
    }

    /// Takes in a new group if it is within the limits, and says whether it is.
    #[inline(always)]
    pub(super) fn admit<const SET: u32>(
        &mut self,
        member: Member,
        groups: &Groups<Contents>,
    ) -> bool {
        if !member.is_within::<SET>(&self.limits) {
            return false;
        }
        if self.members.len() == self.members.capacity() {
            self.make_room(groups);
        }
        self.members.push(member);
        for_each_bound!(bound in SET, {
            self.most[bound] = self.most[bound].max(member.key(bound));
        });
        if !self.ranked.is_empty() {
            self.ranked.push(Reverse(member));
        }
        true
    }

    #[cold]
    fn make_room(&mut self, groups: &Groups<Contents>) {
        self.members.retain(|member| member.is_open(groups));
        self.members.reserve_exact(self.members.len() + 64);
        self.ranked.clear();
        self.outdated = u32::MAX;
    }

    /// Drops the members that are empty or beyond a limit, and finds the others' least keys. Few
    /// bounds drop any, and few least keys go with those, so each is looked at by itself.
    #[inline(always)]
    fn filter<const SET: u32>(&mut self, groups: &Groups<Contents>) {
        let mut kept = &mut self.members[..];
        for_each_bound!(bound in SET, {
            let (limit, mut most) = (self.limits[bound], i64::MIN);
            if self.most[bound] > limit {
                kept = keep(kept, |member| {
                    let key = member.key(bound);
                    (key <= limit).then(|| most = most.max(key)).is_some()
                });
                self.most[bound] = most;
            }
        });
        if self.has_emptied {
            kept = keep(kept, |member| member.is_open(groups));
        }
        let kept = kept.len();
        let (members, dropped) = self.members.split_at(kept);
        for_each_bound!(bound in SET, {
            let was_least = |member: &Member| member.key(bound) == self.least[bound];
            if self.outdated >> bound & 1 == 1 || dropped.len() > kept || dropped.iter().any(was_least) {
                let keys = members.iter().map(|member| member.key(bound));
                self.least[bound] = keys.fold(i64::MAX, i64::min);
            }
        });
        self.members.truncate(kept);
        (self.outdated, self.is_stale, self.has_emptied) = (0, false, false);
        self.ranked.clear();
    }

    /// The least open member, by a heap if `is_asked_often`.
    fn first(&mut self, groups: &Groups<Contents>, is_asked_often: bool) -> Option<Member> {
        let open = self.members.iter().filter(|member| member.is_open(groups));
        if !is_asked_often {
            return open.min().copied();
        }
        if self.ranked.is_empty() {
            self.ranked.extend(open.copied().map(Reverse));
        }
        while !self.ranked.peek()?.0.is_open(groups) {
            self.ranked.pop();
        }
        self.ranked.peek().map(|first| first.0)
    }
}

/// Moves the members that are not `wanted` to the end, and returns the others.
#[inline(always)]
fn keep(members: &mut [Member], mut wanted: impl FnMut(&Member) -> bool) -> &mut [Member] {
    let mut kept = members.len();
    for at in (0..members.len()).rev() {
        if !wanted(&members[at]) {
            kept -= 1;
            members.swap(at, kept);
        }
    }
    &mut members[..kept]
}

/// A level's members are put in heaps once its first pair has served this often in a row.
const PAIRS_BEFORE_HEAPS: u32 = 8;

/// All groups that are expandable under one threshold, and maybe others until it is settled.
#[derive(Clone, Debug, Default)]
pub(super) struct Level {
    pub threshold: Cost,
    pub halves: BothWays<Half>,
    /// How often in a row its [first pair](Self::first_pair) has been expandable by itself.
    pub lone_pairs: u32,
}

impl Level {
    /// Becomes the part of `outer`, which is settled, for a lower `threshold`.
    pub(super) fn start_within<const SET: u32>(
        &mut self,
        outer: &Self,
        threshold: Cost,
        graph: &GraphFacts,
    ) {
        (self.threshold, self.lone_pairs) = (threshold, 0);
        for (half, outer) in self.halves.0.iter_mut().zip(&outer.halves.0) {
            half.members.clone_from(&outer.members);
            half.ranked.clear();
            for_each_bound!(bound in SET, {
                (half.least[bound], half.most[bound]) = (outer.least[bound], outer.most[bound]);
            });
            (half.outdated, half.is_stale, half.has_emptied) = (0, false, false);
        }
        self.limit::<SET>(Direction::Forward, graph);
        self.limit::<SET>(Direction::Backward, graph);
    }

    /// Filters both sides in turn until neither changes. Returns whether any groups are left.
    #[inline(never)]
    pub(super) fn settle<const SET: u32>(
        &mut self,
        groups: &BothWays<Groups<Contents>>,
        graph: &GraphFacts,
    ) -> bool {
        while let Some(side) = self.next_to_filter() {
            self.halves[side].filter::<SET>(&groups[side]);
            if self.halves[side].members.is_empty() {
                return false;
            }
            self.limit::<SET>(side.opposite(), graph);
        }
        true
    }

    /// The greatest bound that the least keys of a settled level give.
    pub(super) fn least_cost<const SET: u32>(&self, known: Cost, graph: &GraphFacts) -> Cost {
        let BothWays([forward, backward]) = &self.halves;
        raised::<SET>(known, graph, |bound| {
            forward.least[bound] + backward.least[bound]
        })
    }

    /// The least open member of each side.
    pub(super) fn first_pair(
        &mut self,
        groups: &BothWays<Groups<Contents>>,
    ) -> Option<BothWays<Member>> {
        let is_asked_often = self.lone_pairs >= PAIRS_BEFORE_HEAPS;
        let [forward, backward] =
            Direction::BOTH.map(|side| self.halves[side].first(&groups[side], is_asked_often));
        Some(BothWays([forward?, backward?]))
    }

    /// The smaller of the stale sides.
    #[inline(always)]
    fn next_to_filter(&self) -> Option<Direction> {
        let BothWays([forward, backward]) = &self.halves;
        match (forward.is_stale, backward.is_stale) {
            (false, false) => None,
            (true, false) => Some(Direction::Forward),
            (true, true) if forward.members.len() <= backward.members.len() => {
                Some(Direction::Forward)
            }
            (_, true) => Some(Direction::Backward),
        }
    }

    /// Sets the limits of `side` from the least keys of the other.
    #[inline(always)]
    fn limit<const SET: u32>(&mut self, side: Direction, graph: &GraphFacts) {
        for_each_bound!(bound in SET, {
            let allowance = Bound::ALL[bound].allowance(self.threshold, graph);
            let limit = allowance - self.halves[side.opposite()].least[bound];
            let half = &mut self.halves[side];
            half.is_stale |= limit < half.most[bound];
            half.limits[bound] = limit;
        });
    }
}

/// The greatest of `known` and the bounds in `SET`, given the sum of two keys for each.
#[inline(always)]
pub(super) fn raised<const SET: u32>(
    mut known: Cost,
    graph: &GraphFacts,
    keys: impl Fn(usize) -> i64,
) -> Cost {
    for_each_bound!(bound in SET, {
        if keys(bound) > Bound::ALL[bound].allowance(known, graph) {
            known = Bound::ALL[bound].value(keys(bound), graph);
        }
    });
    known
}
