//! What a picture shows.

/// A place in the plane.
pub type Point = [f64; 2];

/// A search on a graph that lies in the plane.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// The graph.
    pub backdrop: Backdrop,
    /// The nodes expanded forward.
    pub forward: Vec<Point>,
    /// The nodes expanded backward.
    pub backward: Vec<Point>,
    /// The nodes dropped unexpanded.
    pub rejected: Vec<Point>,
    /// The nodes opened again.
    pub reopened: Vec<Point>,
    /// The path found, from start to goal; empty without one.
    pub path: Vec<Point>,
    /// The start and the goal.
    pub ends: [Point; 2],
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
