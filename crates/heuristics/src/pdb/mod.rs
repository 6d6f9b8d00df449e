//! Pattern databases: exact distances in a smaller puzzle, as estimates in the real one.
//!
//! Each puzzle says how to number its abstract states, and one breadth-first search fills the
//! tables of all. The `…Tables` types hold the tables towards a puzzle's goal, which serve every
//! instance, and hand out a heuristic for each query.

mod hanoi;
mod table;
mod tiles;
mod topspin;

pub use hanoi::{HanoiPdb, HanoiTables};
pub use tiles::{TilesPdb, TilesTables};
pub use topspin::{TopSpinPdb, TopSpinTables};

/// The most entries, of a byte each, in the tables of one direction.
pub const MAX_ENTRIES: u64 = 1 << 32;

/// Why patterns were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PatternError {
    /// There is no pattern, or one holds nothing.
    #[error("there must be at least one pattern, and none may be empty")]
    Empty,
    /// The groups of disks are not the whole tower.
    #[error("the split adds up to {found} disks, but the puzzle has {disks}")]
    WrongSum {
        /// The sum of the groups' sizes.
        found: usize,
        /// The puzzle's disks.
        disks: usize,
    },
    /// A pattern names the blank, or a tile beyond the last.
    #[error("there is no tile {tile}: they are numbered from 1 to {last}")]
    NoSuchTile {
        /// The number in the pattern.
        tile: usize,
        /// The highest tile.
        last: usize,
    },
    /// The patterns are not disjoint, so their sum would overestimate.
    #[error("tile {0} is listed twice")]
    TileTwice(usize),
    /// A TopSpin pattern has too few disks, or too many.
    #[error("the pattern must have from 2 to {size} disks, not {found}")]
    DiskCount {
        /// The pattern's disks.
        found: usize,
        /// The puzzle's disks.
        size: usize,
    },
    /// The tables would pass [`MAX_ENTRIES`].
    #[error("the tables would take more than {} GiB: use smaller patterns", MAX_ENTRIES >> 30)]
    TooLarge,
}

/// Checks tables of `radix` to the power of each of `digits` entries.
fn check_sizes(radix: usize, digits: impl Iterator<Item = usize>) -> Result<(), PatternError> {
    let entries = digits.map(|digits| (radix as u64).saturating_pow(digits.min(64) as u32));
    if entries.fold(0, u64::saturating_add) > MAX_ENTRIES {
        return Err(PatternError::TooLarge);
    }
    Ok(())
}
