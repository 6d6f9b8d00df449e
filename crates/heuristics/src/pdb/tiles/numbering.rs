//! Numbering the placements of a pattern's tiles without gaps.
//!
//! A placement is the set of cells that the tiles occupy, and the *order* in which they appear when
//! those cells are read row by row. A table has a row for each set, or for each region of free
//! cells that the set leaves, and in each row an entry for each order.
//!
//! The tiles of a pattern are ranked from 0 by their cells in the target. An order's number is the
//! sum of t! for each two ranks u < t of which t appears first. So the target's order is 0, a move
//! along a row changes no order, and a move along a column adds a term for each tile that it passes.

use std::sync::Arc;

use super::board::{Board, Cells, members};

/// The most tiles in a pattern.
pub(super) const MAX_TILES: usize = 9;

pub(super) fn factorial(n: usize) -> usize {
    (1..=n).product()
}

pub(super) fn binomial(n: usize, k: usize) -> usize {
    (0..k).fold(1, |ways, taken| {
        ways * n.saturating_sub(taken) / (taken + 1)
    })
}

/// What an order's number gains, modulo 2³², when the tile of rank `moved` passes that of rank
/// `passed` on its way to a higher cell.
pub(super) fn gain(moved: usize, passed: usize) -> u32 {
    if passed > moved {
        factorial(passed) as u32
    } else {
        (factorial(moved) as u32).wrapping_neg()
    }
}

/// The ranks in the order that has this number.
pub(super) fn order(number: usize, tiles: usize) -> [u8; MAX_TILES] {
    let (mut ranks, mut rest) = ([0; MAX_TILES], number);
    for rank in 0..tiles {
        let later = rest % (rank + 1);
        rest /= rank + 1;
        ranks[rank] = rank as u8;
        ranks[rank - later..=rank].rotate_right(1);
    }
    ranks
}

/// The rows of the tables for patterns of one size.
#[derive(Clone, Debug)]
pub(super) struct Numbering {
    cells: usize,
    /// The length of a row.
    pub orders: usize,
    pub rows: usize,
    /// A set's number is the sum of a term for its lower cells and one for its upper cells.
    lower_cells: usize,
    lower_terms: Arc<[u32]>,
    upper_terms: Arc<[u32]>,
    /// The row for each set and each cell of the blank, if regions have rows of their own.
    region_rows: Option<Arc<[u32]>>,
}

impl Numbering {
    /// A row for each set, in the order of [`Board::sets`].
    pub(super) fn by_sets(board: Board, tiles: usize) -> Self {
        let (cells, lower_cells) = (board.cells(), board.cells() / 2);
        let term = |set: Cells, before: usize| {
            let terms = members(set).zip(before + 1..);
            terms.map(|(cell, nth)| binomial(cell, nth) as u32).sum()
        };
        let upper_term = |set: Cells| {
            let before = tiles.saturating_sub(set.count_ones() as usize);
            term(set << lower_cells, before)
        };
        Self {
            cells,
            orders: factorial(tiles),
            rows: binomial(cells, tiles),
            lower_cells,
            lower_terms: (0..1 << lower_cells).map(|set| term(set, 0)).collect(),
            upper_terms: (0..1 << (cells - lower_cells)).map(upper_term).collect(),
            region_rows: None,
        }
    }

    /// A row for each region of each set, in the order of [`Board::regions`].
    pub(super) fn by_regions(board: Board, tiles: usize) -> Self {
        let by_sets = Self::by_sets(board, tiles);
        let (mut region_rows, mut rows) = (vec![0; by_sets.rows * board.cells()], 0);
        for (set, of_cell) in board.sets(tiles).zip(region_rows.chunks_mut(board.cells())) {
            for region in board.regions(set) {
                members(region).for_each(|cell| of_cell[cell] = rows as u32);
                rows += 1;
            }
        }
        Self {
            rows,
            region_rows: Some(region_rows.into()),
            ..by_sets
        }
    }

    #[inline(always)]
    pub(super) fn row(&self, occupied: Cells, blank: usize) -> usize {
        let lower = occupied as usize & (self.lower_terms.len() - 1);
        let upper = occupied as usize >> self.lower_cells;
        let set = (self.lower_terms[lower] + self.upper_terms[upper]) as usize;
        match &self.region_rows {
            Some(rows) => rows[set * self.cells + blank] as usize,
            None => set,
        }
    }
}
