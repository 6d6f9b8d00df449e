//! Additive pattern databases for sliding tiles.
//!
//! A table depends on the cells that its tiles have in the target, and not on their names. So a few
//! tables serve many targets, each through a [`View`] that turns the board and renames its tiles.

mod board;
mod build;
mod heuristic;
mod numbering;
mod options;
mod table_set;
mod view;

use std::sync::Arc;

use halfway_graphs::CancelToken;
use halfway_graphs::puzzle::{Puzzle, Word};
use halfway_graphs::tiles::Tiles;

use self::board::{BOUND, Board, Cells};
use self::build::Target;
pub use self::heuristic::TilesPdb;
use self::numbering::MAX_TILES;
pub use self::options::{Blank, TilesOptions};
use self::table_set::TableSet;
use self::view::View;
use super::{MAX_ENTRIES, PatternError};
use crate::{BuildError, BuildOptions, Cache, Preprocessing};

const MOST_CELLS: usize = 25;

/// For each of some disjoint sets of tiles, the moves that they need to reach their places (Korf
/// and Felner 2002). If the patterns hold every tile, the sum is at least the Manhattan distance.
///
/// Towards a start, tables that ignore the blank have the same tiles as towards the goal, and each
/// query builds its own. Tables that follow it have the same *shapes*: the goal's patterns as they
/// lie once its blank has slid to where the start has it, up to the board's symmetries. Three sets
/// of tables then serve every 15-puzzle, and are cached.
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
    patterns: Arc<Patterns<W>>,
    to_goal: Arc<[View]>,
}

#[derive(Debug)]
struct Patterns<W> {
    board: Board,
    goal: W,
    tiles: Vec<Vec<usize>>,
    options: TilesOptions,
    table_set: TableSet,
    cancel: CancelToken,
}

impl<W: Word> TilesTables<W> {
    /// Builds a table that ignores the blank for each pattern, a list of tiles. A table takes a
    /// byte for each way to place its tiles.
    ///
    /// # Errors
    /// If a tile does not exist or is listed twice, or the patterns are too large.
    pub fn new(puzzle: &Tiles<W>, patterns: &[Vec<usize>]) -> Result<Self, BuildError> {
        Self::build(
            puzzle,
            patterns,
            TilesOptions::default(),
            &BuildOptions::default(),
        )
    }

    /// Tables of any kind.
    ///
    /// # Errors
    /// As [`check`](Self::check), or if the build is over the budget or cancelled.
    pub fn build(
        puzzle: &Tiles<W>,
        patterns: &[Vec<usize>],
        options: TilesOptions,
        build: &BuildOptions<'_>,
    ) -> Result<Self, BuildError> {
        Self::check(puzzle, patterns, options)?;
        let (board, goal) = (Board::new(puzzle.width(), puzzle.height()), puzzle.goal());
        let patterns = Arc::new(Patterns {
            board,
            goal,
            tiles: patterns.to_vec(),
            options,
            table_set: TableSet::new(board, options.blank, build.cache.clone(), build.threads),
            cancel: build.cancel.clone(),
        });
        let mut targets: Vec<_> = patterns.targets(goal).collect();
        if options.both_ways && options.blank != Blank::Ignore {
            let models = (0..board.cells()).map(|blank| patterns.model_for(blank));
            targets.extend(models.flat_map(|model| patterns.targets(model)));
        }
        targets.sort_unstable();
        targets.dedup();
        let bytes = patterns.table_set.bytes_to_build(&targets);
        let _held = build.budget.reserve("the tile tables", bytes)?;
        for (done, &target) in (1..).zip(&targets) {
            patterns.table_set.table(target, &build.cancel)?;
            (build.progress)(done, targets.len() as u64);
        }
        let to_goal = patterns.views(goal, goal, &patterns.table_set, &build.cancel)?;
        Ok(Self { patterns, to_goal })
    }

