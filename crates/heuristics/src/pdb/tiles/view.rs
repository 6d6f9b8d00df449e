//! Looking a board up in a set of tables, from scratch and move by move.

use std::hint::select_unpredictable;
use std::sync::Arc;

use halfway_graphs::prefetch;
use halfway_graphs::puzzle::Word;
use halfway_graphs::tiles::Slide;
use memmap2::Mmap;

use super::board::{BOUND, Board, Cells, Symmetry, members_below};
use super::numbering::{self, Numbering};

/// A pattern's distances.
#[derive(Clone, Debug)]
pub(super) struct Table {
    /// The cells of its tiles in the target.
    pub cells: Cells,
    pub numbering: Numbering,
    pub distances: Arc<Mmap>,
}

impl Table {
    #[inline(always)]
    fn index(&self, placement: Placement, blank: usize) -> usize {
        let row = self.numbering.row(placement.occupied, blank);
        row * self.numbering.orders + placement.order as usize
    }

    #[inline(always)]
    fn look_up(&self, placement: Placement, blank: usize) -> Placement {
        let distance = self.distances[self.index(placement, blank)].into();
        Placement {
            distance,
            ..placement
        }
    }
}

/// Where the tiles of one pattern are, and what its table says of that.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Placement {
    occupied: Cells,
    order: u32,
    pub distance: u16,
}

/// A tile's part in its pattern. A tile in no pattern has the number after the last.
#[derive(Clone, Copy, Debug, Default)]
struct Member {
    pattern: u8,
    /// All patterns' tiles are lined up by rank. This one's pattern begins here in the line.
    first: u8,
    /// A bit for each lower rank.
    lower_ranks: u8,
    /// A bit for its own place in the line.
    in_line: u32,
    /// The factorial of its rank.
    weight: u32,
}

