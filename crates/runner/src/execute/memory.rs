//! The memory that is left for searches.

use std::sync::Arc;

use halfway_algorithms::{SharedMemory, limit_spare_memory, spare_memory};

use crate::host;

/// The memory for searches: the process's `budget`, less what the loaded data has taken.
pub(crate) fn search_memory(budget: u64) -> Arc<SharedMemory> {
    let data = host::resident_bytes().saturating_sub(spare_memory());
    let free = budget.saturating_sub(data).max(budget / 16);
    limit_spare_memory(free);
    Arc::new(SharedMemory::new(free))
}
