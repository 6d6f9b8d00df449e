//! The processor time that a piece of work takes.
#![cfg_attr(
    unix,
    expect(unsafe_code, reason = "a call of the C library, on plain numbers")
)]

use std::time::Duration;

/// Does `work`, and returns its processor time too where the system tells it.
///
/// Work on one thread is timed by that thread's clock, since other runs may be going on beside it.
/// Work on more `threads` is timed by the clock of the whole process, and so must run alone.
pub(crate) fn with_processor_time<T>(
    threads: usize,
    work: impl FnOnce() -> T,
) -> (T, Option<Duration>) {
    let before = processor_time(threads);
    let result = work();
    let spent = || processor_time(threads)?.checked_sub(before?);
    (result, spent())
}

#[cfg(unix)]
fn processor_time(threads: usize) -> Option<Duration> {
    let clock = match threads {
        0 | 1 => libc::CLOCK_THREAD_CPUTIME_ID,
        _ => libc::CLOCK_PROCESS_CPUTIME_ID,
    };
    // SAFETY: zeros are a valid `timespec`, and the call writes to nothing else.
    let (status, time) = unsafe {
        let mut time: libc::timespec = std::mem::zeroed();
        (libc::clock_gettime(clock, &raw mut time), time)
    };
    (status == 0).then(|| Duration::new(time.tv_sec as u64, time.tv_nsec as u32))
}

#[cfg(not(unix))]
fn processor_time(_threads: usize) -> Option<Duration> {
    None
}

#[cfg(all(test, unix))]
#[test]
fn helpers_count_only_for_work_that_declares_them() {
    const BUSY: Duration = Duration::from_millis(50);
    let spin = || while processor_time(1) < Some(BUSY) {};
    let wait_for_a_helper = || std::thread::spawn(spin).join().unwrap();
    assert!(with_processor_time(1, wait_for_a_helper).1.unwrap() < BUSY);
    assert!(with_processor_time(2, wait_for_a_helper).1.unwrap() >= BUSY);
}
