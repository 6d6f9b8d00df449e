//! One terrain of a map, as jump point search reads it.

use halfway_graphs::grid::{Cell, Map, Terrain};

use super::lines::{Heading, Lines, is_set, point};

#[derive(Clone, Debug)]
pub(super) struct Board {
    /// By heading.
    pub lines: [Lines; 4],
    size: [u16; 2],
}

impl Board {
    pub(super) fn new(map: &Map, terrain: Terrain) -> Self {
        let mut lines = Heading::ALL.map(|heading| Lines::new(map, terrain, heading));
        let eventful = lines.each_ref().map(Lines::eventful);
        for heading in Heading::ALL {
            let rows = 0..i32::from(map.height());
            let cells = rows.flat_map(|y| (0..map.width()).map(move |x| [x.into(), y]));
            let sides = [heading, heading.right()].map(Heading::index);
            let is_eventful =
                |cell, side: usize| is_set(&eventful[side], lines[side].position(cell));
            let passed = cells.filter(|&cell| !sides.iter().any(|&side| is_eventful(cell, side)));
            lines[heading.index()].halts = lines[heading.index()].halts_except(passed);
        }
        Self {
            lines,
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
