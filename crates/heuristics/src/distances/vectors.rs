//! Running a loop on the widest vector unit that the machine turns out to have.

#![allow(
    unsafe_code,
    reason = "a function compiled for AVX2 needs a machine that has it"
)]

/// The vector instructions to use. The portable ones are SSE2 on x86-64 and NEON on ARM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Vectors {
    has_avx2: bool,
}

impl Vectors {
    pub(crate) const PORTABLE: Self = Self { has_avx2: false };

    pub(crate) fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            return Self { has_avx2: true };
        }
        Self::PORTABLE
    }

    /// Calls `kernel`, which is compiled once for each kind if it is `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn run<T>(self, kernel: impl FnOnce() -> T) -> T {
        if self.has_avx2 {
            #[cfg(target_arch = "x86_64")]
            // SAFETY: only `detect` sets the flag, after asking the machine.
            return unsafe { with_avx2(kernel) };
        }
        kernel()
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}
