//! The GAP heuristic for pancakes, and its weakened forms.

mod vector;

use std::any::Any;

use halfway_graphs::pancake::{HeavyPancake, Pancake};
use halfway_graphs::puzzle::{Bytes, Packing};
use halfway_graphs::{Cost, Direction, Edge, Edges, LANES, Query};

use crate::{Heuristic, HeuristicFacts};
use vector::FlipGaps;

const MAX_SIZE: usize = Bytes::CAPACITY;

/// Stands for the plate where a pancake's number is expected.
const PLATE: usize = MAX_SIZE;

/// What a gap between two pancakes counts, or 0, indexed by the lower one and then the upper.
type GapTable = [[u8; MAX_SIZE]; MAX_SIZE + 1];

/// Counts neighbours in a stack that are not neighbours in the target (Helmert 2010).
///
/// GAP-k leaves out the pairs that include one of the target's top k pancakes; the gap above the
/// plate always counts. The target is the goal going forward and the start going backward, so the
/// two directions leave out different pancakes. A flip changes one pair, so each direction is
/// consistent.
///
/// [`between`](Heuristic::between) leaves out the goal's top k pancakes whichever stacks it is
/// given, which keeps it consistent in both arguments. For k > 0 it therefore agrees with the
/// forward estimate, but not with the backward one.
///
/// ```
/// use halfway_graphs::Direction;
/// use halfway_graphs::pancake::{HeavyPancake, Pancake};
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_heuristics::{Gap, Heuristic};
///
/// let puzzle: Pancake = Pancake::new(4)?;
/// let query = puzzle.query(puzzle.parse_state("2 0 3 1")?);
/// assert_eq!(Gap::new(&puzzle, 0, query).estimate(query.start, Direction::Forward), 4);
/// assert_eq!(Gap::new(&puzzle, 1, query).estimate(query.start, Direction::Forward), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gap<P = u64> {
    puzzle: Pancake<P>,
    tables: Box<[GapTable; 2]>,
    /// A bit for each pancake that `between` leaves out.
    left_out: u64,
    flips: FlipGaps,
}

impl<P: Packing> Gap<P> {
    /// GAP-`ignore` for `query`. Plain GAP ignores 0.
    pub fn new(puzzle: &Pancake<P>, ignore: usize, query: Query<P>) -> Self {
        let size = puzzle.size();
        let mut tables = Box::new([[[0; MAX_SIZE]; MAX_SIZE + 1]; 2]);
        for direction in Direction::BOTH {
            let (table, target) = (&mut tables[direction.index()], query.target(direction));
            for upper in 0..size {
                table[PLATE][target.item(upper)] = u8::from(upper != size - 1);
                for lower in ignore..size {
                    let is_gap = upper >= ignore && upper.abs_diff(lower) > 1;
                    table[target.item(lower)][target.item(upper)] = is_gap.into();
                }
            }
        }
        let top = (0..ignore.min(size)).map(|position| query.goal.item(position));
        Self {
            puzzle: *puzzle,
            tables,
            left_out: top.fold(0, |set, pancake| set | 1 << pancake),
            flips: FlipGaps::new(size, ignore, query),
        }
    }

    #[inline(always)]
    fn size(&self) -> usize {
        self.puzzle.size().min(P::CAPACITY)
    }

    /// The estimates after all flips at once, if `stack` fits a vector.
    #[inline(always)]
    fn after_flips(&self, stack: P, direction: Direction) -> Option<[u8; LANES]> {
        let word = (&stack as &dyn Any).downcast_ref()?;
        Some(self.flips.of(*word, direction))
    }

    /// The gaps in `from` that `to` does not have, each by the `weight` of its lower and upper side.
    #[inline(always)]
    fn gaps_between(&self, from: P, to: P, weight: impl Fn(usize, usize) -> Cost) -> Cost {
        let size = self.size();
        let mut rank = [0_u8; MAX_SIZE];
        for position in 0..size {
            rank[to.item(position)] = position as u8;
        }
        let (mut gaps, mut upper) = (0, from.item(0));
        for position in 1..size {
            let lower = from.item(position);
            let counts = (self.left_out >> upper | self.left_out >> lower) & 1 == 0;
            gaps +=
                Cost::from(counts & (rank[upper].abs_diff(rank[lower]) > 1)) * weight(lower, upper);
            upper = lower;
        }
        gaps + Cost::from(upper != to.item(size - 1)) * weight(PLATE, upper)
    }
}