    /// Checks `patterns` and `options` without building anything.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if the goal has no mirror to reflect in.
    pub fn check(
        puzzle: &Tiles<W>,
        patterns: &[Vec<usize>],
        options: TilesOptions,
    ) -> Result<(), PatternError> {
        if patterns.is_empty() || patterns.iter().any(Vec::is_empty) {
            return Err(PatternError::Empty);
        }
        if puzzle.cells() > MOST_CELLS {
            return Err(PatternError::TooManyCells { most: MOST_CELLS });
        }
        let (last, mut seen) = (puzzle.cells() - 1, [false; BOUND]);
        for &tile in patterns.iter().flatten() {
            if !(1..=last).contains(&tile) {
                return Err(PatternError::NoSuchTile { tile, last });
            }
            if std::mem::replace(&mut seen[tile], true) {
                return Err(PatternError::TileTwice(tile));
            }
        }
        let board = Board::new(puzzle.width(), puzzle.height());
        let fits = |blank| {
            let entries = |tiles: &Vec<usize>| build::entries(board, blank, tiles.len());
            patterns.iter().map(entries).sum::<u64>() <= MAX_ENTRIES
        };
        // Regions take time to count, so the smaller tables without them are tried first.
        let longest = patterns.iter().map(Vec::len).max().unwrap_or(0);
        if longest > 12 || !fits(Blank::Ignore) || !fits(options.blank) {
            return Err(PatternError::TooLarge);
        } else if longest > MAX_TILES {
            return Err(PatternError::TooManyTiles { most: MAX_TILES });
        }
        let blank = puzzle.goal().first_zero();
        if options.reflect && board.symmetries_between(blank, blank).count() < 2 {
            return Err(PatternError::NoMirror);
        }
        Ok(())
    }

    /// What it took to make the tables that all queries share, so far.
    pub fn preprocessing(&self) -> Preprocessing {
        self.patterns.table_set.preprocessing()
    }

    /// The most memory that a query takes for backward tables of its own. Only those that ignore
    /// the blank have any.
    pub fn bytes_per_query(&self) -> u64 {
        let patterns = &*self.patterns;
        if patterns.options.blank != Blank::Ignore {
            return 0;
        }
        let targets: Vec<_> = patterns.targets(patterns.goal).collect();
        patterns.table_set.bytes_to_build(&targets)
    }

    #[inline(always)]
    fn board(&self) -> Board {
        self.patterns.board
    }

    fn options(&self) -> TilesOptions {
        self.patterns.options
    }

    /// `None` if it is cancelled.
    #[cold]
    fn towards(&self, target: W, cancel: &CancelToken) -> Option<Arc<[View]>> {
        let patterns = &*self.patterns;
        if target == patterns.goal {
            Some(Arc::clone(&self.to_goal))
        } else if patterns.options.blank == Blank::Ignore {
            let own = TableSet::new(patterns.board, Blank::Ignore, Cache::none(), 1);
            patterns.views(target, target, &own, cancel).ok()
        } else {
            let model = patterns.model_for(target.first_zero());
            patterns
                .views(target, model, &patterns.table_set, cancel)
                .ok()
        }
    }
}

impl<W: Word> Patterns<W> {
    /// The goal after its blank has slid to the nearest cell that a symmetry sends `blank` to.
    fn model_for(&self, blank: usize) -> W {
        let way = |to: usize| self.board.way(self.goal.first_zero(), to);
        let images = self
            .board
            .symmetries()
            .map(|symmetry| symmetry[blank].into());
        let nearest = images.min_by_key(|&image| (way(image).count(), image));
        way(nearest.unwrap_or(blank)).fold(self.goal, |board, cell| {
            board.slide(cell, board.first_zero())
        })
    }

    /// Where each pattern lies on `model`.
    fn targets(&self, model: W) -> impl Iterator<Item = Target> {
        let board = self.board;
        self.tiles.iter().map(move |tiles| {
            let cells = (0..board.cells()).filter(|&cell| tiles.contains(&model.item(cell)));
            let occupied: Cells = cells.map(|cell| 1 << cell).sum();
            let region = match self.options.blank {
                Blank::Ignore => board.free(occupied),
                Blank::Least | Blank::Region => board.region(occupied, model.first_zero()),
            };
            Target { occupied, region }
        })
    }

    /// Views in which `target` looks like `model`, on the patterns' tables towards `model`.
    fn views(
        &self,
        target: W,
        model: W,
        table_set: &TableSet,
        cancel: &CancelToken,
    ) -> Result<Arc<[View]>, BuildError> {
        let tables = self
            .targets(model)
            .map(|each| table_set.table(each, cancel));
        let tables = tables.collect::<Result<Vec<_>, _>>()?;
        Ok((self.board)
            .symmetries_between(target.first_zero(), model.first_zero())
            .take(if self.options.reflect { 2 } else { 1 })
            .map(|symmetry| View::new(self.board, tables.clone(), symmetry, target))
            .collect())
    }
}
