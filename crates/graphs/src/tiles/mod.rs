//! Sliding tiles: the 8- to 63-puzzles and their oblong relatives.

mod heavy;

use rand::seq::SliceRandom;

pub use heavy::HeavyTiles;

use crate::puzzle::notation::{self, Numbering};
use crate::puzzle::{Puzzle, SizeError, StateError, Word, check_size, identity};
use crate::{Direction, Edge, Graph, GraphFacts, Stream};

/// Tables over cells have this length, so that a remainder stands in for a bounds check.
const CELL_BOUND: usize = 64;

/// A board of up to 16 cells, or as many as another [`Word`] holds.
///
/// A state lists the tiles row by row, with 0 for the blank. The goal is 0, 1, 2 and so on, unless
/// [`with_goal`](Puzzle::with_goal) sets another, such as `blank-last`. A move slides a tile into
/// the blank at a cost of 1; [`Slide::of`] reads its action.
///
/// ```
/// use halfway_graphs::puzzle::{Puzzle, StateError};
/// use halfway_graphs::tiles::Tiles;
///
/// let puzzle: Tiles = Tiles::new(3, 2)?;
/// assert!(puzzle.parse_state("1 0 2  3 4 5").is_ok());
/// assert_eq!(puzzle.parse_state("0 2 1  3 4 5"), Err(StateError::Unsolvable));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tiles<W = u64> {
    width: usize,
    height: usize,
    /// The cells beside each cell, with some repeated to make four, and how many there are.
    beside: [([u8; 4], u32); CELL_BOUND],
    goal: W,
}

/// A board of up to 25 cells.
pub type WideTiles = Tiles<u128>;

/// A move of [`Tiles`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slide {
    /// The tile that moves.
    pub tile: usize,
    /// The cell that it leaves.
    pub from: usize,
    /// The cell that it enters.
    pub to: usize,
}

impl Slide {
    /// The move that leads along `edge`, in the direction in which it was visited.
    #[inline(always)]
    pub fn of<W>(edge: &Edge<W>) -> Self {
        let field = |shift: u32| (edge.action >> shift) as usize % CELL_BOUND;
        Self {
            tile: field(0),
            from: field(8),
            to: field(16),
        }
    }

    #[inline(always)]
    fn action(self) -> u32 {
        (self.tile | self.from << 8 | self.to << 16) as u32
    }
}

impl<W: Word> Tiles<W> {
    /// The most cells that a state holds.
    pub const MAX_CELLS: usize = W::CAPACITY;

    /// The puzzle on a board of `width` by `height` cells.
    ///
    /// # Errors
    /// If a side is shorter than two, or there are more cells than a state holds.
    pub fn new(width: usize, height: usize) -> Result<Self, SizeError> {
        check_size("the width", width, 2..=Self::MAX_CELLS / 2)?;
        check_size("the height", height, 2..=Self::MAX_CELLS / 2)?;
        check_size("the number of cells", width * height, 4..=Self::MAX_CELLS)?;
        let mut puzzle = Self {
            width,
            height,
            beside: [([0; 4], 0); CELL_BOUND],
            goal: W::pack(&identity(width * height)),
        };
        for cell in 0..puzzle.cells() {
            let is_beside = |&other: &usize| puzzle.distance(cell, other) == 1;
            let beside: Vec<_> = (0..puzzle.cells()).filter(is_beside).collect();
            let padded = std::array::from_fn(|at| beside[at % beside.len()] as u8);
            puzzle.beside[cell] = (padded, beside.len() as u32);
        }
        Ok(puzzle)
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of cells: one more than there are tiles.
    #[inline(always)]
    pub fn cells(&self) -> usize {
        self.width * self.height
    }

    /// How many steps along rows and columns lie between two cells.
    pub fn distance(&self, a: usize, b: usize) -> usize {
        (a % self.width).abs_diff(b % self.width) + (a / self.width).abs_diff(b / self.width)
    }

    /// The cells beside `cell`: above, left, right, below.
    #[inline(always)]
    pub fn beside(&self, cell: usize) -> impl Iterator<Item = usize> + use<W> {
        let (cells, count) = self.beside[cell % CELL_BOUND];
        let cells = u32::from_le_bytes(cells);
        (0..count).map(move |at| (cells >> (8 * at)) as usize % CELL_BOUND)
    }

    #[inline(always)]
    fn slid(board: W, from: usize, to: usize) -> Edge<W> {
        let tile = board.item(from);
        Edge::with_action(board.slide(from, to), 1, Slide { tile, from, to }.action())
    }

    /// Each move changes both the permutation's parity and that of the blank's distance from its
    /// corner. So their sum never changes, and any two boards that agree in it are joined.
    fn parity(&self, board: &[u8]) -> usize {
        let inversions: usize = (0..board.len())
            .map(|at| board[..at].iter().filter(|&&tile| tile > board[at]).count())
            .sum();
        (inversions + self.distance(W::pack(board).first_zero(), 0)) % 2
    }

    fn is_solvable(&self, board: &[u8]) -> bool {
        self.parity(board) == self.parity(&self.goal.unpack(self.cells()))
    }
}

impl<W: Word> Graph for Tiles<W> {
    type State = W;
    type StoredCost = W::StoredCost;

    fn facts(&self) -> GraphFacts {
        GraphFacts::unit_cost_undirected()
    }

    #[inline(always)]
    fn neighbours(&self, board: W, _: Direction, mut visit: impl FnMut(Edge<W>)) {
        let to = board.first_zero();
        for from in self.beside(to) {
            visit(Self::slid(board, from, to));
        }
    }

    #[inline(always)]
    fn padded_neighbours(&self, board: W, _: Direction, mut visit: impl FnMut(Edge<W>, bool)) {
        let to = board.first_zero();
        let (cells, count) = &self.beside[to % CELL_BOUND];
        for (&from, at) in cells.iter().zip(0..) {
            let is_real = at < 2 || at < *count;
            // A move on a wide board costs more than a mispredicted branch.
            if is_real || size_of::<W>() <= 16 {
                visit(
                    Self::slid(board, usize::from(from) % CELL_BOUND, to),
                    is_real,
                );
            }
        }
    }
}

impl<W: Word> Puzzle for Tiles<W> {
    fn goal(&self) -> W {
        self.goal
    }

    fn with_goal(&self, text: &str) -> Result<Self, StateError> {
        let text = notation::spelled_out(self, text)?;
        let board = notation::permutation(&text, self.cells(), "tile", Numbering::FromBlank)?;
        let goal = W::pack(&board);
        Ok(Self { goal, ..*self })
    }

    fn named_goals(&self) -> Vec<(&'static str, W)> {
        let mut board = identity(self.cells());
        let blank_first = W::pack(&board);
        board.rotate_left(1);
        vec![
            ("blank-first", blank_first),
            ("blank-last", W::pack(&board)),
        ]
    }

    fn random_state(&self, stream: &mut Stream) -> W {
        let mut board = identity(self.cells());
        loop {
            board.shuffle(stream);
            if self.is_solvable(&board) {
                return W::pack(&board);
            }
        }
    }

    fn parse_state(&self, text: &str) -> Result<W, StateError> {
        let board = notation::permutation(text, self.cells(), "tile", Numbering::FromBlank)?;
        let solvable = self.is_solvable(&board).then(|| W::pack(&board));
        solvable.ok_or(StateError::Unsolvable)
    }

    fn display(&self, board: W) -> String {
        notation::spaced(&board.unpack(self.cells()))
    }
}
