//! A map as rows of bits, once for each heading, so that a straight scan reads 56 cells at a time.

use halfway_graphs::grid::{Cell, Map, Terrain};

/// A cell's x and y.
pub(super) type Point = [i32; 2];

#[inline(always)]
pub(super) fn point(cell: Cell) -> Point {
    [cell.x().into(), cell.y().into()]
}

/// A straight direction: 0 to 3 for east, south, west and north.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Heading(pub u8);

impl Heading {
    pub(super) const ALL: [Self; 4] = [Self(0), Self(1), Self(2), Self(3)];

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        usize::from(self.0 % 4)
    }

    /// A quarter turn clockwise.
    #[inline(always)]
    pub(super) fn right(self) -> Self {
        Self((self.0 + 1) % 4)
    }

    #[inline(always)]
    pub(super) fn left(self) -> Self {
        Self((self.0 + 3) % 4)
    }

    /// What a step adds to x and y.
    #[inline(always)]
    pub(super) fn step(self) -> Point {
        static STEPS: [Point; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
        STEPS[self.index()]
    }
}

/// Cells that one read is sure to hold, wherever in a byte it begins.
const WINDOW: usize = 56;

/// The map turned so that one heading runs along its lines, with a wall all round. A cell's
/// *position* rises by 1 with a step ahead, and by `stride` with a step to the right.
#[derive(Clone, Debug)]
pub(super) struct Lines {
    pub stride: usize,
    /// The position of (0, 0), and what x and y each add to it.
    origin: isize,
    weights: [isize; 2],
    /// A bit for each position. Walls are all cells but those of one terrain.
    walls: Vec<u8>,
    /// The jump points: free cells with a free cell at one side, and a wall just behind that.
    turns: Vec<u8>,
    /// Diagonal by diagonal, ahead and to the right: the cells at which a diagonal run must scan.
    pub halts: Vec<u8>,
    diagonal_length: usize,
}

/// What a scan met.
#[derive(Clone, Copy)]
pub(super) struct Scan {
    /// The steps to the first wall or jump point.
    pub steps: usize,
    pub is_jump_point: bool,
}

impl Scan {
    /// Whether the first step can be made.
    #[inline(always)]
    pub(super) fn has_room(self) -> bool {
        self.is_jump_point | (self.steps > 1)
    }
}

impl Lines {
    pub(super) fn new(map: &Map, terrain: Terrain, heading: Heading) -> Self {
        let size = [map.width(), map.height()].map(usize::from);
        let (length, count) = (size[heading.index() % 2], size[1 - heading.index() % 2]);
        let stride = (length + 1).next_multiple_of(8);
        let (ahead, right) = (heading.step(), heading.right().step());
        let weights =
            [0, 1].map(|axis| ahead[axis] as isize + right[axis] as isize * stride as isize);
        let from_far_side = |axis: usize| -weights[axis].min(0) * (size[axis] as isize - 1);
        let mut lines = Self {
            stride,
            origin: (stride + 8) as isize + from_far_side(0) + from_far_side(1),
            weights,
            walls: vec![u8::MAX; (count + 2) * stride / 8 + 16],
            turns: Vec::new(),
            halts: Vec::new(),
            diagonal_length: ((count + 2) * stride + 8) / (stride + 1) + 1,
        };
        for y in 0..map.height() {
            for x in (0..map.width()).filter(|&x| map.terrain(Cell::new(x, y)) == terrain) {
                let position = lines.position([x.into(), y.into()]);
                lines.walls[position / 8] &= !(1 << (position % 8));
            }
        }

        let (walls, line) = (&lines.walls, stride / 8);
        let opens = |byte: usize| !walls[byte] & (walls[byte] << 1 | walls[byte - 1] >> 7);
        lines.turns = vec![0; walls.len()];
        let inner = line + 1..=(count + 1) * line;
        for (byte, turns) in inner.clone().zip(&mut lines.turns[inner]) {
            *turns = !walls[byte] & (opens(byte - line) | opens(byte + line));
        }
        lines
    }

    /// A bit for each wall, each cell before one, and each cell from which a scan meets a jump point.
    pub(super) fn eventful(&self) -> Vec<u8> {
        let mut eventful = self.walls.clone();
        let (mut sees_turn, mut is_before_wall) = (0, 0);
        for (at, byte) in eventful.iter_mut().enumerate().rev() {
            let (walls, turns) = (self.walls[at], self.turns[at]);
            for bit in (0..8).rev() {
                *byte |= (sees_turn | is_before_wall) << bit;
                is_before_wall = walls >> bit & 1;
                sees_turn = (turns >> bit | sees_turn & !is_before_wall) & 1;
            }
        }
        eventful
    }

    /// The [`halts`](Self::halts) with which diagonal runs pass these `cells`, and no others.
    pub(super) fn halts_except(&self, cells: impl Iterator<Item = Point>) -> Vec<u8> {
        let mut halts = vec![u8::MAX; (self.stride + 1) * self.diagonal_length / 8 + 16];
        cells.for_each(|cell| {
            let place = self.place_on_diagonal(self.position(cell));
            halts[place / 8] &= !(1 << (place % 8));
        });
        halts
    }

    /// A number for `position` that rises by 1 with a step ahead and to the right.
    #[inline(always)]
    pub(super) fn place_on_diagonal(&self, position: usize) -> usize {
        position % (self.stride + 1) * self.diagonal_length + position / (self.stride + 1)
    }

    /// How many diagonal steps from `place` may be made at once.
    #[inline(always)]
    pub(super) fn steps_to_halt(&self, place: usize) -> usize {
        1 + (read(&self.halts, place + 1) | 1 << WINDOW).trailing_zeros() as usize
    }

    pub(super) fn bytes(&self) -> usize {
        self.walls.len() + self.turns.len() + self.halts.len()
    }

    #[inline(always)]
    pub(super) fn position(&self, [x, y]: Point) -> usize {
        (self.origin + x as isize * self.weights[0] + y as isize * self.weights[1]) as usize
    }

    #[inline(always)]
    pub(super) fn is_wall(&self, position: usize) -> bool {
        is_set(&self.walls, position)
    }

    /// Whether the cell at `position` is free, and the one behind it is not.
    #[inline(always)]
    pub(super) fn opens_at(&self, position: usize) -> bool {
        read(&self.walls, position - 1) & 0b11 == 0b01
    }

    /// Looks ahead from `position`.
    #[inline(always)]
    pub(super) fn scan(&self, position: usize) -> Scan {
        // Of one length, the two arrays need one bounds check.
        let (mut steps, all_turns) = (1, &self.turns[..self.walls.len()]);
        loop {
            let turns = read(all_turns, position + steps);
            let stops = turns | read(&self.walls, position + steps);
            if stops != 0 {
                let more = stops.trailing_zeros();
                return Scan {
                    steps: steps + more as usize,
                    is_jump_point: turns >> more & 1 == 1,
                };
            }
            steps += WINDOW;
        }
    }
}

#[inline(always)]
pub(super) fn is_set(bits: &[u8], position: usize) -> bool {
    bits[position / 8] >> (position % 8) & 1 == 1
}

/// The bits from `position` on: at least [`WINDOW`] of them, and then zeros.
#[inline(always)]
fn read(bits: &[u8], position: usize) -> u64 {
    let bytes = bits[position / 8..position / 8 + 8].try_into();
    u64::from_le_bytes(bytes.expect("the range has eight bytes")) >> (position % 8)
}
