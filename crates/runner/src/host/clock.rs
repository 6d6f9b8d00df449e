//! The processor time that a piece of work takes.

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
    use rustix::time::{ClockId, clock_gettime};
    let clock = match threads {
        0 | 1 => ClockId::ThreadCPUTime,
        _ => ClockId::ProcessCPUTime,
    };
    clock_gettime(clock).try_into().ok()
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
