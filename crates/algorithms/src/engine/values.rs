//! The three numbers from which every key and bound is made.

use halfway_graphs::Cost;

/// A node's cost so far and its two estimates. An estimate that the
/// [`Policy`](super::Policy::estimates) does not ask for is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Values {
    /// The cost at which its side reached it.
    pub g: Cost,
    /// The estimate towards that side's target.
    pub h: Cost,
    /// The estimate back to that side's origin. It is at most `g`.
    pub h_opposite: Cost,
}

impl Values {
    /// g + h.
    #[inline(always)]
    pub const fn f(self) -> Cost {
        self.g + self.h
    }

    /// g − h_opposite: the error of the opposite estimate at this node.
    #[inline(always)]
    pub const fn d(self) -> Cost {
        self.g - self.h_opposite
    }
}