impl<P: Packing> Heuristic<P> for Gap<P> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, stack: P, direction: Direction) -> Cost {
        let table = &self.tables[direction.index()];
        let (mut gaps, mut upper) = (0, stack.item(0));
        for position in 1..self.size() {
            let lower = stack.item(position);
            gaps += Cost::from(table[lower][upper]);
            upper = lower;
        }
        gaps + Cost::from(table[PLATE][upper])
    }

    #[inline(always)]
    fn around(&self, parent: P, direction: Direction) -> impl Fn(Edge<P>) -> Cost {
        let all = self.after_flips(parent, direction);
        // Not kept as an `Option`, whose odd size makes copies of it slow.
        let (all, gaps) = match all {
            Some(all) => (all, 0),
            None => ([0; LANES], self.estimate(parent, direction)),
        };
        let (one, size) = (self.around_known(parent, gaps, direction), self.size());
        #[inline(always)]
        move |edge| {
            if P::CAPACITY <= LANES {
                all[size.wrapping_sub(edge.action as usize) % LANES].into()
            } else {
                one(edge)
            }
        }
    }

    #[inline(always)]
    fn around_known(
        &self,
        parent: P,
        gaps: Cost,
        direction: Direction,
    ) -> impl Fn(Edge<P>) -> Cost {
        let table = &self.tables[direction.index()];
        let (top, size) = (parent.item(0), self.size());
        #[inline(always)]
        move |edge| {
            let flipped = edge.action as usize;
            let under_spatula = if flipped < size {
                &table[parent.item(flipped)]
            } else {
                &table[PLATE]
            };
            gaps + Cost::from(under_spatula[top]) - Cost::from(under_spatula[edge.to.item(0)])
        }
    }

    #[inline(always)]
    fn estimate_edges(
        &self,
        parent: P,
        _: &Edges<P>,
        direction: Direction,
        estimates: &mut [Cost; LANES],
    ) {
        let all = self
            .after_flips(parent, direction)
            .expect("the flips fit the lanes");
        for (h, gaps) in estimates.iter_mut().zip(all) {
            *h = gaps.into();
        }
    }

    #[inline]
    fn between(&self, from: P, to: P) -> Cost {
        self.gaps_between(from, to, |_, _| 1)
    }
}

/// [`Gap`] for heavy pancakes: a gap counts as the smaller of its two pancakes, from 1, and one above
/// the plate as the pancake on it. Its moves left are the number of gaps.
///
/// A flip closes a gap only by parting its upper pancake from the lower, and costs at least that
/// upper one. So it is consistent, between any two stacks.
#[derive(Clone, Debug)]
pub struct HeavyGap<P = u64> {
    /// Only its tables are weighted, and not its vectors.
    weighted: Gap<P>,
    moves: Gap<P>,
}

fn weight(lower: usize, upper: usize) -> u8 {
    lower.min(upper) as u8 + 1
}

impl<P: Packing> HeavyGap<P> {
    /// GAP-`ignore` for `query`. Plain GAP ignores 0.
    pub fn new(puzzle: &HeavyPancake<P>, ignore: usize, query: Query<P>) -> Self {
        let moves = Gap::new(puzzle.stack(), ignore, query);
        let mut weighted = moves.clone();
        for table in &mut *weighted.tables {
            for (lower, row) in table.iter_mut().enumerate() {
                for (upper, gap) in row.iter_mut().enumerate() {
                    *gap *= weight(lower, upper);
                }
            }
        }
        Self { weighted, moves }
    }
}

impl<P: Packing> Heuristic<P> for HeavyGap<P> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, stack: P, direction: Direction) -> Cost {
        self.weighted.estimate(stack, direction)
    }

    #[inline(always)]
    fn around(&self, parent: P, direction: Direction) -> impl Fn(Edge<P>) -> Cost {
        self.around_known(parent, self.estimate(parent, direction), direction)
    }

    #[inline(always)]
    fn around_known(
        &self,
        parent: P,
        gaps: Cost,
        direction: Direction,
    ) -> impl Fn(Edge<P>) -> Cost {
        self.weighted.around_known(parent, gaps, direction)
    }

    fn between(&self, from: P, to: P) -> Cost {
        self.moves
            .gaps_between(from, to, |lower, upper| weight(lower, upper).into())
    }

    fn moves_left(&self, stack: P, direction: Direction) -> Option<u64> {
        Some(self.moves.estimate(stack, direction))
    }
}
