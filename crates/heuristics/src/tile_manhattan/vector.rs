//! Manhattan distance between two boards of up to 16 cells, with a lane for each cell.

use fearless_simd::{Simd, dispatch, prelude::*, u8x16};
use halfway_graphs::{Cost, LANES, Vectors};

use crate::nibbles::nibbles;

#[derive(Clone, Debug)]
pub(super) struct Coordinates {
    /// Each cell's column, and each cell's row.
    axes: [[u8; LANES]; 2],
    pub vectors: Vectors,
}

impl Coordinates {
    pub(super) fn new(width: usize) -> Self {
        Self {
            axes: [
                std::array::from_fn(|cell| (cell % width) as u8),
                std::array::from_fn(|cell| (cell / width) as u8),
            ],
            vectors: Vectors::detect(),
        }
    }

    /// How far the tiles of `board` are from their `places`.
    #[inline(always)]
    pub(super) fn distance(&self, board: u64, places: &[u8; LANES]) -> Cost {
        dispatch!(self.vectors.level(), simd => self.with(simd, board, places))
    }

    #[inline(always)]
    fn with<S: Simd>(&self, simd: S, board: u64, places: &[u8; LANES]) -> Cost {
        let (tiles, none) = (nibbles(simd, board), u8x16::splat(simd, 0));
        let places = u8x16::load_array_ref(simd, places).swizzle_dyn_within_blocks(tiles);
        let mut steps = none;
        for axis in &self.axes {
            let here = u8x16::load_array_ref(simd, axis);
            let there = here.swizzle_dyn_within_blocks(places);
            steps += here.max(there) - here.min(there);
        }
        // No board of 16 cells is 256 steps from another.
        tiles.simd_eq(0).select(none, steps).reduce_sum().into()
    }
}

#[cfg(test)]
mod tests {
    use halfway_graphs::puzzle::Puzzle;
    use halfway_graphs::tiles::Tiles;
    use halfway_graphs::{Direction, Seed};

    use super::*;
    use crate::{Heuristic, TileManhattan};

    #[test]
    fn every_vector_unit_agrees_with_the_plain_estimate() {
        for (width, height) in [(2, 2), (3, 3), (5, 3), (2, 8), (8, 2), (4, 4)] {
            let puzzle: Tiles = Tiles::new(width, height).unwrap();
            let board = |number| puzzle.random_query(Seed(1), number).start;
            let mut manhattan = TileManhattan::new(&puzzle, puzzle.query(board(0)));
            for vectors in [Vectors::detect(), Vectors::baseline()] {
                manhattan.coordinates.vectors = vectors;
                for other in (1..50).map(board) {
                    let plain = manhattan.estimate(other, Direction::Backward);
                    assert_eq!(manhattan.between(board(0), other), plain);
                }
            }
        }
    }
}
