//! One terrain of a map, as jump point search reads it.

use halfway_graphs::grid::{Cell, Map, Terrain};

use super::lines::{Heading, Lines, point};

#[derive(Clone, Debug)]
pub(super) struct Board {
    /// By heading.
    pub lines: [Lines; 4],
    size: [u16; 2],
}

impl Board {
    pub(super) fn new(map: &Map, terrain: Terrain) -> Self {
        Self {
            lines: Heading::ALL.map(|heading| Lines::new(map, terrain, heading)),
            size: [map.width(), map.height()],
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.lines.iter().map(Lines::bytes).sum()
    }

    /// Whether `cell` is on the map, and of this terrain.
    pub(super) fn holds(&self, cell: Cell) -> bool {
        let lines = &self.lines[0];
        cell.x() < self.size[0]
            && cell.y() < self.size[1]
            && !lines.is_wall(lines.position(point(cell)))
    }
}
