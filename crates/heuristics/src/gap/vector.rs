//! The estimates of all flips of a stack of up to 16 pancakes, with a lane for each.

use fearless_simd::{Simd, dispatch, prelude::*, u8x16};
use halfway_graphs::puzzle::Packing;
use halfway_graphs::{Direction, LANES, Query, Vectors};

use crate::nibbles::nibbles;

#[derive(Clone, Debug)]
pub(super) struct FlipGaps {
    /// By direction, each pancake's position in the target.
    ranks: [[u8; LANES]; 2],
    /// The plate's rank in the last pancake's lane, and 0 in the others.
    plate: [u8; LANES],
    /// In each lane, the least rank that a pair must have to count.
    least_ranks: [u8; LANES],
    /// The lane of each flip's last pancake, from the largest flip down.
    order: [u8; LANES],
    pub vectors: Vectors,
}

impl FlipGaps {
    pub(super) fn new<P: Packing>(size: usize, ignore: usize, query: Query<P>) -> Self {
        let size = size.min(LANES);
        let ranks = Direction::BOTH.map(|direction| {
            let mut ranks = [0; LANES];
            for position in 0..size {
                ranks[query.target(direction).item(position) % LANES] = position as u8;
            }
            ranks
        });
        let (mut plate, mut least_ranks) = ([0; LANES], [u8::MAX; LANES]);
        least_ranks[..size].fill(ignore.min(LANES) as u8);
        (plate[size - 1], least_ranks[size - 1]) = (size as u8, 0);
        Self {
            ranks,
            plate,
            least_ranks,
            order: std::array::from_fn(|lane| (size - 1).saturating_sub(lane) as u8),
            vectors: Vectors::detect(),
        }
    }

    /// The estimate after each flip, from the largest down.
    #[inline(always)]
    pub(super) fn of(&self, stack: u64, direction: Direction) -> [u8; LANES] {
        dispatch!(self.vectors.level(), simd => self.with(simd, stack, direction))
    }

    #[inline(always)]
    fn with<S: Simd>(&self, simd: S, stack: u64, direction: Direction) -> [u8; LANES] {
        let load = |lanes| u8x16::load_array_ref(simd, lanes);
        let pancakes = nibbles(simd, stack);
        let upper = load(&self.ranks[direction.index()]).swizzle_dyn_within_blocks(pancakes);
        let plate = load(&self.plate);
        let lower = (plate.simd_gt(0)).select(plate, upper.shift_elements_left::<1>(0));
        let top = upper.swizzle_dyn_within_blocks(u8x16::splat(simd, 0));
        let (before, after) = (self.gaps(upper, lower), self.gaps(top, lower));
        let estimates = after - before + before.reduce_sum();
        estimates
            .swizzle_dyn_within_blocks(load(&self.order))
            .to_array()
    }

    /// 1 in the lanes whose two ranks make a gap, and 0 in the others.
    #[inline(always)]
    fn gaps<S: Simd>(&self, upper: u8x16<S>, lower: u8x16<S>) -> u8x16<S> {
        let (simd, least, most) = (upper.simd, upper.min(lower), upper.max(lower));
        let counts = least.simd_ge(u8x16::load_array_ref(simd, &self.least_ranks));
        (counts & (most - least).simd_gt(1)).select(u8x16::splat(simd, 1), u8x16::splat(simd, 0))
    }
}

#[cfg(test)]
mod tests {
    use halfway_graphs::pancake::Pancake;
    use halfway_graphs::puzzle::Puzzle;
    use halfway_graphs::{Cost, Graph, Seed};

    use super::*;
    use crate::{Gap, Heuristic};

    #[test]
    fn every_vector_unit_agrees_with_the_plain_estimate() {
        for (size, ignore) in (2..=LANES).flat_map(|size| (0..=size).map(move |k| (size, k))) {
            let puzzle: Pancake = Pancake::new(size).unwrap();
            let [query, other] = [0, 1].map(|number| puzzle.random_query(Seed(1), number));
            let mut gap = Gap::new(&puzzle, ignore, query);
            for vectors in [Vectors::detect(), Vectors::baseline()] {
                gap.flips.vectors = vectors;
                for direction in Direction::BOTH {
                    let mut all = gap
                        .flips
                        .of(other.start, direction)
                        .into_iter()
                        .map(Cost::from);
                    puzzle.neighbours(other.start, direction, |edge| {
                        assert_eq!(all.next(), Some(gap.estimate(edge.to, direction)));
                    });
                }
            }
        }
    }
}
