//! A pattern database for TopSpin.

use std::sync::Arc;

use halfway_graphs::puzzle::{Packing, Word};
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Cost, Direction, Edge, Graph, LANES, Query, Vectors};

use super::table::{self, Abstraction};
use super::{PatternError, check_sizes};
use crate::cache::Key;
use crate::cell_sum::CellSum;
use crate::{BuildError, BuildOptions, Heuristic, HeuristicFacts, Preprocessing};

/// The moves that it takes to bring the first few disks into order, whatever becomes of the rest.
///
/// Renaming the disks by their positions in a target turns that target into the goal, so this one
/// table serves both directions of every query.
///
/// ```
/// use halfway_graphs::Direction;
/// use halfway_graphs::puzzle::Puzzle;
/// use halfway_graphs::topspin::TopSpin;
/// use halfway_heuristics::Heuristic;
/// use halfway_heuristics::pdb::TopSpinTables;
///
/// let puzzle = TopSpin::new(8, 4)?;
/// let tables = TopSpinTables::new(&puzzle, 4)?;
/// let query = puzzle.query(puzzle.parse_state("0 4 3 2 1 5 6 7")?);
/// assert_eq!(tables.heuristic(query).estimate(query.start, Direction::Forward), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TopSpinTables {
    layout: Layout,
    /// For each position, where each move takes the disk there, before the ring is turned.
    destinations: [[u8; LANES]; TopSpin::MAX_SIZE],
    distances: Arc<[u8]>,
    preprocessing: Preprocessing,
}

/// [`TopSpinTables`] for one query. It is consistent in each direction.
///
/// [`between`](Heuristic::between) follows the disks that come first in `to`. So it is consistent
/// in `from`, but can jump when `to` moves.
#[derive(Clone, Debug)]
pub struct TopSpinPdb {
    tables: TopSpinTables,
    indices: [CellSum<u64, u32>; 2],
    query: Query<u64>,
    vectors: Vectors,
}

/// Disk 0 is always at position 0. The positions of the pattern's other disks, less one, are the
/// digits of an index.
#[derive(Clone, Copy, Debug)]
struct Layout {
    size: usize,
    disks: usize,
}

impl Layout {
    #[inline]
    fn radix(self) -> usize {
        self.size - 1
    }

    /// Gives the index of a ring whose disks are renamed by their positions in `target`.
    fn index_towards(self, target: u64) -> CellSum<u64, u32> {
        let mut weights = [0; TopSpin::MAX_SIZE];
        for position in 1..self.disks {
            weights[target.item(position)] = self.radix().pow(position as u32 - 1);
        }
        CellSum::new(self.size, |position, disk| {
            position.saturating_sub(1) * weights[disk]
        })
    }
}

struct Pattern<'a> {
    puzzle: &'a TopSpin,
    layout: Layout,
    index: CellSum<u64, u32>,
}

impl Abstraction for Pattern<'_> {
    fn key(&self) -> Key {
        let shape = [self.layout.size, self.puzzle.turnstile(), self.layout.disks];
        Key::new("topspin").with(&shape.map(|size| size as u64))
    }

    fn entries(&self) -> usize {
        self.layout.radix().pow(self.layout.disks as u32 - 1)
    }

    #[inline(always)]
    fn neighbours(&self, index: usize, mut visit: impl FnMut(usize)) {
        let Layout { size, disks } = self.layout;
        // The last disk stands for all that are not in the pattern.
        let mut ring = [size as u8 - 1; TopSpin::MAX_SIZE];
        ring[0] = 0;
        for (disk, digit) in (1..disks as u8).zip(table::digits(index, self.layout.radix())) {
            ring[digit + 1] = disk;
        }
        let ring = u64::pack(&ring[..size]);
        self.puzzle.neighbours(ring, Direction::Forward, |edge| {
            visit(self.index.of(edge.to) as usize);
        });
    }
}

impl TopSpinTables {
    /// Builds the table for disks 0 to `disks` − 1. It takes (size − 1)^(disks − 1) bytes.
    ///
    /// # Errors
    /// Unless the pattern has from two disks to all, and its table is not too large.
    pub fn new(puzzle: &TopSpin, disks: usize) -> Result<Self, BuildError> {
        Self::build(puzzle, disks, &BuildOptions::default())
    }

    /// As [`new`](Self::new), with these `options`.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if the build is over the budget or cancelled.
    pub fn build(
        puzzle: &TopSpin,
        disks: usize,
        options: &BuildOptions<'_>,
    ) -> Result<Self, BuildError> {
        Self::check(puzzle, disks)?;
        let bytes = Self::bytes_to_build(puzzle, disks);
        let _held = options.budget.reserve("the pattern database", bytes)?;
        let size = puzzle.size();
        // Whatever the puzzle's goal, look-ups rename it to this.
        let goal = u64::pack(&(0..size as u8).collect::<Vec<_>>());
        let layout = Layout { size, disks };
        let pattern = Pattern {
            puzzle,
            layout,
            index: layout.index_towards(goal),
        };
        let target = pattern.index.of(goal) as usize;
        let (distances, preprocessing) =
            table::table(&pattern, target, &options.cache, &options.cancel)?;
        Ok(Self {
            layout,
            destinations: std::array::from_fn(|position| {
                std::array::from_fn(|first| destination(puzzle, position % size, first % size))
            }),
            distances,
            preprocessing,
        })
    }

