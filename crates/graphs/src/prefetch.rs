//! Fetching memory ahead of its use: all the crate's `unsafe` code.
#![expect(unsafe_code, reason = "the prefetch instructions have no safe form")]

/// Asks the processor to fetch `address` into its cache, without waiting for it. Any address will
/// do, valid or not.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch has no effect that a program can see.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.addr() as *const i8);
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch has no effect that a program can see.
    unsafe {
        std::arch::asm!(
            "prfm pldl1keep, [{0}]",
            in(reg) address.addr(),
            options(nostack, readonly, preserves_flags),
        );
    }
    let _ = address;
}
