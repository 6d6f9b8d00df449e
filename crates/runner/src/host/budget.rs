//! The memory budget of a harness.
//!
//! What is about to be allocated is reserved, by estimate. In a process of its own, a harness also
//! measures what has stayed: each phase of the work starts with a new [`MemoryBudget`], from which
//! the resident memory is taken first. In a caller's process it has only its reservations.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

use halfway_algorithms::SpareMemory;
use halfway_graphs::{MemoryBudget, OverBudget, Reservation};

use super::process::{release_freed_memory, resident_bytes};

/// So much is always free, so that small things run under a budget that the program itself fills.
const MOST_GRACE_BYTES: u64 = 8 << 20;

/// Clones are the same budget.
#[derive(Clone)]
pub(crate) struct Memory {
    pub(crate) total: u64,
    /// The pages that finished searches have left for later ones.
    pub(crate) spare: SpareMemory,
    /// All reservations, unless the process is measured.
    reserved: Option<MemoryBudget>,
    /// How many calls of the harness have begun, and how many have ended.
    calls: Arc<[AtomicU64; 2]>,
    /// How many had ended when this one began.
    ended_before: u64,
}

impl Memory {
    /// A budget for all that the process holds.
    pub(crate) fn of_process(total: u64) -> Self {
        Self {
            total,
            spare: SpareMemory::new(total),
            reserved: None,
            calls: Arc::default(),
            ended_before: 0,
        }
    }

    /// A budget for what one harness allocates.
    pub(crate) fn of_harness(total: u64) -> Self {
        let mut memory = Self::of_process(total);
        memory.reserved = Some(memory.spare.budget(total));
        memory
    }

    /// Lends the budget to one call of the harness.
    pub(crate) fn for_call<T>(&self, call: impl FnOnce(Self) -> T) -> T {
        struct CountOnDrop<'a>(&'a AtomicU64);
        impl Drop for CountOnDrop<'_> {
            fn drop(&mut self) {
                self.0.fetch_add(1, SeqCst);
            }
        }
        let [begun, ended] = &*self.calls;
        let ended_before = ended.load(SeqCst);
        begun.fetch_add(1, SeqCst);
        let _ended = CountOnDrop(ended);
        call(Self {
            ended_before,
            ..self.clone()
        })
    }

    /// Whether another call has used the budget at any time during this one.
    pub(crate) fn is_shared(&self) -> bool {
        self.calls[0].load(SeqCst) - self.ended_before > 1
    }

    /// The budget, less what is held now.
    pub(crate) fn budget(&self) -> MemoryBudget {
        if let Some(reserved) = &self.reserved {
            return reserved.clone();
        }
        let (budget, total) = (self.spare.budget(self.total), self.total);
        let held = resident_bytes().saturating_sub(self.spare.bytes());
        budget.take(held.min(total - (total / 16).min(MOST_GRACE_BYTES)));
        self.spare.shrink_to(budget.available());
        budget
    }

    /// Lets `load` reserve what it needs. Where what stays cannot be measured, the most that it
    /// held at once is reserved afterwards.
    pub(crate) fn load<T, E: From<OverBudget>>(
        &self,
        load: impl FnOnce(&MemoryBudget) -> Result<T, E>,
    ) -> Result<(T, Option<Reservation>), E> {
        let Some(reserved) = &self.reserved else {
            return Ok((load(&self.budget())?, None));
        };
        let (room, spare) = (reserved.available(), self.spare.clone());
        let least = Arc::new(AtomicU64::new(room));
        let lowered = Arc::clone(&least);
        let loaded = load(&MemoryBudget::with_listener(room, move |available| {
            lowered.fetch_min(available, SeqCst);
            spare.shrink_to(available);
        }))?;
        let held = reserved.reserve("the graph", room - least.load(SeqCst))?;
        Ok((loaded, Some(held)))
    }

    /// Refuses `bytes` that do not fit now, for work that has nothing running beside it.
    pub(crate) fn check_room(&self, what: &'static str, bytes: u64) -> Result<(), OverBudget> {
        if bytes > MOST_GRACE_BYTES {
            drop(self.budget().reserve(what, bytes)?);
        }
        Ok(())
    }

    /// Gives the system all the memory that is kept for later searches.
    pub(crate) fn release_spare(&self) {
        self.spare.release();
        release_freed_memory();
    }
}

/// Keeps what other threads have freed from staying resident beside `bytes` that are to come.
pub(crate) fn clear_room_for(bytes: u64) {
    if bytes > MOST_GRACE_BYTES {
        release_freed_memory();
    }
}
