//! Collecting the vertices and segments of a lattice.

use rand::RngExt;

use super::manhattan;
use crate::network::{Network, NetworkBuilder, NetworkError};
use crate::{LatticePoint, Stream};

/// Neighbouring lines of a block are from 1 to this far apart.
const WIDEST_GAP: i64 = 9;

/// Points by id, and the pairs of ids that segments join.
pub(super) struct LatticeBuilder {
    pub dimensions: usize,
    pub points: Vec<LatticePoint>,
    pub segments: Vec<[u32; 2]>,
}

/// A box of vertices, `side` along each axis. Ids rise fastest along the first axis.
#[derive(Clone, Copy)]
pub(super) struct Block {
    /// The corner of lowest coordinates.
    pub first: u32,
    /// The opposite corner.
    pub last: u32,
    side: u32,
    dimensions: u32,
}

impl Block {
    pub(super) fn random_vertex(self, stream: &mut Stream) -> u32 {
        stream.random_range(self.first..=self.last)
    }

    /// The neighbours of a vertex that have lower coordinates.
    pub(super) fn below(self, vertex: u32) -> impl Iterator<Item = u32> {
        self.places(vertex)
            .filter(|&(_, place)| place > 0)
            .map(move |(stride, _)| vertex - stride)
    }

    pub(super) fn neighbours(self, vertex: u32) -> impl Iterator<Item = u32> {
        let inner = self.places(vertex).filter(move |at| at.1 + 1 < self.side);
        let above = inner.map(move |(stride, _)| vertex + stride);
        self.below(vertex).chain(above)
    }

    /// For each axis, the step in ids along it and the number of steps from the first corner.
    fn places(self, vertex: u32) -> impl Iterator<Item = (u32, u32)> {
        let strides = (0..self.dimensions).map(move |axis| self.side.pow(axis));
        strides.map(move |stride| (stride, (vertex - self.first) / stride % self.side))
    }
}

impl LatticeBuilder {
    pub(super) fn new(dimensions: usize) -> Self {
        Self {
            dimensions,
            points: Vec::new(),
            segments: Vec::new(),
        }
    }

    pub(super) fn point(&self, vertex: u32) -> LatticePoint {
        self.points[vertex as usize]
    }

    pub(super) fn join(&mut self, one: u32, other: u32) {
        self.segments.push([one, other]);
    }

    pub(super) fn add(&mut self, point: LatticePoint) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    /// Draws on from a vertex through `points` of the plane, and gives the last.
    pub(super) fn trace(&mut self, from: u32, points: &[[i64; 2]]) -> u32 {
        points.iter().fold(from, |from, &[x, y]| {
            let to = self.add([x, y, 0, 0]);
            self.join(from, to);
            to
        })
    }

    /// Adds the vertices of a block with uneven gaps, and no segments.
    pub(super) fn add_block(
        &mut self,
        corner: LatticePoint,
        side: u32,
        stream: &mut Stream,
    ) -> Block {
        let mut lines_from = |first: i64| -> Vec<i64> {
            let next = |line: &i64| Some(line + stream.random_range(1..=WIDEST_GAP));
            let lines = std::iter::successors(Some(first), next);
            lines.take(side as usize).collect()
        };
        let corner = &corner[..self.dimensions];
        let lines: Vec<_> = corner.iter().map(|&first| lines_from(first)).collect();
        let (first, dimensions) = (self.points.len() as u32, self.dimensions as u32);
        let block = Block {
            first,
            last: first + side.pow(dimensions) - 1,
            side,
            dimensions,
        };
        for vertex in block.first..=block.last {
            let mut point = LatticePoint::default();
            for (axis, (_, place)) in block.places(vertex).enumerate() {
                point[axis] = lines[axis][place as usize];
            }
            self.add(point);
        }
        block
    }

    /// Moves every point of a block.
    pub(super) fn transform(&mut self, block: Block, to: impl Fn(LatticePoint) -> LatticePoint) {
        for point in &mut self.points[block.first as usize..=block.last as usize] {
            *point = to(*point);
        }
    }

    /// Joins the pairs of neighbours in a block that `keeps` picks, given the lower id first.
    pub(super) fn fill(&mut self, block: Block, mut keeps: impl FnMut(u32, u32) -> bool) {
        for vertex in block.first..=block.last {
            for lower in block.below(vertex) {
                if keeps(lower, vertex) {
                    self.join(lower, vertex);
                }
            }
        }
    }

    pub(super) fn build(self) -> Result<Network, NetworkError> {
        let mut builder = NetworkBuilder::new(self.points.len() as u32)?;
        for &[one, other] in &self.segments {
            builder.add_edge(one, other, manhattan(&self.point(one), &self.point(other)))?;
        }
        builder.build()?.with_lattice(self.dimensions, &self.points)
    }
}
