//! Running a loop on the widest vector unit that the machine turns out to have.

use fearless_simd::{Level, dispatch};

/// The vector instructions to use: SSE, AVX2 or AVX-512 on x86, and NEON on ARM.
#[derive(Clone, Copy, Debug)]
pub struct Vectors(Level);

impl Vectors {
    /// The best that this machine has.
    #[inline]
    pub fn detect() -> Self {
        Self(Level::new())
    }

    /// Those that every machine of this kind has. Tests compare the others with them.
    pub const fn baseline() -> Self {
        Self(Level::baseline())
    }

    /// The same, for [`fearless_simd::dispatch`].
    #[inline(always)]
    pub const fn level(self) -> Level {
        self.0
    }

    /// Calls `kernel`, which is compiled once for each kind if it is `#[inline(always)]`.
    #[inline(always)]
    pub fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        dispatch!(self.0, _simd => kernel())
    }
}