/// The number of ones in a byte. Not every processor has an instruction for it.
static ONES: [u8; 256] = {
    let (mut ones, mut byte) = ([0; 256], 0);
    while byte < ones.len() {
        ones[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    ones
};

/// A board as some tables see it: turned by a symmetry, and with its tiles renamed so that the
/// search's target becomes theirs.
#[derive(Clone, Debug)]
pub(super) struct View {
    tables: Vec<Table>,
    cells: usize,
    symmetry: Symmetry,
    inverse: Symmetry,
    members: [Member; BOUND],
    /// [`numbering::gain`] for each two tiles of one pattern, and otherwise 0.
    gains: Box<[[u32; BOUND]; BOUND]>,
}

impl View {
    /// `symmetry` must send the blank of `target` to a cell that the tables' target leaves free.
    pub(super) fn new<W: Word>(
        board: Board,
        tables: Vec<Table>,
        symmetry: Symmetry,
        target: W,
    ) -> Self {
        let outsider = Member {
            pattern: tables.len() as u8,
            ..Member::default()
        };
        let (mut members, mut inverse) = ([outsider; BOUND], Symmetry::default());
        let (mut gains, mut first) = (Box::new([[0; BOUND]; BOUND]), 0);
        for (cell, &image) in symmetry[..board.cells()].iter().enumerate() {
            inverse[usize::from(image)] = cell as u8;
        }
        for (pattern, table) in (0..).zip(&tables) {
            let tiles = super::board::members(table.cells).map(|cell| {
                let tile = target.item(inverse[cell].into());
                (tile, members_below(table.cells, cell))
            });
            let tiles: Vec<_> = tiles.collect();
            for &(tile, rank) in &tiles {
                members[tile] = Member {
                    pattern,
                    first: first as u8,
                    lower_ranks: ((1_u32 << rank) - 1) as u8,
                    in_line: 1 << (first + rank),
                    weight: numbering::factorial(rank) as u32,
                };
                for &(other, its_rank) in &tiles {
                    gains[tile][other] = numbering::gain(rank, its_rank);
                }
            }
            first += tiles.len();
        }
        Self {
            tables,
            cells: board.cells(),
            symmetry,
            inverse,
            members,
            gains,
        }
    }

    pub(super) fn patterns(&self) -> usize {
        self.tables.len()
    }

    pub(super) fn has_table_above(&self, bytes: usize) -> bool {
        (self.tables.iter()).any(|table| table.distances.len() > bytes)
    }

    /// Finds each pattern's placement on `board`, in the first of `room`.
    #[inline(always)]
    pub(super) fn read<'r, W: Word>(
        &self,
        board: W,
        room: &'r mut [Placement; BOUND],
    ) -> &'r [Placement] {
        room[..=self.patterns()].fill(Placement::default());
        let mut seen = 0_u32;
        for (image, &cell) in self.inverse[..self.cells].iter().enumerate().rev() {
            let member = self.members[board.item(cell.into()) % BOUND];
            let later = ONES[usize::from((seen >> member.first) as u8 & member.lower_ranks)];
            let placement = &mut room[usize::from(member.pattern) % BOUND];
            placement.occupied |= 1 << image;
            placement.order += member.weight * u32::from(later);
            seen |= member.in_line;
        }
        let blank = self.symmetry[board.first_zero() % BOUND].into();
        for (placement, table) in room.iter_mut().zip(&self.tables) {
            *placement = table.look_up(*placement, blank);
        }
        &room[..self.patterns()]
    }

    /// The pattern that `slide` changes, if any, and its new placement. `board` and `placements`
    /// are those before the move.
    #[inline(always)]
    pub(super) fn after<W: Word>(
        &self,
        board: W,
        placements: &[Placement],
        slide: Slide,
    ) -> Option<(usize, Placement)> {
        let pattern = self.pattern_of(slide);
        let table = self.tables.get(pattern)?;
        let (after, blank) = self.moved(board, placements[pattern], slide);
        Some((pattern, table.look_up(after, blank)))
    }

    /// Starts to fetch the entries that are needed one move after `first`.
    #[inline(always)]
    pub(super) fn prefetch_beyond<W: Word>(
        &self,
        geometry: Board,
        board: W,
        placements: &[Placement],
        first: Slide,
    ) {
        let Some(&before) = placements.get(self.pattern_of(first)) else {
            return;
        };
        let (changed, _) = self.moved(board, before, first);
        let (child, to) = (board.slide(first.from, first.to), first.from);
        for from in super::board::members(geometry.beside(1 << to) & !(1 << first.to)) {
            let tile = child.item(from);
            let second = Slide { tile, from, to };
            let pattern = self.pattern_of(second);
            if let Some(table) = self.tables.get(pattern) {
                let is_changed = pattern == self.pattern_of(first);
                let before = select_unpredictable(is_changed, changed, placements[pattern]);
                let (after, blank) = self.moved(child, before, second);
                prefetch(&raw const table.distances[table.index(after, blank)]);
            }
        }
    }

    #[inline(always)]
    fn pattern_of(&self, slide: Slide) -> usize {
        self.members[slide.tile % BOUND].pattern.into()
    }

    /// A placement after `slide`, not yet looked up, and the blank's cell.
    #[inline(always)]
    fn moved<W: Word>(&self, board: W, before: Placement, slide: Slide) -> (Placement, usize) {
        let [from, to] =
            [slide.from, slide.to].map(|cell| usize::from(self.symmetry[cell % BOUND]));
        let gains = &self.gains[slide.tile % BOUND];
        let mut gain = 0_u32;
        for passed in from.min(to) + 1..from.max(to) {
            let tile = board.item(self.inverse[passed % BOUND].into());
            gain = gain.wrapping_add(gains[tile % BOUND]);
        }
        let gain = if from < to { gain } else { gain.wrapping_neg() };
        let after = Placement {
            occupied: before.occupied ^ 1 << from ^ 1 << to,
            order: before.order.wrapping_add(gain),
            distance: 0,
        };
        (after, from)
    }
}
