//! Accounting for a search's memory.
//!
//! Going over the limit is no error at the place of allocation, which is deep in an inner loop.
//! The account notes it, and the meter stops the search at its next step. Structures therefore grow
//! in small steps, or ask first.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use halfway_graphs::MemoryBudget;

use super::SpareMemory;
use crate::engine::StopSignal;
use crate::{Limit, Limits};

/// The memory account of one search. Clones refer to the same account, from any thread.
#[derive(Clone, Debug)]
pub struct MemoryAccount(Arc<Account>);

#[derive(Debug)]
struct Account {
    limit: u64,
    shared: Option<MemoryBudget>,
    spare: SpareMemory,
    used: AtomicU64,
    peak: AtomicU64,
    stop: StopSignal,
}

impl MemoryAccount {
    pub(crate) fn new(limits: &Limits, stop: StopSignal) -> Self {
        let shared = limits.budget.clone();
        let whole_budget = shared.as_ref().map_or(u64::MAX, MemoryBudget::capacity);
        Self(Arc::new(Account {
            limit: limits.memory.unwrap_or(u64::MAX).min(whole_budget),
            shared,
            used: AtomicU64::new(0),
            peak: AtomicU64::new(0),
            spare: limits.spare.clone(),
            stop,
        }))
    }

    /// An entry of zero bytes, for one structure to keep up to date.
    pub fn charge(&self) -> MemoryCharge {
        MemoryCharge {
            account: self.clone(),
            bytes: 0,
        }
    }

    pub(crate) fn peak(&self) -> u64 {
        self.0.peak.load(Relaxed)
    }

    pub(crate) fn budget(&self) -> Option<&MemoryBudget> {
        self.0.shared.as_ref()
    }

    pub(crate) fn spare(&self) -> &SpareMemory {
        &self.0.spare
    }

    #[inline(always)]
    pub(crate) fn stop(&self) -> &StopSignal {
        &self.0.stop
    }

    #[cfg(test)]
    pub(crate) fn limited_to(memory: Option<u64>) -> Self {
        let limits = Limits {
            memory,
            ..Limits::default()
        };
        Self::new(&limits, StopSignal::new(None, &limits.cancel))
    }
}

/// The bytes that one structure holds. Dropping it gives them back.
///
/// A search gives one to each collection of its own, so that its memory limit and its `peak_bytes`
/// cover that too.
///
/// ```
/// use halfway_algorithms::engine::Meter;
/// use halfway_algorithms::{Guarantee, Limit, Limits, Status};
///
/// let mut limits = Limits::default();
/// limits.memory = Some(1 << 20);
/// let outcome = Meter::<u32>::run(&limits, None, Guarantee::NONE, |meter| {
///     let (mut own, mut charge) = (std::collections::HashMap::new(), meter.account().charge());
///     for state in 0..1_000_000 {
///         charge.make_room_in_map(&mut own)?;
///         own.insert(state, 0.5);
///     }
///     Ok(None)
/// });
/// assert_eq!(outcome.status, Status::Stopped(Limit::Memory));
/// ```
#[derive(Debug)]
pub struct MemoryCharge {
    account: MemoryAccount,
    bytes: u64,
}

impl MemoryCharge {
    /// Records that the structure now holds `bytes`. If that is too many, the search stops at its
    /// next step.
    #[inline]
    pub fn set(&mut self, bytes: usize) {
        if bytes as u64 != self.bytes {
            self.move_to(bytes as u64);
            self.note_peak();
        }
    }

    /// Records that the structure holds `bytes` more.
    pub fn add(&mut self, bytes: usize) {
        self.set(self.bytes as usize + bytes);
    }

    /// Asks to hold `bytes`, before a large allocation.
    ///
    /// # Errors
    /// If that is too many. The charge stays as it was, and the search stops at its next step.
    pub fn request(&mut self, bytes: usize) -> Result<(), Limit> {
        let more = bytes.saturating_sub(self.bytes as usize);
        self.account.spare().make_way_for(more);
        self.request_pooled(bytes)?;
        self.account.spare().require(more);
        Ok(())
    }

    /// As [`request`](Self::request), for memory that comes from the pool of spare pages.
    pub(crate) fn request_pooled(&mut self, bytes: usize) -> Result<(), Limit> {
        let before = self.bytes;
        self.move_to(bytes as u64);
        let granted = self.account.stop().check();
        match granted {
            Ok(()) => self.note_peak(),
            Err(_) => self.move_to(before),
        }
        granted
    }

    pub(crate) fn account(&self) -> &MemoryAccount {
        &self.account
    }

    /// How many more bytes the search could have now.
    pub(crate) fn room(&self) -> usize {
        let account = &self.account.0;
        let own = account.limit.saturating_sub(account.used.load(Relaxed));
        let room = (account.shared.as_ref()).map_or(own, |shared| own.min(shared.available()));
        usize::try_from(room).unwrap_or(usize::MAX)
    }

    /// Makes room for one more item in `items`, which this charge alone accounts for.
    ///
    /// # Errors
    /// If the room is not to be had.
    #[inline]
    pub fn make_room<T>(&mut self, items: &mut Vec<T>) -> Result<(), Limit> {
        if items.len() == items.capacity() {
            let more = (items.len() / 4).max(64);
            self.request((items.len() + more) * size_of::<T>())?;
            items.reserve_exact(more);
        }
        Ok(())
    }

    /// Makes room for one more entry in `map`, which this charge alone accounts for.
    ///
    /// # Errors
    /// If the room is not to be had.
    #[inline]
    pub fn make_room_in_map<K: Eq + Hash, V>(
        &mut self,
        map: &mut HashMap<K, V, impl BuildHasher>,
    ) -> Result<(), Limit> {
        if map.len() == map.capacity() {
            // A map fills seven eighths of its slots, doubles, and meanwhile holds both tables.
            let slots = (map.len() / 7 * 8).max(8);
            let bytes = slots * (size_of::<(K, V)>() + 1);
            self.request(3 * bytes)?;
            map.reserve(slots - map.len());
            self.set(2 * bytes);
        }
        Ok(())
    }

    #[cold]
    fn move_to(&mut self, bytes: u64) {
        let account = &self.account.0;
        let change = bytes.wrapping_sub(self.bytes);
        let used = account.used.fetch_add(change, Relaxed).wrapping_add(change);
        let mut covered = true;
        if let Some(shared) = &account.shared {
            match bytes.checked_sub(self.bytes) {
                Some(more) => covered = more == 0 || shared.take(more),
                None => shared.give_back(self.bytes - bytes),
            }
        }
        self.bytes = bytes;
        if used > account.limit {
            account.stop.raise(Limit::Memory);
        } else if !covered {
            account.stop.raise(Limit::SharedMemory);
        }
    }

    fn note_peak(&self) {
        let account = &self.account.0;
        account.peak.fetch_max(account.used.load(Relaxed), Relaxed);
    }
}

impl Drop for MemoryCharge {
    fn drop(&mut self) {
        if self.bytes > 0 {
            self.move_to(0);
        }
    }
}
