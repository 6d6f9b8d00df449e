//! What a picture shows.

/// A place in the plane.
pub type Point = [f64; 2];

/// A query on a graph that lies in the plane.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// The graph.
    pub backdrop: Backdrop,
    /// The path found, from start to goal; empty without one.
    pub path: Vec<Point>,
    /// The start and the goal.
    pub ends: [Point; 2],
}

/// Some nodes of a search, whose points are worked out as they are drawn.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    /// How many there are.
    pub len: usize,
    /// The point of each, by its number from 0.
    pub point: &'a dyn Fn(usize) -> Point,
}

impl Layer<'_> {
    /// No nodes.
    pub const EMPTY: Self = Self {
        len: 0,
        point: &|_| [0.0; 2],
    };

    pub(super) fn points(self) -> impl Iterator<Item = Point> {
        (0..self.len).map(self.point)
    }
}

/// The graph behind a search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Backdrop {
    /// A grid. A [`Point`] is a column and a row, with row 0 at the top.
    Grid {
        /// The number of columns.
        width: usize,
        /// Whether each cell is blocked, row by row.
        blocked: Vec<bool>,
    },
    /// The edges of a road map or a lattice. The second coordinate grows upwards.
    Edges(Vec<[Point; 2]>),
}

impl Default for Backdrop {
    fn default() -> Self {
        Self::Edges(Vec::new())
    }
}
