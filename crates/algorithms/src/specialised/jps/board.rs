//! One terrain of a map, as jump point search reads it.

use halfway_graphs::grid::{Cell, Map, Terrain};

use super::lines::{Heading, Lines, point};

#[derive(Clone, Debug)]
pub(super) struct Board {
    /// By heading.
    pub lines: [Lines; 4],
    width: usize,
    height: u16,
    /// Row by row, a bit for each cell that is a jump point in some heading, and the number of
    /// those before each word. Numbering them keeps a search's labels in the cache.
    jump_points: Vec<(u64, u32)>,
    pub jump_point_count: u32,
}

impl Board {
    pub fn new(map: &Map, terrain: Terrain) -> Self {
        let width = usize::from(map.width());
        let mut board = Self {
            lines: Heading::ALL.map(|heading| Lines::new(map, terrain, heading)),
            width,
            height: map.height(),
            jump_points: vec![(0, 0); (width * usize::from(map.height())).div_ceil(64)],
            jump_point_count: 0,
        };
        for cell in map.passable_cells() {
            if (board.lines.iter()).any(|lines| lines.is_jump_point(lines.position(point(cell)))) {
                let index = board.index(cell);
                board.jump_points[index / 64].0 |= 1 << (index % 64);
            }
        }
        for (bits, before) in &mut board.jump_points {
            *before = board.jump_point_count;
            board.jump_point_count += bits.count_ones();
        }
        board
    }

    pub fn bytes(&self) -> usize {
        self.lines.iter().map(Lines::bytes).sum::<usize>() + size_of_val(&self.jump_points[..])
    }

    /// Whether `cell` is on the map, and of this terrain.
    pub fn holds(&self, cell: Cell) -> bool {
        let lines = &self.lines[0];
        usize::from(cell.x()) < self.width
            && cell.y() < self.height
            && !lines.is_wall(lines.position(point(cell)))
    }

    /// The number of `cell` among the jump points, if it is one.
    #[inline(always)]
    pub fn number(&self, cell: Cell) -> Option<u32> {
        let index = self.index(cell);
        let (bits, before) = self.jump_points[index / 64];
        let up_to_cell = bits << (63 - index % 64);
        (up_to_cell >> 63 == 1).then(|| before + up_to_cell.count_ones() - 1)
    }

    #[inline(always)]
    fn index(&self, cell: Cell) -> usize {
        usize::from(cell.y()) * self.width + usize::from(cell.x())
    }
}
