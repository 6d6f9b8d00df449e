//! The largest connected region of a map, in which random queries always have a path.

use rand::RngExt;

use super::{Cell, Map, Terrain};
use crate::{Query, Stream};

/// The largest set of cells that paths join. It is the same for four moves and for eight, since a
/// diagonal cuts no corner.
#[derive(Clone, Debug)]
pub struct Mainland {
    /// Row by row, and never empty.
    cells: Vec<Cell>,
}

impl Mainland {
    /// Finds it, or `None` if every cell is blocked. Of equals, the one that begins first counts.
    pub fn of(map: &Map) -> Option<Self> {
        let mut seen = vec![false; map.cell_count()];
        let (mut largest, mut cells) = (Vec::new(), Vec::new());
        for root in map.passable_cells() {
            if !seen[map.index(root)] {
                flood(map, root, &mut seen, &mut cells);
                if cells.len() > largest.len() {
                    std::mem::swap(&mut cells, &mut largest);
                }
            }
        }
        largest.sort_unstable();
        (!largest.is_empty()).then_some(Self { cells: largest })
    }

    /// Its cells, row by row.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// A uniform choice of two different cells (or the only cell).
    pub fn random_query(&self, stream: &mut Stream) -> Query<Cell> {
        let count = self.cells.len() as u32;
        let start = stream.random_range(0..count);
        let goal = (start + stream.random_range(1..count.max(2))) % count;
        Query {
            start: self.cells[start as usize],
            goal: self.cells[goal as usize],
        }
    }

    /// A query across the whole map: from the cell nearest to a random place on the mainland's left
    /// edge, to the cell nearest to the same height on its right edge.
    pub fn crossing_query(&self, stream: &mut Stream) -> Query<Cell> {
        let (top, bottom) = (self.cells[0], self.cells[self.cells.len() - 1]);
        self.across(stream.random_range(top.y()..=bottom.y()))
    }

    /// The query from the cell nearest to the bottom left corner, to the cell nearest to the bottom
    /// right corner.
    pub fn corner_query(&self) -> Query<Cell> {
        self.across(self.cells[self.cells.len() - 1].y())
    }

    fn across(&self, row: u16) -> Query<Cell> {
        let nearest_to = |column: u16| {
            let distance = |cell: &Cell| {
                u32::from(cell.x().abs_diff(column)) + u32::from(cell.y().abs_diff(row))
            };
            self.cells
                .iter()
                .copied()
                .min_by_key(distance)
                .unwrap_or_default()
        };
        Query {
            start: nearest_to(0),
            goal: nearest_to(u16::MAX),
        }
    }
}

/// Puts the cells that can be reached from `root` in `cells`.
fn flood(map: &Map, root: Cell, seen: &mut [bool], cells: &mut Vec<Cell>) {
    let terrain = map.terrain(root);
    debug_assert_ne!(terrain, Terrain::Blocked);
    seen[map.index(root)] = true;
    cells.clear();
    cells.push(root);
    let mut next = 0;
    while let Some(&cell) = cells.get(next) {
        next += 1;
        for &step in &super::PACKED_STEPS[..4] {
            let to = cell.offset(step);
            if map.terrain(to) == terrain && !std::mem::replace(&mut seen[map.index(to)], true) {
                cells.push(to);
            }
        }
    }
}
