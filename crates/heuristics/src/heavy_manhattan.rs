//! Manhattan distance for heavy sliding tiles.

use halfway_graphs::puzzle::Packing;
use halfway_graphs::tiles::{HeavyTiles, Slide, Tiles};
use halfway_graphs::{Cost, Direction, Edge, Query};

use crate::cell_sum::CellSum;
use crate::{Heuristic, HeuristicFacts};

const CELLS: usize = Tiles::<u64>::MAX_CELLS;

/// What it costs at least to bring each tile from each cell to its place.
type Costs = [[u8; CELLS]; CELLS];

/// The sum of each tile's distance from its place, times the tile's number. It is consistent,
/// between any two boards. Its moves left are the plain Manhattan distance.
///
/// ```
/// use halfway_graphs::Direction;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::tiles::{HeavyTiles, Tiles};
/// use halfway_heuristics::{HeavyManhattan, Heuristic};
///
/// let puzzle = HeavyTiles::new(Tiles::new(3, 2)?);
/// let query = puzzle.query(puzzle.parse_state("3 1 2  4 0 5")?);
/// let manhattan = HeavyManhattan::new(&puzzle, query);
/// assert_eq!(manhattan.estimate(query.start, Direction::Forward), 3 + 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct HeavyManhattan {
    board: Tiles,
    costs: [Costs; 2],
    totals: [CellSum<u64, u8>; 2],
    /// The same without the factors.
    moves: [CellSum<u64, u8>; 2],
    /// For each place, its distance from each cell.
    distances: Costs,
}

impl HeavyManhattan {
    /// The heuristic for `query`.
    pub fn new(puzzle: &HeavyTiles, query: Query<u64>) -> Self {
        let board = *puzzle.board();
        let costs = Direction::BOTH.map(|direction| {
            let mut costs = Costs::default();
            for place in 0..board.cells() {
                let tile = query.target(direction).item(place);
                for (cell, cost) in costs[tile][..board.cells()].iter_mut().enumerate() {
                    *cost = (tile * board.distance(cell, place)) as u8;
                }
            }
            costs
        });
        let total =
            |costs: &Costs| CellSum::new(board.cells(), |cell, tile| costs[tile][cell].into());
        let moves = |costs: &Costs| {
            CellSum::new(board.cells(), |cell, tile| {
                usize::from(costs[tile][cell]) / tile.max(1)
            })
        };
        Self {
            board,
            totals: costs.each_ref().map(total),
            moves: costs.each_ref().map(moves),
            costs,
            distances: std::array::from_fn(|place| {
                std::array::from_fn(|cell| {
                    if cell < board.cells() {
                        board.distance(cell, place) as u8
                    } else {
                        0
                    }
                })
            }),
        }
    }
}

impl Heuristic<u64> for HeavyManhattan {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, board: u64, direction: Direction) -> Cost {
        self.totals[direction.index()].of(board)
    }

    #[inline(always)]
    fn around(&self, parent: u64, direction: Direction) -> impl Fn(Edge<u64>) -> Cost {
        self.around_known(parent, self.estimate(parent, direction), direction)
    }

    #[inline(always)]
    fn around_known(
        &self,
        _: u64,
        total: Cost,
        direction: Direction,
    ) -> impl Fn(Edge<u64>) -> Cost {
        let costs = &self.costs[direction.index()];
        #[inline(always)]
        move |edge| {
            let Slide { tile, from, to } = Slide::of(&edge);
            let cost = |cell: usize| Cost::from(costs[tile % CELLS][cell % CELLS]);
            total + cost(to) - cost(from)
        }
    }

    fn between(&self, from: u64, to: u64) -> Cost {
        self.aimed_at(to, Direction::Forward)(from)
    }

    #[inline(always)]
    fn aimed_at(&self, target: u64, _: Direction) -> impl Fn(u64) -> Cost {
        let mut costs = Costs::default();
        for place in 0..self.board.cells() {
            let tile = target.item(place);
            costs[tile] = self.distances[place].map(|distance| distance.wrapping_mul(tile as u8));
        }
        // Cells beyond the board hold the blank, which costs nothing.
        move |board| {
            (0..CELLS)
                .map(|cell| Cost::from(costs[board.item(cell)][cell]))
                .sum()
        }
    }

    #[inline]
    fn moves_left(&self, board: u64, direction: Direction) -> Option<u64> {
        Some(self.moves[direction.index()].of(board))
    }
}
