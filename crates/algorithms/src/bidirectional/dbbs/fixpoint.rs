//! Which groups are expandable, and the least threshold C at which any are.
//!
//! For a threshold, the expandable groups are the greatest set in which each one's keys, with the
//! least keys of the set's other side, keep every bound within it. Two facts make that cheap:
//!
//! - A successor's keys are no lower than its parent's. So under one threshold the least keys only
//!   rise, and a group that has been filtered out never returns.
//! - The set for a threshold lies within that for any higher one.
//!
//! So a stack of [`Level`]s is kept, each with a lower threshold and fewer groups than the last. C
//! is found by bisection in the nearest level that is not used up, and the whole open list is
//! rarely looked at, even where C takes a new value for each expansion.

use halfway_graphs::{Cost, Direction, GraphFacts, MAX_PATH_COST};

use crate::engine::{
    BothWays, GroupId, Groups, KeyWeights, MemoryAccount, MemoryCharge, Stack, Values,
};
use crate::{Bound, Limit};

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
macro_rules! for_each_bound {
    ($bound:ident in $set:ident, $body:block) => {
        for_each_bound!($bound in $set, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16)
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
#[derive(Clone, Copy, Debug)]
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
}

/// One direction's part of a level.
#[derive(Clone, Debug, Default)]
pub(super) struct Half {
    pub members: Vec<Member>,
    /// No member's key is lower, and once the level is settled one has each.
    pub least: PerBound<i64>,
    /// No expandable group's key is higher.
    limits: PerBound<i64>,
    /// Whether its members or limits have changed since it was filtered.
    is_stale: bool,
}

impl Half {
    /// Drops the members that are empty or beyond a limit, and finds the others' least keys.
    #[inline(always)]
    fn filter<const SET: u32>(&mut self, groups: &Groups<Contents>) {
        let mut kept = 0;
        for at in 0..self.members.len() {
            let member = self.members[at];
            self.members[kept] = member;
            let is_open = groups[member.id].data.serial == member.serial;
            kept += usize::from(is_open & member.is_within::<SET>(&self.limits));
        }
        self.members.truncate(kept);
        let mut least = [i64::MAX; Bound::COUNT];
        for member in &self.members {
            for_each_bound!(bound in SET, {
                least[bound] = least[bound].min(member.key(bound));
            });
        }
        for_each_bound!(bound in SET, {
            self.least[bound] = least[bound];
        });
        self.is_stale = false;
    }
}

/// All groups that are expandable under one threshold, and maybe others until it is settled.
#[derive(Clone, Debug, Default)]
pub(super) struct Level {
    pub threshold: Cost,
    pub halves: BothWays<Half>,
}

impl Level {
    /// Filters both sides in turn until neither changes. Returns whether any groups are left.
    #[inline(never)]
    fn settle<const SET: u32>(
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
            half.is_stale |= limit != half.limits[bound];
            half.limits[bound] = limit;
        });
    }
}

/// The open groups of both sides, and which of them are expandable.
pub(super) struct Fixpoint {
    pub groups: BothWays<Groups<Contents>>,
    /// The first `depth` are in use. The first admits every path, and the last has threshold C.
    levels: Vec<Level>,
    depth: usize,
    /// No threshold below this has expandable groups.
    floor: Cost,
    /// How far above the floor the second level's threshold is put. It changes no result.
    stride: Cost,
    serials: u64,
    pub graph: GraphFacts,
    charge: MemoryCharge,
}

impl Fixpoint {
    pub(super) fn new(graph: GraphFacts, account: &MemoryAccount) -> Self {
        let half = Half {
            limits: [i64::MAX; Bound::COUNT],
            is_stale: true,
            ..Half::default()
        };
        Self {
            groups: BothWays::from_fn(|_| Groups::new(account)),
            levels: vec![Level {
                threshold: MAX_PATH_COST - MAX_PATH_COST % graph.divisor,
                halves: BothWays([half.clone(), half]),
            }],
            depth: 1,
            floor: 0,
            stride: graph.divisor,
            serials: 0,
            graph,
            charge: account.charge(),
        }
    }

    /// The level of threshold C, as [`settle`](Self::settle) left it.
    #[inline(always)]
    pub(super) fn expandable(&self) -> &Level {
        &self.levels[self.depth - 1]
    }

    /// The least b of a side's expandable groups.
    pub(super) fn least_b(&self, direction: Direction) -> Cost {
        self.expandable().halves[direction].least[B] as Cost
    }

