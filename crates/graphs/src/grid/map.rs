//! Cells and their terrain.

use std::fmt;

use super::{GridError, MAX_CELLS, MAX_SIDE};

pub(super) const SWAPPED: &str = "; are x and y swapped? x is the column, and comes first";

/// A cell, with (0, 0) at the top left. Both coordinates are packed into one word, so a move is
/// one addition and a heuristic needs no division.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell(u32);

impl Cell {
    /// The cell in column `x` and row `y`.
    #[inline(always)]
    pub const fn new(x: u16, y: u16) -> Self {
        Self((y as u32) << 16 | x as u32)
    }

    /// Its column.
    #[inline(always)]
    pub const fn x(self) -> u16 {
        self.0 as u16
    }

    /// Its row.
    #[inline(always)]
    pub const fn y(self) -> u16 {
        (self.0 >> 16) as u16
    }

    #[inline(always)]
    pub(super) const fn offset(self, packed_step: u32) -> Self {
        Self(self.0.wrapping_add(packed_step))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({}, {})", self.x(), self.y())
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// What a cell is made of. Moves never lead from one terrain to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Terrain {
    /// Walls and trees, which nothing crosses.
    Blocked,
    /// Ground and swamp.
    Land,
    /// Water, which can be crossed but has no way to or from land.
    Water,
}

/// A rectangle of terrain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Map {
    width: u16,
    height: u16,
    /// Row by row.
    terrain: Vec<Terrain>,
}

impl Map {
    /// The map whose cells `terrain` describes. It is asked row by row.
    ///
    /// # Errors
    /// If the map would be empty, or pass [`MAX_SIDE`] or [`MAX_CELLS`].
    pub fn from_fn(
        width: u32,
        height: u32,
        terrain: impl FnMut(Cell) -> Terrain,
    ) -> Result<Self, GridError> {
        let (width, height) = checked_size(width.into(), height.into())?;
        let terrain = rectangle(width, height).map(terrain).collect();
        Ok(Self::from_rows(width, height, terrain))
    }

    pub(super) fn from_rows(width: u16, height: u16, terrain: Vec<Terrain>) -> Self {
        debug_assert_eq!(terrain.len(), usize::from(width) * usize::from(height));
        Self {
            width,
            height,
            terrain,
        }
    }

    /// How many columns there are.
    #[inline]
    pub fn width(&self) -> u16 {
        self.width
    }

    /// How many rows there are.
    #[inline]
    pub fn height(&self) -> u16 {
        self.height
    }

    /// What `cell` is made of. Everything outside the map is blocked.
    #[inline]
    pub fn terrain(&self, cell: Cell) -> Terrain {
        if cell.x() < self.width && cell.y() < self.height {
            self.terrain[self.index(cell)]
        } else {
            Terrain::Blocked
        }
    }

    /// The cells that are not blocked, row by row.
    pub fn passable_cells(&self) -> impl Iterator<Item = Cell> + Clone {
        rectangle(self.width, self.height).filter(|&cell| self.terrain(cell) != Terrain::Blocked)
    }

    /// The cell at `x` and `y`, if a path can begin or end there.
    ///
    /// # Errors
    /// If it is outside the map or blocked. The text goes on from "the start" or "the goal", and
    /// says so if swapping `x` and `y` would mend it.
    pub fn end_point(&self, x: i64, y: i64) -> Result<Cell, String> {
        let hint = self.open_cell(y, x).map_or("", |_| SWAPPED);
        self.open_cell(x, y).map_err(|fault| fault + hint)
    }

    /// As [`end_point`](Self::end_point), without the hint.
    pub(super) fn open_cell(&self, x: i64, y: i64) -> Result<Cell, String> {
        let (width, height) = (self.width, self.height);
        if !(0..width.into()).contains(&x) || !(0..height.into()).contains(&y) {
            return Err(format!(
                "({x}, {y}) is outside the map, which is {width} wide and {height} high"
            ));
        }
        let cell = Cell::new(x as u16, y as u16);
        match self.terrain(cell) {
            Terrain::Blocked => Err(format!("{cell} is on a blocked cell")),
            _ => Ok(cell),
        }
    }

    pub(super) fn set(&mut self, cell: Cell, terrain: Terrain) {
        let index = self.index(cell);
        self.terrain[index] = terrain;
    }

    pub(super) fn cell_count(&self) -> usize {
        self.terrain.len()
    }

    /// A stride of a power of two would save the product, but put a whole column in one cache set.
    #[inline(always)]
    pub(super) fn index(&self, cell: Cell) -> usize {
        usize::from(cell.y()) * usize::from(self.width) + usize::from(cell.x())
    }
}

pub(super) fn checked_size(width: u64, height: u64) -> Result<(u16, u16), GridError> {
    let side = 1..=u64::from(MAX_SIDE);
    if side.contains(&width) && side.contains(&height) && width * height <= MAX_CELLS {
        Ok((width as u16, height as u16))
    } else {
        Err(GridError::Size { width, height })
    }
}

fn rectangle(width: u16, height: u16) -> impl Iterator<Item = Cell> + Clone {
    (0..height).flat_map(move |y| (0..width).map(move |x| Cell::new(x, y)))
}
