//! The robot's states.

use super::motion::{HEADINGS, SPEEDS};

/// The pairs of a heading and a speed.
pub(super) const MOTIONS: usize = HEADINGS * SPEEDS;

/// A state of a [`Robot`](super::Robot): a cell, a heading and a speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Pose(pub(super) u32);

impl Pose {
    pub(super) const fn new(cell: usize, heading: usize, speed: usize) -> Self {
        // Nearly all that a search touches is slow, so speed comes before heading.
        Self((cell * MOTIONS + speed * HEADINGS + heading) as u32)
    }

    /// The number of its cell among the free ones, row by row.
    #[inline(always)]
    pub const fn cell(self) -> usize {
        self.0 as usize / MOTIONS
    }

    /// Below [`HEADINGS`]: 0 is along a row, towards higher x, and 8 towards higher y.
    #[inline(always)]
    pub const fn heading(self) -> usize {
        self.0 as usize % HEADINGS
    }

    /// Below [`SPEEDS`].
    #[inline(always)]
    pub const fn speed(self) -> usize {
        self.0 as usize / HEADINGS % SPEEDS
    }
}
