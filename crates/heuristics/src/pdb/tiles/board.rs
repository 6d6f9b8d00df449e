//! The geometry of a board: sets of cells, their regions, and the board's symmetries.

/// Above every cell and tile, and a power of two, so that look-ups need no bounds check.
pub(super) const BOUND: usize = 32;

/// A set of cells, with a bit for each.
pub(super) type Cells = u32;

/// Where a symmetry sends each cell.
pub(super) type Symmetry = [u8; BOUND];

/// The members of a set, lowest first.
#[inline(always)]
pub(super) fn members(mut set: Cells) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// How many members of a set lie below `cell`.
pub(super) fn members_below(set: Cells, cell: usize) -> usize {
    (set & ((1 << cell) - 1)).count_ones() as usize
}

/// A rectangle of cells, numbered row by row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Board {
    pub width: usize,
    pub height: usize,
    all: Cells,
    first_column: Cells,
}

impl Board {
    pub(super) fn new(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            all: (1 << (width * height)) - 1,
            first_column: (0..height).map(|row| 1 << (row * width)).sum(),
        }
    }

    pub(super) fn cells(self) -> usize {
        self.width * self.height
    }

    pub(super) fn free(self, occupied: Cells) -> Cells {
        self.all & !occupied
    }

    /// The cells that lie beside any of `set`.
    #[inline(always)]
    pub(super) fn beside(self, set: Cells) -> Cells {
        let along_rows = (set & !self.first_column) >> 1 | (set << 1) & !self.first_column;
        (along_rows | set >> self.width | set << self.width) & self.all
    }

    /// The free cells that the blank can reach from `cell` without moving an occupied one.
    pub(super) fn region(self, occupied: Cells, cell: usize) -> Cells {
        let mut region = 1 << cell;
        loop {
            let grown = region | self.beside(region) & !occupied;
            if grown == region {
                return region;
            }
            region = grown;
        }
    }

    /// The regions into which the free cells fall, in the order of their lowest cells.
    pub(super) fn regions(self, occupied: Cells) -> impl Iterator<Item = Cells> {
        let mut left = self.free(occupied);
        std::iter::from_fn(move || {
            let region = self.region(occupied, members(left).next()?);
            left &= !region;
            Some(region)
        })
    }

    /// Every set of `size` cells, in rising order.
    pub(super) fn sets(self, size: usize) -> impl Iterator<Item = Cells> {
        let next = |&set: &Cells| {
            let carried = set + (1 << set.trailing_zeros());
            Some(carried | (set ^ carried) >> 2 >> set.trailing_zeros())
        };
        std::iter::successors(Some((1 << size) - 1), next).take_while(move |&set| set <= self.all)
    }

    /// Whether an odd number of the cells are black on a chessboard. Every move changes this.
    pub(super) fn is_odd(self, set: Cells) -> bool {
        let colours = members(set).map(|cell| cell % self.width + cell / self.width);
        colours.sum::<usize>() % 2 == 1
    }

    /// The cells of a shortest way, along the row and then the column, without the first.
    pub(super) fn way(self, from: usize, to: usize) -> impl Iterator<Item = usize> {
        let step = move |&cell: &usize| {
            let along_row = cell % self.width != to % self.width;
            let (stride, rises) = if along_row {
                (1, cell % self.width < to % self.width)
            } else {
                (self.width, cell < to)
            };
            (cell != to).then(|| if rises { cell + stride } else { cell - stride })
        };
        std::iter::successors(Some(from), step).skip(1)
    }

    /// The identity, the mirrors in the two diagonals if the board is square, and then the rest.
    pub(super) fn symmetries(self) -> impl Iterator<Item = Symmetry> {
        // Whether to exchange rows and columns, to reverse the columns, and to reverse the rows.
        const STEPS: [[bool; 3]; 8] = [
            [false, false, false],
            [true, false, false],
            [true, true, true],
            [false, true, false],
            [false, false, true],
            [false, true, true],
            [true, true, false],
            [true, false, true],
        ];
        let Self { width, height, .. } = self;
        let possible = STEPS
            .into_iter()
            .filter(move |steps| !steps[0] || width == height);
        possible.map(move |[exchanges, reverses_x, reverses_y]| {
            let mut symmetry = Symmetry::default();
            for (cell, image) in symmetry[..width * height].iter_mut().enumerate() {
                let (x, y) = (cell % width, cell / width);
                let (x, y) = if exchanges { (y, x) } else { (x, y) };
                let x = if reverses_x { width - 1 - x } else { x };
                let y = if reverses_y { height - 1 - y } else { y };
                *image = (y * width + x) as u8;
            }
            symmetry
        })
    }

    /// The symmetries that send one cell to another.
    pub(super) fn symmetries_between(
        self,
        from: usize,
        to: usize,
    ) -> impl Iterator<Item = Symmetry> {
        self.symmetries()
            .filter(move |symmetry| usize::from(symmetry[from]) == to)
    }
}
