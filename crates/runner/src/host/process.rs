//! This process: the memory that it holds, and what `ulimit` allows it.
#![cfg_attr(
    unix,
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

/// The stack of each of so many threads, which must not use up a limited address space.
pub(super) fn stack_bytes(threads: usize) -> usize {
    let share = address_space_limit().map_or(u64::MAX, |limit| limit / 16 / threads as u64);
    share.clamp(LEAST_STACK_BYTES, ROOMY_STACK_BYTES) as usize
}

/// Keeps glibc from mapping 64 MiB of a limited address space for every thread that starts later.
pub(crate) fn limit_allocator_arenas() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if let Some(limit) = address_space_limit() {
        // SAFETY: it only sets a number, under the allocator's own lock.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1 + (limit >> 30).min(1024) as i32) };
    }
}

/// The lower of `ulimit -v` and `ulimit -d`.
#[cfg(target_os = "linux")]
fn address_space_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    let limits = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
    limits.into_iter().flatten().min()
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

/// Has a write beyond `ulimit -f` fail with an error, where it would end the process without a word.
pub(crate) fn survive_file_size_limit() {
    #[cfg(unix)]
    {
        // Unlike an ignored signal, a handled one is not passed on to outside programs.
        extern "C" fn do_nothing(_: libc::c_int) {}
        // SAFETY: the handler does nothing.
        unsafe { libc::signal(libc::SIGXFSZ, do_nothing as *const () as libc::sighandler_t) };
    }
}
