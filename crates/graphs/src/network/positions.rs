//! Where a network's nodes lie: in the plane, or on a lattice.

use super::{Network, NetworkError, Point};
use crate::{LatticePoint, MAX_DIMENSIONS};

/// Keeps the distance along all axes between any two points below `MAX_PATH_COST`.
const MAX_LATTICE_COORDINATE: u64 = 1 << 52;

impl Network {
    /// Places the nodes in the plane, for heuristics and pictures. `points` is indexed by id.
    ///
    /// # Errors
    /// If there is not one point for each node.
    pub fn with_coordinates(mut self, points: &[Point]) -> Result<Self, NetworkError> {
        self.coordinates = Some(self.by_index(points)?);
        Ok(self)
    }

    /// Each node's place in the plane, by [`Node::index`](super::Node::index).
    pub fn coordinates(&self) -> Option<&[Point]> {
        self.coordinates.as_deref()
    }

    /// Makes the network a lattice with this many axes. `points` is indexed by id.
    ///
    /// # Errors
    /// Unless the network is undirected, each node has a point of its own, and each edge runs along
    /// one axis and costs its length.
    pub fn with_lattice(
        mut self,
        dimensions: usize,
        points: &[LatticePoint],
    ) -> Result<Self, NetworkError> {
        if !(1..=MAX_DIMENSIONS).contains(&dimensions) {
            return Err(NetworkError::Dimensions(dimensions));
        }
        if !self.facts.undirected {
            return Err(NetworkError::DirectedLattice);
        }
        self.lattice_points = self.by_index(points)?;
        check_points(dimensions, points)?;
        self.check_segments()?;
        self.facts.lattice_dimensions = Some(dimensions);
        Ok(self)
    }

    fn check_segments(&self) -> Result<(), NetworkError> {
        for (tail, head, cost) in self.arcs[0].arcs() {
            let ends = [tail as usize, head as usize];
            let [from, to] = ends.map(|end| self.lattice_points[end]);
            let lengths = from.iter().zip(to).map(|(from, to)| from.abs_diff(to));
            if !lengths.filter(|&length| length > 0).eq([cost]) {
                let [one, other] = ends.map(|end| self.id_of_node[end]);
                return Err(NetworkError::NotASegment(one, other));
            }
        }
        Ok(())
    }

    fn by_index<T: Copy>(&self, by_id: &[T]) -> Result<Vec<T>, NetworkError> {
        if by_id.len() != self.id_of_node.len() {
            return Err(NetworkError::PositionCount {
                positions: by_id.len(),
                nodes: self.node_count(),
            });
        }
        Ok(self
            .id_of_node
            .iter()
            .map(|&id| by_id[id as usize])
            .collect())
    }
}

fn check_points(dimensions: usize, points: &[LatticePoint]) -> Result<(), NetworkError> {
    let outside = |point: &LatticePoint| {
        let (used, unused) = point.split_at(dimensions);
        used.iter()
            .any(|x| x.unsigned_abs() > MAX_LATTICE_COORDINATE)
            || unused.iter().any(|&x| x != 0)
    };
    if let Some(id) = points.iter().position(outside) {
        return Err(NetworkError::OutsideLattice(id as u32));
    }
    let mut ids: Vec<u32> = (0..points.len() as u32).collect();
    ids.sort_unstable_by_key(|&id| (points[id as usize], id));
    match ids
        .windows(2)
        .find(|pair| points[pair[0] as usize] == points[pair[1] as usize])
    {
        Some(pair) => Err(NetworkError::SharedPoint(pair[0], pair[1])),
        None => Ok(()),
    }
}
