//! Seeded families of lattices.

use rand::RngExt;

use super::MAX_VERTICES;
use super::builder::{Block, LatticeBuilder};
use crate::network::{Network, NetworkBuilder, Node};
use crate::{LatticePoint, MAX_DIMENSIONS, Query, Stream};

/// The share of a lure's inner segments that are drawn.
const LURE_DENSITY: f64 = 0.8;

/// A kind of lattice, each made of boxes of vertices whose lines are from 1 to 9 apart.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Family {
    /// A box, not always connected. The query joins two vertices of its largest part.
    Random {
        /// The chance that two neighbours are joined.
        density: f64,
    },
    /// A box with one winding way between any two vertices, and a query between two of them.
    Maze {
        /// The chance that any other two neighbours are joined too.
        loops: f64,
    },
    /// A box with all its segments, and a small maze beyond two opposite corners, as in section 5
    /// of Loh (2003). The query leads from one maze to the other.
    Pockets {
        /// The mazes' vertices along each axis.
        pocket: u32,
    },
    /// A plane box that leads from the start towards the goal, but is a dead end: the only path is
    /// a channel round it. It follows the caption of Loh's Figure 5.
    Lure,
    /// The same, with a lure for each end, far apart. It follows the caption of Figure 6.
    TwinLures,
}

/// There is no such lattice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidFamily {
    /// Too few or too many axes.
    #[error("a generated lattice has from 2 to {MAX_DIMENSIONS} dimensions")]
    Dimensions,
    /// Lures in more than two dimensions.
    #[error("lures lie in the plane, so they have 2 dimensions")]
    NotPlane,
    /// A box is too small, or there are too many vertices.
    #[error("a box has at least 2 vertices a side, and a lattice at most {MAX_VERTICES} in all")]
    Size,
    /// A chance is not from 0 to 1.
    #[error("a chance is from 0 to 1")]
    Chance,
}

impl Family {
    /// Checks that [`generate`](Self::generate) takes these arguments.
    ///
    /// # Errors
    /// If it does not.
    pub fn check(self, dimensions: usize, side: u32) -> Result<(), InvalidFamily> {
        self.vertices(dimensions, side).map(drop)
    }

    /// The most memory that [`generate`](Self::generate) takes.
    ///
    /// # Errors
    /// As [`check`](Self::check).
    pub fn bytes_to_generate(self, dimensions: usize, side: u32) -> Result<u64, InvalidFamily> {
        let vertices = self.vertices(dimensions, side)?;
        let arcs = 2 * dimensions as u64 * vertices;
        let points = vertices * size_of::<LatticePoint>() as u64;
        Ok(NetworkBuilder::peak_bytes(vertices, arcs, 0) + points)
    }

    /// How many its boxes have.
    fn vertices(self, dimensions: usize, side: u32) -> Result<u64, InvalidFamily> {
        if !(2..=MAX_DIMENSIONS).contains(&dimensions) {
            return Err(InvalidFamily::Dimensions);
        }
        let sides: &[u32] = match self {
            Self::Random { density: chance } | Self::Maze { loops: chance } => {
                if !(0.0..=1.0).contains(&chance) {
                    return Err(InvalidFamily::Chance);
                }
                &[side]
            }
            Self::Pockets { pocket } => &[pocket, side, pocket],
            _ if dimensions > 2 => return Err(InvalidFamily::NotPlane),
            Self::Lure => &[side],
            Self::TwinLures => &[side, side],
        };
        let size = |side: &u32| u64::from(side.saturating_pow(dimensions as u32));
        let vertices: u64 = sides.iter().map(size).sum();
        (vertices <= MAX_VERTICES.into() && sides.iter().all(|&side| side >= 2))
            .then_some(vertices)
            .ok_or(InvalidFamily::Size)
    }

    /// A lattice whose box has `side` vertices along each axis, and a query that has a path.
    ///
    /// # Errors
    /// As [`check`](Self::check).
    pub fn generate(
        self,
        dimensions: usize,
        side: u32,
        stream: &mut Stream,
    ) -> Result<(Network, Query<Node>), InvalidFamily> {
        self.check(dimensions, side)?;
        let mut builder = LatticeBuilder::new(dimensions);
        let origin = LatticePoint::default();
        let [start, goal] = match self {
            Self::Random { density } => {
                let block = builder.add_block(origin, side, stream);
                builder.fill(block, |_, _| stream.random_bool(density));
                two_of(&largest_part(&builder), stream)
            }
            Self::Maze { loops } => {
                let block = add_maze(&mut builder, origin, side, loops, stream);
                two_of(&(block.first..=block.last).collect::<Vec<_>>(), stream)
            }
            Self::Pockets { pocket } => add_pockets(&mut builder, side, pocket, stream),
            Self::Lure | Self::TwinLures => {
                add_lures(&mut builder, side, self == Self::TwinLures, stream)
            }
        };
        let network = builder.build().map_err(|_| InvalidFamily::Size)?;
        let query = network.query(start, goal);
        Ok((network, query))
    }
}