    /// Takes in a group that has just got its first node.
    #[inline(never)]
    pub(super) fn admit<const SET: u32>(&mut self, direction: Direction, id: GroupId) {
        self.serials += 1;
        let group = &mut self.groups[direction][id];
        group.data.serial = self.serials;
        let member = Member::new(direction, group.values, id, self.serials);
        let mut has_grown = false;
        for level in &mut self.levels[..self.depth] {
            let half = &mut level.halves[direction];
            if !member.is_within::<SET>(&half.limits) {
                break;
            }
            has_grown |= half.members.len() == half.members.capacity();
            half.members.push(member);
        }
        if has_grown {
            self.account();
        }
    }

    /// Counts one node less in a group. If it was the last, returns what is left of its states.
    #[inline(always)]
    pub(super) fn remove(&mut self, direction: Direction, id: GroupId) -> Option<Stack> {
        let groups = &mut self.groups[direction];
        let contents = groups.remove(id)?;
        groups[id].data.serial = 0;
        self.levels[self.depth - 1].halves[direction].is_stale = true;
        Some(contents.states)
    }

    /// Finds the expandable groups, raising C as little as is needed for there to be any. Returns
    /// whether C is below `ceiling`.
    pub(super) fn settle<const SET: u32>(
        &mut self,
        ceiling: Cost,
        step: &mut dyn FnMut() -> Result<(), Limit>,
    ) -> Result<bool, Limit> {
        let divisor = self.graph.divisor;
        let mut first_settled = self.depth - 1;
        while self.floor < ceiling {
            step()?;
            let level = &mut self.levels[self.depth - 1];
            if self.depth <= first_settled {
                first_settled = self.depth - 1;
                for half in &mut level.halves.0 {
                    half.is_stale = true;
                }
            }
            let threshold = level.threshold;
            if !level.settle::<SET>(&self.groups, &self.graph) {
                if self.depth == 1 {
                    break;
                }
                self.floor = threshold + divisor;
                self.depth -= 1;
                if self.depth == 1 && first_settled == 0 {
                    self.stride = (2 * self.stride).min(self.levels[0].threshold);
                }
            } else if threshold == self.floor {
                return Ok(true);
            } else if self.depth == 1 {
                self.descend::<SET>(threshold.min(self.floor + self.stride - divisor));
            } else {
                if self.depth == 2 && first_settled == 0 {
                    self.adapt_stride();
                }
                self.descend::<SET>(self.floor + (threshold - self.floor) / divisor / 2 * divisor);
            }
        }
        Ok(false)
    }

    /// Adds a level within the last, which is settled.
    fn descend<const SET: u32>(&mut self, threshold: Cost) {
        if self.depth == self.levels.len() {
            self.levels.push(Level::default());
        }
        let (above, below) = self.levels.split_at_mut(self.depth);
        let (outer, inner) = (&above[self.depth - 1], &mut below[0]);
        inner.threshold = threshold;
        let mut has_grown = false;
        for (half, outer) in inner.halves.0.iter_mut().zip(&outer.halves.0) {
            has_grown |= half.members.capacity() < outer.members.len();
            half.members.clone_from(&outer.members);
            (half.least, half.is_stale) = (outer.least, true);
        }
        inner.limit::<SET>(Direction::Forward, &self.graph);
        inner.limit::<SET>(Direction::Backward, &self.graph);
        self.depth += 1;
        if has_grown {
            self.account();
        }
    }

    /// Aims at a second level that holds a small part of the first.
    fn adapt_stride(&mut self) {
        let size =
            |level: &Level| -> usize { level.halves.0.iter().map(|half| half.members.len()).sum() };
        let divisor = self.graph.divisor;
        if 2 * size(&self.levels[1]) > size(&self.levels[0]) {
            self.stride = (self.stride / divisor).div_ceil(2) * divisor;
        } else if 4 * size(&self.levels[1]) < size(&self.levels[0]) {
            self.stride = (2 * self.stride).min(self.levels[0].threshold);
        }
    }

    #[cold]
    fn account(&mut self) {
        let halves = self.levels.iter().flat_map(|level| &level.halves.0);
        let members: usize = halves.map(|half| half.members.capacity()).sum();
        let levels = self.levels.capacity() * size_of::<Level>();
        self.charge.set(members * size_of::<Member>() + levels);
    }
}
