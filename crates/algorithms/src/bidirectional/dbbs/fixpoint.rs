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
//!
//! A search that only wants each side's least b often needs no set at all. If the least groups of a
//! level keep every bound within their own B4, then that is C, and they are expandable by themselves.

use halfway_graphs::{Cost, Direction, GraphFacts, MAX_PATH_COST};

use super::level::{B, Contents, Half, Level, Member, raised};
use crate::Limit;
use crate::engine::{BothWays, GroupId, Groups, MemoryAccount, MemoryCharge, Stack};

/// The levels' memory is counted anew after so many new groups.
const GROUPS_BETWEEN_CHARGES: u64 = 64;

/// The open groups of both sides, and which of them are expandable.
pub(super) struct Fixpoint {
    pub groups: BothWays<Groups<Contents>>,
    /// The first `depth` are in use. The first admits every path, and the last holds all that C does.
    levels: Vec<Level>,
    depth: usize,
    /// No threshold below this has expandable groups.
    floor: Cost,
    /// How far above the floor the second level's threshold is put. It changes no result.
    stride: Cost,
    /// Whether the search only wants each side's expandable group of least b.
    wants_least_b: bool,
    /// Those two, if they were found without the other expandable groups.
    pub lone_pair: Option<BothWays<Member>>,
    serials: u64,
    pub graph: GraphFacts,
    charge: MemoryCharge,
}

impl Fixpoint {
    pub(super) fn new(graph: GraphFacts, wants_least_b: bool, account: &MemoryAccount) -> Self {
        Self {
            groups: BothWays::from_fn(|_| Groups::new(account)),
            levels: vec![Level {
                threshold: MAX_PATH_COST - MAX_PATH_COST % graph.divisor,
                halves: BothWays::from_fn(|_| Half::unlimited()),
                lone_pairs: 0,
            }],
            depth: 1,
            floor: 0,
            stride: graph.divisor,
            wants_least_b,
            lone_pair: None,
            serials: 0,
            graph,
            charge: account.charge(),
        }
    }

    /// C, as [`settle`](Self::settle) left it.
    #[inline(always)]
    pub(super) fn threshold(&self) -> Cost {
        self.floor
    }

    /// The level of threshold C, unless [`settle`](Self::settle) found a lone pair.
    #[inline(always)]
    pub(super) fn expandable(&self) -> &Level {
        &self.levels[self.depth - 1]
    }

    /// Takes in a group that has just got its first node.
    #[inline(never)]
    pub(super) fn admit<const SET: u32>(&mut self, direction: Direction, id: GroupId) {
        self.serials += 1;
        let groups = &mut self.groups[direction];
        groups[id].data.serial = self.serials;
        let member = Member::new(direction, groups[id].values, id, self.serials);
        for level in &mut self.levels[..self.depth] {
            if !level.halves[direction].admit::<SET>(member, groups) {
                break;
            }
        }
        if self.serials % GROUPS_BETWEEN_CHARGES == 1 {
            self.account();
        }
    }

    /// Counts one node less in a group. If it was the last, returns what is left of its states.
    #[inline(always)]
    pub(super) fn remove(&mut self, direction: Direction, id: GroupId) -> Option<Stack> {
        let groups = &mut self.groups[direction];
        let contents = groups.remove(id)?;
        groups[id].data.serial = 0;
        self.levels[self.depth - 1].halves[direction].note_emptied();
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
                level.halves.0.iter_mut().for_each(Half::note_emptied);
            }
            if level.lone_pairs > 0 && self.finds_lone_pair::<SET>() {
                return Ok(self.floor < ceiling);
            }
            let level = &mut self.levels[self.depth - 1];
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
                continue;
            }
            let least = level.least_cost::<SET>(self.floor, &self.graph);
            if self.depth == 2 && first_settled == 0 {
                self.adapt_stride();
            }
            let is_lone = self.wants_least_b && self.finds_lone_pair::<SET>();
            self.floor = self.floor.max(least);
            if is_lone || threshold == self.floor {
                return Ok(self.floor < ceiling);
            }
            self.descend::<SET>(match self.depth {
                1 => threshold.min(self.floor + self.stride - divisor),
                _ => self.floor + (threshold - self.floor) / divisor / 2 * divisor,
            });
        }
        Ok(false)
    }

    /// Whether the least groups of the last level are expandable by themselves. If so, C is found.
    fn finds_lone_pair<const SET: u32>(&mut self) -> bool {
        let (level, graph) = (&mut self.levels[self.depth - 1], &self.graph);
        self.lone_pair = level
            .first_pair(&self.groups)
            .filter(|BothWays([forward, backward])| {
                let keys = |bound| forward.key(bound) + backward.key(bound);
                let least = raised::<{ 1 << B }>(self.floor, graph, keys);
                let is_lone =
                    least <= level.threshold && raised::<SET>(least, graph, keys) == least;
                if is_lone {
                    self.floor = least;
                }
                is_lone
            });
        level.lone_pairs = self
            .lone_pair
            .map_or(0, |_| level.lone_pairs.saturating_add(1));
        self.lone_pair.is_some()
    }

    /// Adds a level within the last, which is settled.
    fn descend<const SET: u32>(&mut self, threshold: Cost) {
        if self.depth == self.levels.len() {
            self.levels.push(Level::default());
        }
        let (above, below) = self.levels.split_at_mut(self.depth);
        below[0].start_within::<SET>(&above[self.depth - 1], threshold, &self.graph);
        self.depth += 1;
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
        let members: usize = halves.map(Half::capacity).sum();
        let levels = self.levels.capacity() * size_of::<Level>();
        self.charge.set(members * size_of::<Member>() + levels);
    }
}
