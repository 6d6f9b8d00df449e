//! Pattern databases: exact distances in a smaller puzzle, as estimates in the real one.
//!
//! The `…Tables` types hold the tables towards a puzzle's goal, which serve every instance, and
//! hand out a heuristic for each query. Hanoi and TopSpin say how to number their abstract states,
//! and one breadth-first search fills their tables. Tiles have a faster one of their own.
//! [`PatternDatabase`] is for an abstraction of any other domain.

mod general;
mod hanoi;
mod table;
mod tiles;
mod topspin;

pub use general::{PatternDatabase, PatternHeuristic};
pub use hanoi::{HanoiPdb, HanoiTables};
pub use tiles::{Blank, TilesOptions, TilesPdb, TilesTables};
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
    /// A tile pattern is too long to build, although its table would fit.
    #[error("a pattern can hold at most {most} tiles")]
    TooManyTiles {
        /// The limit.
        most: usize,
    },
    /// The board is too large for tile tables.
    #[error("pattern databases are for boards of up to {most} cells")]
    TooManyCells {
        /// The limit.
        most: usize,
    },
    /// Reflection was asked for, but no mirror image of the board has the same goal.
    #[error(
        "reflection needs a mirror that leaves the goal's blank in place: \
         a square board with that blank on a diagonal, or a blank in the middle row or column"
    )]
    NoMirror,
}

/// Checks tables of `radix` to the power of each of `digits` entries.
fn check_sizes(radix: usize, digits: impl Iterator<Item = usize>) -> Result<(), PatternError> {
    let entries = digits.map(|digits| (radix as u64).saturating_pow(digits.min(64) as u32));
    if entries.fold(0, u64::saturating_add) > MAX_ENTRIES {
        return Err(PatternError::TooLarge);
    }
    Ok(())
}