    /// Checks `disks` without building anything.
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn check(puzzle: &TopSpin, disks: usize) -> Result<(), PatternError> {
        let size = puzzle.size();
        if !(2..=size).contains(&disks) {
            return Err(PatternError::DiskCount { found: disks, size });
        }
        check_sizes(size - 1, std::iter::once(disks - 1))
    }

    /// The most memory that the table takes while it is built, for `disks` that pass the
    /// [check](Self::check).
    fn bytes_to_build(puzzle: &TopSpin, disks: usize) -> u64 {
        let entries = (puzzle.size() as u64 - 1).saturating_pow(disks.saturating_sub(1) as u32);
        let states = (1..disks).map(|placed| puzzle.size().saturating_sub(placed) as u64);
        // Two layers, which can hold most of the states, are listed at four bytes a state.
        entries.saturating_add(states.fold(4, u64::saturating_mul))
    }

    /// What it took to make the table.
    pub fn preprocessing(&self) -> Preprocessing {
        self.preprocessing
    }

    /// The heuristic for `query`. It shares this table.
    pub fn heuristic(&self, query: Query<u64>) -> TopSpinPdb {
        let index = |direction| self.layout.index_towards(query.target(direction));
        TopSpinPdb {
            tables: self.clone(),
            indices: Direction::BOTH.map(index),
            query,
            vectors: Vectors::detect(),
        }
    }
}

/// Where the disk at `position` is after the move that reverses those from `first` on.
fn destination(puzzle: &TopSpin, position: usize, first: usize) -> u8 {
    let (size, last) = (puzzle.size(), puzzle.turnstile() - 1);
    let to_last = last.checked_sub((position + size - first) % size);
    to_last.map_or(position, |steps| (first + steps) % size) as u8
}

impl TopSpinPdb {
    /// The estimate after each move, with a lane for each.
    #[inline(always)]
    fn after_moves(&self, ring: u64, direction: Direction) -> [u8; LANES] {
        let TopSpinTables {
            layout,
            destinations,
            distances,
            ..
        } = &self.tables;
        let (target, size, mut indices) =
            (self.query.target(direction), layout.size as u8, [0; LANES]);
        for place in (1..layout.disks).rev() {
            let in_every_position = target.item(place) as u64 * (u64::MAX / 15);
            let moved = &destinations[(ring ^ in_every_position).first_zero() % LANES];
            for lane in 0..LANES {
                let digit = moved[lane].wrapping_sub(destinations[0][lane] + 1);
                let digit = digit.min(digit.wrapping_add(size));
                indices[lane] = indices[lane] * layout.radix() as u32 + u32::from(digit);
            }
        }
        let mut estimates = [0; LANES];
        for (estimate, index) in estimates.iter_mut().zip(indices) {
            *estimate = distances[index as usize];
        }
        estimates
    }
}

impl Heuristic<u64> for TopSpinPdb {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    }

    #[inline(always)]
    fn estimate(&self, ring: u64, direction: Direction) -> Cost {
        let index = self.indices[direction.index()].of(ring);
        self.tables.distances[index as usize].into()
    }

    #[inline(always)]
    fn around(&self, parent: u64, direction: Direction) -> impl Fn(Edge<u64>) -> Cost {
        let estimates = self.vectors.run(
            #[inline(always)]
            || self.after_moves(parent, direction),
        );
        #[inline(always)]
        move |edge| estimates[edge.action as usize % LANES].into()
    }

    #[inline]
    fn between(&self, from: u64, to: u64) -> Cost {
        let layout = self.tables.layout;
        let mut digits = [0; TopSpin::MAX_SIZE];
        for position in 1..layout.size {
            digits[from.item(position)] = position - 1;
        }
        let highest_first = (1..layout.disks).rev().map(|at| digits[to.item(at)]);
        let index = highest_first.fold(0, |index, digit| index * layout.radix() + digit);
        self.tables.distances[index].into()
    }
}

#[cfg(test)]
#[test]
fn every_vector_unit_agrees_with_the_plain_estimate() {
    use halfway_graphs::{Seed, puzzle::Puzzle};

    for (size, turnstile, disks) in [(3, 2, 3), (7, 6, 2), (9, 4, 5), (16, 5, 4)] {
        let puzzle = TopSpin::new(size, turnstile).unwrap();
        let tables = TopSpinTables::new(&puzzle, disks).unwrap();
        let mut heuristic = tables.heuristic(puzzle.random_query(Seed(1), 0));
        for (vectors, number) in [Vectors::detect(), Vectors::baseline()]
            .repeat(10)
            .into_iter()
            .zip(1..)
        {
            heuristic.vectors = vectors;
            let ring = puzzle.random_query(Seed(1), number).start;
            for direction in Direction::BOTH {
                let estimate = heuristic.around(ring, direction);
                puzzle.neighbours(ring, direction, |edge| {
                    assert_eq!(estimate(edge), heuristic.estimate(edge.to, direction));
                });
            }
        }
    }
}
