//! Additive pattern databases for sliding tiles.

use std::sync::{Arc, OnceLock};

use halfway_graphs::puzzle::{Puzzle, Word};
use halfway_graphs::tiles::{Slide, Tiles};
use halfway_graphs::{Cost, Direction, Edge, Query};

use super::table::{self, Abstraction, Builder};
use super::{PatternError, check_sizes};
use crate::cache::Key;
use crate::cell_sum::CellSum;
use crate::{Cache, Heuristic, HeuristicFacts, Preprocessing};

/// Above every tile's number, and a power of two, so that look-ups need no bounds check.
const TILE_BOUND: usize = 32;

/// For each of some disjoint sets of tiles, the moves that they need to reach their places (Korf
/// and Felner 2002).
///
/// A pattern's tiles block each other, and may enter any other cell, wherever the blank is. Tables
/// that follow the blank and keep the least value over its positions are somewhat stronger, but
/// not consistent; these are. If the patterns hold every tile, the sum is at least the Manhattan
/// distance.
///
/// ```
/// use halfway_graphs::Direction;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::tiles::Tiles;
/// use halfway_heuristics::Heuristic;
/// use halfway_heuristics::pdb::TilesTables;
///
/// let puzzle: Tiles = Tiles::new(3, 3)?;
/// let tables = TilesTables::new(&puzzle, &[vec![1, 2, 3, 4], vec![5, 6, 7, 8]])?;
/// let query = puzzle.query(puzzle.parse_state("0 2 1  3 4 5  6 8 7")?);
/// // Each exchanged pair needs four moves more than its Manhattan distance:
/// // one tile steps aside and back, and another of the pattern makes way for it.
/// assert_eq!(tables.heuristic(query).estimate(query.start, Direction::Forward), 12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TilesTables<W = u64> {
    goal: W,
    patterns: Arc<[Pattern<W>]>,
    /// For each tile, its pattern and the weight of its cell in that pattern's index. A tile in no
    /// pattern has the weight 0.
    digits: [(u8, u32); TILE_BOUND],
    to_goal: Vec<Arc<[u8]>>,
    preprocessing: Preprocessing,
}

/// The sum of [`TilesTables`] for one query.
///
/// Tables towards anything but the puzzle's goal, as the backward ones are, belong to the query.
/// They are built on first use; call [`prepare`](Self::prepare) to keep that work out of a
/// search's time.
#[derive(Clone, Debug)]
pub struct TilesPdb<W = u64> {
    shared: TilesTables<W>,
    query: Query<W>,
    tables: [OnceLock<Vec<Arc<[u8]>>>; 2],
}

/// Some tiles alone on the board. Their cells are the digits of an index, in base `cells`.
#[derive(Clone, Debug)]
struct Pattern<W> {
    puzzle: Tiles<W>,
    tiles: usize,
    index: CellSum<W, u32>,
}

impl<W: Word> Abstraction for Pattern<W> {
    fn key(&self) -> Key {
        let shape = [self.puzzle.width(), self.puzzle.height(), self.tiles];
        Key::new("tiles", 1).with(&shape.map(|size| size as u64))
    }

    fn entries(&self) -> usize {
        self.puzzle.cells().pow(self.tiles as u32)
    }

    #[inline(always)]
    fn neighbours(&self, index: usize, mut visit: impl FnMut(usize)) {
        let radix = self.puzzle.cells();
        let (mut cells, mut occupied) = ([0; TILE_BOUND], 0_u32);
        for (cell, digit) in cells[..self.tiles]
            .iter_mut()
            .zip(table::digits(index, radix))
        {
            *cell = digit as u8;
            occupied |= 1 << digit;
        }
        let mut weight = 1;
        for from in cells[..self.tiles].iter().copied().map(usize::from) {
            for to in self.puzzle.beside(from) {
                // A blocked tile stays where it is, which needs no branch.
                let to = if occupied >> to & 1 == 0 { to } else { from };
                visit(index + to * weight - from * weight);
            }
            weight *= radix;
        }
    }
}

fn tables_towards<W: Word>(
    target: W,
    patterns: &[Pattern<W>],
    builder: &mut Builder<'_>,
) -> Vec<Arc<[u8]>> {
    let table = |pattern: &Pattern<W>| builder.table(pattern, pattern.index.of(target) as usize);
    patterns.iter().map(table).collect()
}

impl<W: Word> TilesTables<W> {
    /// Builds a table for each pattern, a list of tiles. One of n tiles takes cellsⁿ bytes.
    ///
    /// # Errors
    /// If a tile does not exist or is listed twice, or the patterns are too large.
    pub fn new(puzzle: &Tiles<W>, patterns: &[Vec<usize>]) -> Result<Self, PatternError> {
        Self::cached(puzzle, patterns, &Cache::none())
    }

