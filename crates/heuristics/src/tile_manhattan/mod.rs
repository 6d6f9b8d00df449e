//! Manhattan distance for sliding tiles.

mod vector;

use std::any::Any;

use halfway_graphs::puzzle::Word;
use halfway_graphs::tiles::{Slide, Tiles};
use halfway_graphs::{Cost, Direction, Edge, Query};

use crate::cell_sum::CellSum;
use crate::{Heuristic, HeuristicFacts};
use vector::Coordinates;

/// Above every cell and tile, and a power of two, so that look-ups need no bounds check.
const BOUND: usize = 64;

type Square = [[u8; BOUND]; BOUND];

/// The sum of each tile's distance from its place, along rows and columns. The blank does not
/// count. It is consistent, between any two boards.
///
/// ```
/// use halfway_graphs::Direction;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::tiles::Tiles;
/// use halfway_heuristics::{Heuristic, TileManhattan};
///
/// let puzzle: Tiles = Tiles::new(4, 4)?;
/// let query = puzzle.query(puzzle.parse_state("14 13 15 7 11 12 9 5 6 0 2 1 4 8 10 3")?);
/// let manhattan = TileManhattan::new(&puzzle, query);
/// assert_eq!(manhattan.estimate(query.start, Direction::Forward), 41);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TileManhattan<W = u64> {
    cells: usize,
    /// The distance between each two cells.
    distances: Box<Square>,
    /// In each direction, how far each tile is from its place when it is in each cell.
    from_place: Box<[Square; 2]>,
    totals: [CellSum<W, u8>; 2],
    coordinates: Coordinates,
}

impl<W: Word> TileManhattan<W> {
    /// The heuristic for `query`.
    pub fn new(puzzle: &Tiles<W>, query: Query<W>) -> Self {
        let cells = puzzle.cells();
        let mut distances = Box::new([[0; BOUND]; BOUND]);
        for a in 0..cells {
            for b in 0..cells {
                distances[a][b] = puzzle.distance(a, b) as u8;
            }
        }
        let from_place = Box::new(Direction::BOTH.map(|direction| {
            let mut table = [[0; BOUND]; BOUND];
            for place in 0..cells {
                table[query.target(direction).item(place)] = distances[place];
            }
            table[0].fill(0);
            table
        }));
        let total = |table: &Square| CellSum::new(cells, |cell, tile| table[tile][cell].into());
        Self {
            cells,
            distances,
            totals: from_place.each_ref().map(total),
            from_place,
            coordinates: Coordinates::new(puzzle.width()),
        }
    }
}

impl<W: Word> Heuristic<W> for TileManhattan<W> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, board: W, direction: Direction) -> Cost {
        self.totals[direction.index()].of(board)
    }

    #[inline(always)]
    fn around(&self, parent: W, direction: Direction) -> impl Fn(Edge<W>) -> Cost {
        self.around_known(parent, self.estimate(parent, direction), direction)
    }

    #[inline(always)]
    fn around_known(&self, _: W, total: Cost, direction: Direction) -> impl Fn(Edge<W>) -> Cost {
        let from_place = &self.from_place[direction.index()];
        #[inline(always)]
        move |edge| {
            let Slide { tile, from, to } = Slide::of(&edge);
            total + Cost::from(from_place[tile][to]) - Cost::from(from_place[tile][from])
        }
    }

    #[inline]
    fn between(&self, from: W, to: W) -> Cost {
        self.aimed_at(to, Direction::Forward)(from)
    }

    #[inline(always)]
    fn aimed_at(&self, target: W, _: Direction) -> impl Fn(W) -> Cost {
        let (cells, mut places) = (self.cells.min(W::CAPACITY), [0_u8; BOUND]);
        for cell in 0..cells {
            places[target.item(cell)] = cell as u8;
        }
        #[inline(always)]
        move |board| {
            if let Some((&word, places)) = (&board as &dyn Any)
                .downcast_ref()
                .zip(places.first_chunk())
            {
                return self.coordinates.distance(word, places);
            }
            let distance = |cell: usize, tile: usize| {
                Cost::from(self.distances[cell][usize::from(places[tile]) % BOUND])
            };
            let all: Cost = (0..cells)
                .map(|cell| distance(cell, board.item(cell)))
                .sum();
            all - distance(board.first_zero(), 0)
        }
    }
}
