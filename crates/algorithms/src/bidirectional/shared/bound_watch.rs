//! The greatest of many bounds, without keeping the least of every key.
//!
//! A bound only matters when it exceeds the lower bound so far. One open group on each side whose
//! keys add up to little enough proves that it does not, for as long as both stay open. So the open
//! groups are only searched when such a witness empties, and no recent group can take its place.

use halfway_graphs::{Cost, Direction, GraphFacts};

use super::least_keys::{Keyed, LeastKeys};
use crate::Bound;
use crate::engine::{GroupId, KeyWeights, MemoryAccount, OpenNodeTracker, Values};

/// A bound to keep track of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Watch {
    /// Turns the sum of the two keys into a cost.
    bound: Bound,
    keys: [KeyWeights; 2],
    witnesses: [GroupId; 2],
    witness_keys: [i64; 2],
}

impl Watch {
    pub(crate) fn of(bound: Bound) -> Self {
        Self {
            bound,
            keys: Direction::BOTH.map(|direction| bound.weights(direction)),
            witnesses: [0; 2],
            witness_keys: [0; 2],
        }
    }

    /// The least f of one side: B1 or B2 without the other side's share, which needs consistency.
    pub(crate) fn least_f(direction: Direction) -> Self {
        let mut watch = Self::of(Bound::ALL[direction.index()]);
        watch.keys[direction.opposite().index()] = KeyWeights::ZERO;
        watch
    }

    fn key_sum(&self) -> i64 {
        self.witness_keys[0].saturating_add(self.witness_keys[1])
    }
}

/// One direction's open groups. Each has a bit for every watch whose witness it is.
struct Witnessed {
    open: LeastKeys<u32>,
    /// The group that was last found to have a least key. It often serves other watches too.
    last_found: GroupId,
    /// A bit for every watch whose witness has emptied.
    vacant: u32,
}

/// The open groups of both sides, and a pair of witnesses for each bound.
pub(crate) struct BoundWatch {
    sides: [Witnessed; 2],
    watches: Vec<Watch>,
    graph: GraphFacts,
    /// Whether each witness must have the least key, so that the bounds' values are known.
    is_exact: bool,
}

impl BoundWatch {
    /// `order` is the bound by whose keys the search expands, or one like it.
    pub(crate) fn new(
        watches: Vec<Watch>,
        order: Bound,
        graph: GraphFacts,
        account: &MemoryAccount,
    ) -> Self {
        let sides = Direction::BOTH.map(|direction| Witnessed {
            open: LeastKeys::new(watches.len(), order.weights(direction), account),
            last_found: 0,
            vacant: (1 << watches.len()) - 1,
        });
        Self {
            sides,
            watches,
            graph,
            is_exact: false,
        }
    }

    /// Keeps the value of every bound known, for [`unrounded`](Self::unrounded).
    pub(crate) fn exact_if(self, is_exact: bool) -> Self {
        Self { is_exact, ..self }
    }

    /// The greatest of `known` and all the bounds. Both sides must have an open node, and `known`
    /// must be at least what the last call returned.
    #[inline(always)]
    pub(crate) fn raise(&mut self, known: Cost) -> Cost {
        if self.sides[0].vacant | self.sides[1].vacant == 0 {
            known
        } else {
            self.fill_vacancies(known)
        }
    }

    /// The value of each bound after the last [`raise`](Self::raise), if the witnesses are exact.
    pub(crate) fn unrounded(&self, values: &mut Vec<f64>) {
        let unrounded = |watch: &Watch| watch.bound.unrounded(watch.key_sum(), &self.graph);
        values.clear();
        values.extend(self.watches.iter().map(unrounded));
    }

    #[inline(never)]
    fn fill_vacancies(&mut self, mut known: Cost) -> Cost {
        let vacant = self
            .sides
            .each_mut()
            .map(|side| std::mem::take(&mut side.vacant));
        let mut pending = vacant[0] | vacant[1];
        while pending != 0 {
            let number = pending.trailing_zeros() as usize;
            pending &= pending - 1;
            let watch = &mut self.watches[number];
            let allowance = watch.bound.allowance(known, &self.graph);
            let is_vacant = vacant.map(|bits| bits >> number & 1 == 1);
            let (first, second) = if is_vacant[0] { (0, 1) } else { (1, 0) };

            let side = &mut self.sides[first];
            if !self.is_exact && !is_vacant[second] {
                let most = allowance.saturating_sub(watch.witness_keys[second]);
                if let Some(heir) = side.at_hand(watch.keys[first], most) {
                    side.appoint(watch, first, number, heir);
                    continue;
                }
            }
            side.appoint_least(watch, first, number);
            if is_vacant[second] || watch.key_sum() > allowance {
                self.sides[second].appoint_least(watch, second, number);
                if watch.key_sum() > allowance {
                    known = watch.bound.value(watch.key_sum(), &self.graph);
                }
            }
        }
        known
    }
}

impl OpenNodeTracker for BoundWatch {
    #[inline(always)]
    fn add(&mut self, direction: Direction, values: Values) {
        self.sides[direction.index()].open.add(values);
    }

    #[inline(always)]
    fn remove(&mut self, direction: Direction, values: Values) {
        let side = &mut self.sides[direction.index()];
        let groups = &mut side.open.groups;
        side.vacant |= groups.remove(groups.find(values)).unwrap_or(0);
    }
}

impl Witnessed {
    #[inline(always)]
    fn appoint(&mut self, watch: &mut Watch, side: usize, number: usize, (key, id): Keyed) {
        self.open.groups[watch.witnesses[side]].data &= !(1 << number);
        self.open.groups[id].data |= 1 << number;
        (watch.witnesses[side], watch.witness_keys[side]) = (id, key);
    }

    fn appoint_least(&mut self, watch: &mut Watch, side: usize, number: usize) {
        let least = self.open.least(number, watch.keys[side]);
        self.last_found = least.1;
        self.appoint(watch, side, number, least);
    }

    /// An open group whose key is at most `most`, if one is found without a search.
    #[inline(always)]
    fn at_hand(&self, key: KeyWeights, most: i64) -> Option<Keyed> {
        let serves = |&(value, _): &Keyed| value <= most && value < i64::MAX;
        let last_found = Some(self.open.keyed(self.last_found, key)).filter(serves);
        last_found.or_else(|| Some(self.open.least_of_newest(key)).filter(serves))
    }
}
