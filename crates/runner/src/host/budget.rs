//! The budget of the whole process.
//!
//! What is about to be allocated is reserved, by estimate. What has stayed is measured: each phase
//! of the work starts with a new [`MemoryBudget`], from which the resident memory is taken first.

use halfway_algorithms::SpareMemory;
use halfway_graphs::{MemoryBudget, OverBudget};

use super::process::{release_freed_memory, resident_bytes};

/// So much is always free, so that small things run under a budget that the program itself fills.
const MOST_GRACE_BYTES: u64 = 8 << 20;

/// A budget of `total` bytes, of which those that the process holds now are taken.
pub(crate) fn budget_from_now(total: u64) -> MemoryBudget {
    let spare = SpareMemory::default();
    let budget = spare.budget(total);
    let held = resident_bytes().saturating_sub(spare.bytes());
    budget.take(held.min(total - (total / 16).min(MOST_GRACE_BYTES)));
    spare.shrink_to(budget.available());
    budget
}

/// Refuses `bytes` that do not fit in `total` now, for work that has nothing running beside it.
pub(crate) fn check_room(total: u64, what: &'static str, bytes: u64) -> Result<(), OverBudget> {
    if bytes > MOST_GRACE_BYTES {
        drop(budget_from_now(total).reserve(what, bytes)?);
    }
    Ok(())
}

/// Keeps what other threads have freed from staying resident beside `bytes` that are to come.
pub(crate) fn clear_room_for(bytes: u64) {
    if bytes > MOST_GRACE_BYTES {
        release_freed_memory();
    }
}