    /// As [`new`](Self::new), through `cache`.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn cached(
        puzzle: &Tiles<W>,
        patterns: &[Vec<usize>],
        cache: &Cache,
    ) -> Result<Self, PatternError> {
        Self::check(puzzle, patterns)?;
        let mut builder = Builder::new(cache);
        let (cells, goal) = (puzzle.cells(), puzzle.goal());
        let mut digits = [(0, 0); TILE_BOUND];
        for (number, tiles) in (0..).zip(patterns) {
            for (power, &tile) in (0..).zip(tiles) {
                digits[tile] = (number, cells.pow(power) as u32);
            }
        }
        let pattern = |(number, tiles): (u8, &Vec<usize>)| Pattern {
            puzzle: *puzzle,
            tiles: tiles.len(),
            index: CellSum::new(cells, |cell, tile| match digits[tile] {
                (owner, weight) if owner == number => cell * weight as usize,
                _ => 0,
            }),
        };
        let patterns: Arc<[_]> = (0..).zip(patterns).map(pattern).collect();
        Ok(Self {
            goal,
            to_goal: tables_towards(goal, &patterns, &mut builder),
            preprocessing: builder.total,
            patterns,
            digits,
        })
    }

    /// Checks `patterns` without building anything.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn check(puzzle: &Tiles<W>, patterns: &[Vec<usize>]) -> Result<(), PatternError> {
        if patterns.is_empty() || patterns.iter().any(Vec::is_empty) {
            return Err(PatternError::Empty);
        }
        let (last, mut seen) = (puzzle.cells() - 1, [false; TILE_BOUND]);
        for &tile in patterns.iter().flatten() {
            if !(1..=last).contains(&tile) {
                return Err(PatternError::NoSuchTile { tile, last });
            }
            if std::mem::replace(&mut seen[tile], true) {
                return Err(PatternError::TileTwice(tile));
            }
        }
        check_sizes(puzzle.cells(), patterns.iter().map(Vec::len))
    }

    /// What it took to make the tables. Those that a query builds for itself take as much again.
    pub fn preprocessing(&self) -> Preprocessing {
        self.preprocessing
    }

    /// The heuristic for `query`. It shares these tables, and builds nothing yet.
    pub fn heuristic(&self, query: Query<W>) -> TilesPdb<W> {
        TilesPdb {
            shared: self.clone(),
            query,
            tables: Default::default(),
        }
    }

    #[cold]
    fn towards(&self, target: W) -> Vec<Arc<[u8]>> {
        if target == self.goal {
            return self.to_goal.clone();
        }
        tables_towards(target, &self.patterns, &mut Builder::uncached())
    }
}

impl<W: Word> TilesPdb<W> {
    /// Builds the tables for `direction` now, unless they are there.
    pub fn prepare(&self, direction: Direction) {
        self.tables(direction);
    }

    #[inline(always)]
    fn tables(&self, direction: Direction) -> &[Arc<[u8]>] {
        self.tables[direction.index()]
            .get_or_init(|| self.shared.towards(self.query.target(direction)))
    }

    // A look-up waits on memory anyway. Out of line, these two leave a search's loop as tight as it
    // was for whichever heuristic is joined to this one by `Either`.
    #[inline(never)]
    fn total(&self, board: W, direction: Direction) -> Cost {
        let patterns = self.shared.patterns.iter().zip(self.tables(direction));
        patterns
            .map(|(pattern, table)| Cost::from(table[pattern.index.of(board) as usize]))
            .sum()
    }

    /// Only the pattern of the tile that moves changes the parent's `total`.
    #[inline(never)]
    fn after(&self, edge: Edge<W>, direction: Direction, total: Cost) -> Cost {
        let Slide { tile, from, to } = Slide::of(&edge);
        let (owner, weight) = self.shared.digits[tile];
        let (owner, weight) = (usize::from(owner), weight as usize);
        let after = self.shared.patterns[owner].index.of(edge.to) as usize;
        let before = after + from * weight - to * weight;
        let table = &self.tables(direction)[owner];
        total + Cost::from(table[after]) - Cost::from(table[before])
    }
}

impl<W: Word> Heuristic<W> for TilesPdb<W> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT
    }

    #[inline]
    fn estimate(&self, board: W, direction: Direction) -> Cost {
        self.total(board, direction)
    }

    #[inline(always)]
    fn around(&self, parent: W, direction: Direction) -> impl Fn(Edge<W>) -> Cost {
        let total = self.total(parent, direction);
        move |edge| self.after(edge, direction, total)
    }
}
