//! The Voronoi partition around random centres, and bounds on its regions' diameters.

use std::ops::ControlFlow::{Break, Continue};

use halfway_graphs::{CancelToken, Cancelled, Cost, Direction, INFINITE};

use crate::distances::{Digraph, Forest};

/// How many regions that lie close together are searched from at once.
pub(super) const LANES: usize = 32;

const NO_CELL: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) struct Partition {
    /// By node. Each [`LANES`] regions in a row lie close together.
    pub(super) region_of: Vec<u16>,
    /// By region: a bound on the distance between any two of its nodes, or `INFINITE`.
    pub(super) diameters: Vec<Cost>,
}

/// The nodes that one centre is the first to reach.
#[derive(Clone, Copy)]
struct Cell {
    centre: u32,
    nodes: usize,
    /// The greatest distance from the centre.
    radius: Cost,
}

struct Voronoi<'a> {
    graph: &'a Digraph,
    forest: Forest,
    cells: Vec<Cell>,
    cell_of: Vec<u32>,
}

impl Partition {
    pub(super) fn around(
        graph: &Digraph,
        mut centres: Vec<u32>,
        cancel: &CancelToken,
    ) -> Result<Self, Cancelled> {
        centres.sort_unstable();
        let mut voronoi = Voronoi {
            graph,
            forest: Forest::new(graph.index_bound(), cancel),
            cells: Vec::new(),
            cell_of: vec![NO_CELL; graph.index_bound()],
        };
        voronoi
            .forest
            .grow(graph.arcs(Direction::Forward), &centres)?;
        voronoi.add_cells();
        let order = voronoi.cells_by_neighbourhood();
        let has_rest = voronoi.forest.order.len() < graph.nodes.len();

        let diameters = order.iter().map(|&cell| voronoi.diameter(cell));
        let mut diameters = diameters.collect::<Result<Vec<_>, _>>()?;
        if has_rest {
            diameters.push(voronoi.diameter_of_rest()?);
        }
        let mut numbers = vec![0; order.len()];
        for (number, &cell) in order.iter().enumerate() {
            numbers[cell as usize] = number as u16;
        }
        let last = diameters.len().saturating_sub(1) as u16;
        let region = |&cell: &u32| numbers.get(cell as usize).copied().unwrap_or(last);
        Ok(Self {
            region_of: voronoi.cell_of.iter().map(region).collect(),
            diameters,
        })
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.diameters.len()
    }
}

impl Voronoi<'_> {
    /// Makes a cell of each tree of the forest.
    fn add_cells(&mut self) {
        for &node in &self.forest.order {
            let parent = self.forest.parents[node as usize];
            let cell = if parent == node {
                self.cells.push(Cell {
                    centre: node,
                    nodes: 0,
                    radius: 0,
                });
                self.cells.len() as u32 - 1
            } else {
                self.cell_of[parent as usize]
            };
            self.cell_of[node as usize] = cell;
            self.cells[cell as usize].nodes += 1;
            self.cells[cell as usize].radius = self.forest.distances[node as usize];
        }
    }

    /// The longest way to a cell's centre and out again.
    fn diameter(&mut self, cell: u32) -> Result<Cost, Cancelled> {
        let Cell {
            centre,
            mut nodes,
            radius,
        } = self.cells[cell as usize];
        if self.graph.is_undirected() {
            return Ok(2 * radius);
        }
        let arcs = self.graph.arcs(Direction::Backward);
        let inward = self.forest.grow_until(arcs, &[centre], |node, distance| {
            nodes -= usize::from(self.cell_of[node as usize] == cell);
            if nodes == 0 {
                Break(distance)
            } else {
                Continue(())
            }
        });
        Ok(inward?.map_or(INFINITE, |inward| inward + radius))
    }

    /// A bound on the finite distances among the nodes that no centre reaches. Lemma 4 of the paper
    /// only holds for them if they form islands, each strongly connected and cut off from all else.
    fn diameter_of_rest(&mut self) -> Result<Cost, Cancelled> {
        let (graph, mut widest) = (self.graph, 0);
        for &node in &graph.nodes {
            if self.cell_of[node as usize] != NO_CELL {
                continue;
            }
            let leaves = |node: u32, _| match self.cell_of[node as usize] {
                NO_CELL => Continue(()),
                _ => Break(()),
            };
            if self
                .forest
                .grow_until(graph.arcs(Direction::Forward), &[node], leaves)?
                .is_some()
            {
                return Ok(INFINITE);
            }
            self.add_cells();
            widest = widest.max(self.diameter(self.cells.len() as u32 - 1)?);
        }
        Ok(widest)
    }

    /// The cells in batches of [`LANES`], each of those nearest to its first that are still free.
    fn cells_by_neighbourhood(&self) -> Vec<u32> {
        let count = self.cells.len();
        let mut neighbours = vec![Vec::new(); count];
        for &node in &self.forest.order {
            let cell = self.cell_of[node as usize];
            let heads = self.graph.arcs(Direction::Forward).of(node);
            let others = heads.map(|(head, _)| self.cell_of[head as usize]);
            neighbours[cell as usize].extend(others.filter(|&other| other != cell));
        }
        let (mut order, mut is_placed) = (Vec::new(), vec![false; count]);
        let mut seen_from = vec![NO_CELL; count];
        for first in 0..count as u32 {
            if is_placed[first as usize] {
                continue;
            }
            let mut queue = std::collections::VecDeque::from([first]);
            while let Some(cell) = queue.pop_front() {
                if !std::mem::replace(&mut is_placed[cell as usize], true) {
                    order.push(cell);
                    if order.len().is_multiple_of(LANES) {
                        break;
                    }
                }
                for &next in &neighbours[cell as usize] {
                    if std::mem::replace(&mut seen_from[next as usize], first) != first {
                        queue.push_back(next);
                    }
                }
            }
        }
        order
    }
}
