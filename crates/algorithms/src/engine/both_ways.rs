//! One value for each direction.

use std::ops::{Index, IndexMut};

use halfway_graphs::Direction;

/// A forward and a backward value, in this order, indexed by [`Direction`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BothWays<T>(pub [T; 2]);

impl<T> BothWays<T> {
    /// The value of each direction, forward first.
    #[inline(always)]
    pub fn from_fn(mut value: impl FnMut(Direction) -> T) -> Self {
        Self([value(Direction::Forward), value(Direction::Backward)])
    }
}

impl<T> Index<Direction> for BothWays<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, direction: Direction) -> &T {
        &self.0[direction.index()]
    }
}

impl<T> IndexMut<Direction> for BothWays<T> {
    #[inline(always)]
    fn index_mut(&mut self, direction: Direction) -> &mut T {
        &mut self.0[direction.index()]
    }
}
