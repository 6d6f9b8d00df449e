//! This process's own memory: what it holds, and what `ulimit` allows it.
#![cfg_attr(
    target_os = "linux",
    expect(unsafe_code, reason = "calls of the C library, on plain numbers")
)]

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// Enough for a user's search that recurses. Only the part that is used takes memory.
const ROOMY_STACK_BYTES: u64 = 256 << 20;
const LEAST_STACK_BYTES: u64 = 2 << 20;

/// The memory that this process holds now, or 0 where that is unknown.
pub(super) fn resident_bytes() -> u64 {
    release_freed_memory();
    resident_and_mapped().map_or(0, |[resident, _]| resident)
}

fn resident_and_mapped() -> Option<[u64; 2]> {
    let (id, mut system) = (sysinfo::get_current_pid().ok()?, System::new());
    let memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), false, memory);
    let process = system.process(id)?;
    Some([process.memory(), process.virtual_memory()])
}

/// The largest budget that fits in the address space, if that is limited. Call it once the threads
/// have started. More is mapped than is ever touched, so a fifth is left over.
pub(crate) fn address_space_budget() -> Option<u64> {
    let limit = address_space_limit()?;
    let [resident, mapped] = resident_and_mapped().unwrap_or_default();
    Some(resident + limit.saturating_sub(mapped) / 5 * 4)
}

/// Keeps `threads` threads from taking a limited address space for themselves, before they start.
/// Returns the size of each one's stack.
pub(crate) fn share_address_space(threads: usize) -> usize {
    let Some(limit) = address_space_limit() else {
        return ROOMY_STACK_BYTES as usize;
    };
    // glibc would map an arena of 64 MiB for every thread.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only sets a number, under the allocator's own lock.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1 + (limit >> 30).min(1024) as i32);
    }
    let share = limit / 16 / threads as u64;
    share.clamp(LEAST_STACK_BYTES, ROOMY_STACK_BYTES) as usize
}

/// The lower of `ulimit -v` and `ulimit -d`.
#[cfg(target_os = "linux")]
fn address_space_limit() -> Option<u64> {
    let limit = |resource| {
        let mut limit = libc::rlimit64 {
            rlim_cur: 0,
            rlim_max: 0,
        };
        // SAFETY: it writes to `limit` alone.
        let is_known = unsafe { libc::getrlimit64(resource, &raw mut limit) } == 0;
        (is_known && limit.rlim_cur != u64::MAX).then_some(limit.rlim_cur)
    };
    let limits = [libc::RLIMIT_AS, libc::RLIMIT_DATA];
    limits.into_iter().filter_map(limit).min()
}

/// Other systems have no such limit, or do not enforce it.
#[cfg(not(target_os = "linux"))]
fn address_space_limit() -> Option<u64> {
    None
}

/// Gives the system what the allocator has kept of freed memory, such as a builder's many lists.
pub(super) fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it touches only memory that is free.
    unsafe {
        libc::malloc_trim(0);
    }
}
