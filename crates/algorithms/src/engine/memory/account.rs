//! Accounting for a search's memory.
//!
//! Going over the limit is no error at the place of allocation, which is deep in an inner loop.
//! The account notes it, and the meter stops the search at its next step. Structures therefore grow
//! in small steps, or ask first.

use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

use rustc_hash::FxHashMap;

use crate::{Limit, Limits, SharedMemory};

/// The memory account of one search. Clones refer to the same account, from any thread.
#[derive(Clone, Debug)]
pub struct MemoryAccount(Arc<Account>);

#[derive(Debug)]
struct Account {
    limit: u64,
    shared: Option<Arc<SharedMemory>>,
    used: AtomicU64,
    peak: AtomicU64,
    /// 0, or the gravest limit that has been met.
    exceeded: AtomicU8,
}

const SHARED_MEMORY: u8 = 1;
const MEMORY: u8 = 2;

impl MemoryAccount {
    pub(crate) fn new(limits: &Limits) -> Self {
        let shared = limits.shared_memory.clone();
        let whole_budget = shared.as_ref().map_or(u64::MAX, |shared| shared.capacity());
        Self(Arc::new(Account {
            limit: limits.memory.unwrap_or(u64::MAX).min(whole_budget),
            shared,
            used: AtomicU64::new(0),
            peak: AtomicU64::new(0),
            exceeded: AtomicU8::new(0),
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

    #[inline(always)]
    pub(crate) fn check(&self) -> Result<(), Limit> {
        match self.0.exceeded.load(Relaxed) {
            0 => Ok(()),
            SHARED_MEMORY => Err(Limit::SharedMemory),
            _ => Err(Limit::Memory),
        }
    }
}

/// The bytes that one structure holds. Dropping it gives them back.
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

    /// Asks to hold `bytes`, before a large allocation.
    ///
    /// # Errors
    /// If that is too many. The charge stays as it was, and the search stops at its next step.
    pub fn request(&mut self, bytes: usize) -> Result<(), Limit> {
        let more = bytes.saturating_sub(self.bytes as usize);
        super::pages::make_way_for(more);
        self.request_pooled(bytes)?;
        super::pages::insist_on(more);
        Ok(())
    }

    /// As [`request`](Self::request), for memory that comes from the pool of spare pages.
    pub(crate) fn request_pooled(&mut self, bytes: usize) -> Result<(), Limit> {
        let before = self.bytes;
        self.move_to(bytes as u64);
        let verdict = self.account.check();
        match verdict {
            Ok(()) => self.note_peak(),
            Err(_) => self.move_to(before),
        }
        verdict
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
    #[inline]
    pub(crate) fn make_room_in_map<K: Eq + Hash, V>(
        &mut self,
        map: &mut FxHashMap<K, V>,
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
            account.exceeded.store(MEMORY, Relaxed);
        } else if !covered {
            account.exceeded.fetch_max(SHARED_MEMORY, Relaxed);
        }
    }

    fn note_peak(&self) {
        let account = &self.account.0;
        account.peak.fetch_max(account.used.load(Relaxed), Relaxed);
    }
}

impl Drop for MemoryCharge {
    fn drop(&mut self) {
        self.move_to(0);
    }
}
