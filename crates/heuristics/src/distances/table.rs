//! Tables of distances: 32 bits an entry where all of them fit, and else 64.

use std::io;
use std::ops::{Add, Neg, Shr, Sub};

use bytemuck::Pod;
use halfway_graphs::{CancelToken, Cost, INFINITE, Reservation};

use crate::BuildError;
use crate::cache::{Reader, Tables};

/// A distance in a table. It is signed because vector units subtract and compare those best.
pub(crate) trait Entry:
    Pod
    + Ord
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Shr<u32, Output = Self>
{
    const ZERO: Self;
    /// Every finite distance is below this.
    const LIMIT: Self;
    /// Stands for no path. It is twice the limit, so it stays above the limit when a distance is
    /// taken from it; and half the limit can still be added to it.
    const UNREACHED: Self;

    /// `None` if `cost` is finite and too large.
    fn from_cost(cost: Cost) -> Option<Self>;

    /// `INFINITE` from the limit on. It must not be negative.
    fn to_cost(self) -> Cost;
}

macro_rules! entry {
    ($($integer:ty),*) => {$(
        impl Entry for $integer {
            const ZERO: Self = 0;
            const LIMIT: Self = 3 << (Self::BITS - 4);
            const UNREACHED: Self = 2 * Self::LIMIT;

            #[inline(always)]
            fn from_cost(cost: Cost) -> Option<Self> {
                match cost {
                    INFINITE => Some(Self::UNREACHED),
                    _ => (cost < Self::LIMIT as Cost).then_some(cost as Self),
                }
            }

            #[inline(always)]
            fn to_cost(self) -> Cost {
                if self < Self::LIMIT { self as Cost } else { INFINITE }
            }
        }
    )*};
}
entry!(i32, i64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Table {
    Narrow(Vec<i32>),
    Wide(Vec<i64>),
}

impl Table {
    /// Fills a narrow table, or a wide one if that gives up because a distance does not fit.
    /// `held` must cover the narrow one. Both also give up when they are cancelled.
    pub(crate) fn fill(
        entries: usize,
        cancel: &CancelToken,
        held: &mut Reservation,
        narrow: impl FnOnce(&mut [i32]) -> Option<()>,
        wide: impl FnOnce(&mut [i64]) -> Option<()>,
    ) -> Result<Self, BuildError> {
        let mut table = vec![0; entries];
        if narrow(&mut table).is_some() {
            return Ok(Self::Narrow(table));
        }
        drop(table);
        cancel.check()?;
        held.resize(held.bytes() + 4 * entries as u64)?;
        let mut table = vec![0; entries];
        let filled = wide(&mut table);
        cancel.check()?;
        filled.expect("no path costs more than MAX_PATH_COST");
        Ok(Self::Wide(table))
    }
}

/// Two arrays, of which one is empty.
impl Tables for Table {
    fn arrays(&self) -> Vec<&[u8]> {
        match self {
            Self::Narrow(entries) => vec![bytemuck::cast_slice(entries), &[]],
            Self::Wide(entries) => vec![&[], bytemuck::cast_slice(entries)],
        }
    }

    fn read(file: &mut Reader) -> io::Result<Self> {
        let (narrow, wide) = (file.array()?, file.array()?);
        Ok(if wide.is_empty() {
            Self::Narrow(narrow)
        } else {
            Self::Wide(wide)
        })
    }
}