/// Two different vertices, or the only one twice.
fn two_of(vertices: &[u32], stream: &mut Stream) -> [u32; 2] {
    let count = vertices.len() as u32;
    let first = stream.random_range(0..count);
    let second = (first + stream.random_range(1..count.max(2))) % count;
    [first, second].map(|at| vertices[at as usize])
}

fn largest_part(builder: &LatticeBuilder) -> Vec<u32> {
    fn root(parents: &mut [u32], mut vertex: u32) -> usize {
        while parents[vertex as usize] != vertex {
            parents[vertex as usize] = parents[parents[vertex as usize] as usize];
            vertex = parents[vertex as usize];
        }
        vertex as usize
    }
    let vertices = 0..builder.points.len() as u32;
    let mut parents: Vec<u32> = vertices.clone().collect();
    for ends in &builder.segments {
        let [one, other] = ends.map(|end| root(&mut parents, end));
        parents[one.max(other)] = one.min(other) as u32;
    }
    let mut sizes = vec![0u32; parents.len()];
    for vertex in vertices.clone() {
        sizes[root(&mut parents, vertex)] += 1;
    }
    let largest = (0..sizes.len()).max_by_key(|&part| sizes[part]);
    vertices
        .filter(|&vertex| Some(root(&mut parents, vertex)) == largest)
        .collect()
}

/// A block whose segments are the tree of a random depth-first search, and some more.
fn add_maze(
    builder: &mut LatticeBuilder,
    corner: LatticePoint,
    side: u32,
    loops: f64,
    stream: &mut Stream,
) -> Block {
    let block = builder.add_block(corner, side, stream);
    let place = |vertex: u32| (vertex - block.first) as usize;
    let mut parents = vec![None; place(block.last) + 1];
    let mut vertex = block.random_vertex(stream);
    parents[place(vertex)] = Some(vertex);
    let mut unseen = Vec::new();
    loop {
        unseen.clear();
        unseen.extend(
            block
                .neighbours(vertex)
                .filter(|&to| parents[place(to)].is_none()),
        );
        if unseen.is_empty() {
            match parents[place(vertex)] {
                Some(parent) if parent != vertex => vertex = parent,
                _ => break,
            }
        } else {
            let next = unseen[stream.random_range(0..unseen.len() as u32) as usize];
            parents[place(next)] = Some(vertex);
            vertex = next;
        }
    }
    let leads = |from, to| parents[place(to)] == Some(from);
    builder.fill(block, |one, other| {
        leads(one, other) || leads(other, one) || stream.random_bool(loops)
    });
    block
}

fn add_pockets(
    builder: &mut LatticeBuilder,
    side: u32,
    pocket: u32,
    stream: &mut Stream,
) -> [u32; 2] {
    const DOORWAY: i64 = 10;
    let beyond = |builder: &LatticeBuilder, block: Block| {
        let mut corner = builder.point(block.last);
        corner[0] += DOORWAY;
        corner
    };
    let near = add_maze(builder, LatticePoint::default(), pocket, 0.0, stream);
    let plain = builder.add_block(beyond(builder, near), side, stream);
    builder.fill(plain, |_, _| true);
    let far = add_maze(builder, beyond(builder, plain), pocket, 0.0, stream);
    builder.join(near.last, plain.first);
    builder.join(plain.last, far.first);
    [near, far].map(|maze| maze.random_vertex(stream))
}

/// The start is at the top left of a square and the goal at its bottom right.
///
/// ```text
///   +---------------------+
///   S--------------+      |    the channel
///                  ####   |    the lure
///                  ####   |
///     ####                |
///     ####                |    its twin
///        +-------------G--+
/// ```
fn add_lures(
    builder: &mut LatticeBuilder,
    side: u32,
    has_twin: bool,
    stream: &mut Stream,
) -> [u32; 2] {
    let lure = add_lure(builder, side, stream);
    let twin = has_twin.then(|| add_lure(builder, side, stream));
    let extent = builder.points.iter().flatten().max().copied().unwrap_or(0);
    let square = if has_twin { 3 * extent + 6 } else { extent + 2 };

    let start = builder.add([0; MAX_DIMENSIONS]);
    let channel = [
        [0, 1],
        [square + 1, 1],
        [square + 1, -square],
        [square, -square],
    ];
    let goal = builder.trace(start, &channel);

    let left = square - 1 - extent;
    builder.transform(lure, |[x, y, ..]| [left + x, -1 - y, 0, 0]);
    let stem = builder.trace(start, &[[left, 0]]);
    builder.join(stem, lure.first);
    if let Some(twin) = twin {
        builder.transform(twin, |[x, y, ..]| [square - left - x, 1 - square + y, 0, 0]);
        let stem = builder.trace(goal, &[[square - left, -square]]);
        builder.join(stem, twin.first);
    }
    [start, goal]
}

/// A random block at the origin. The two edges that leave its first corner are whole, so that the
/// corner is never cut off.
fn add_lure(builder: &mut LatticeBuilder, side: u32, stream: &mut Stream) -> Block {
    let block = builder.add_block(LatticePoint::default(), side, stream);
    builder.fill(block, |_, higher| {
        block.below(higher).count() == 1 || stream.random_bool(LURE_DENSITY)
    });
    block
}
