//! Asking for memory before it is allocated.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The memory that graphs, tables, their builders and searches share. Clones are the same budget,
/// and the default has no limit.
///
/// Whatever can pass a few megabytes is reserved here first, so that what cannot fit is refused
/// before it has taken anything.
///
/// ```
/// use halfway_graphs::MemoryBudget;
///
/// let budget = MemoryBudget::new(100 << 20);
/// let table = budget.reserve("the table", 60 << 20)?;
/// let refusal = budget.reserve("a second table", 60 << 20).unwrap_err();
/// assert_eq!(
///     refusal.to_string(),
///     "a second table would need 60 MiB, but 40 MiB of the memory budget of 100 MiB are free"
/// );
/// drop(table);
/// assert_eq!(budget.available(), 100 << 20);
/// # Ok::<(), halfway_graphs::OverBudget>(())
/// ```
#[derive(Clone, Debug)]
pub struct MemoryBudget {
    pool: Arc<Pool>,
    /// Less than the pool's, in a remainder.
    capacity: u64,
}

struct Pool {
    capacity: u64,
    used: AtomicU64,
    listener: Box<dyn Fn(u64) + Send + Sync + RefUnwindSafe + UnwindSafe>,
}

impl fmt::Debug for Pool {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?} of {} bytes", self.used, self.capacity)
    }
}

impl Default for MemoryBudget {
    fn default() -> Self {
        Self::new(u64::MAX)
    }
}

impl MemoryBudget {
    /// A budget of `bytes`.
    pub fn new(bytes: u64) -> Self {
        Self::with_listener(bytes, |_| {})
    }

    /// A budget of `bytes` that tells `listener` what is still available whenever a reservation has
    /// grown, so that caches can make way before the allocation.
    pub fn with_listener(
        bytes: u64,
        listener: impl Fn(u64) + Send + Sync + RefUnwindSafe + UnwindSafe + 'static,
    ) -> Self {
        let pool = Arc::new(Pool {
            listener: Box::new(listener),
            capacity: bytes,
            used: AtomicU64::new(0),
        });
        Self {
            pool,
            capacity: bytes,
        }
    }

    /// The same budget, whose capacity is what is available now. It is for searches: one that passes
    /// this capacity could not finish even if it ran alone.
    #[must_use]
    pub fn remainder(&self) -> Self {
        Self {
            pool: Arc::clone(&self.pool),
            capacity: self.available(),
        }
    }

    /// The size of the budget.
    pub fn capacity(&self) -> u64 {
        self.capacity
    }

    /// The bytes that nobody holds now.
    pub fn available(&self) -> u64 {
        self.pool
            .capacity
            .saturating_sub(self.pool.used.load(Relaxed))
    }

    /// Holds `bytes` until the reservation is dropped. `what` names them in a refusal.
    ///
    /// # Errors
    /// If fewer are available.
    pub fn reserve(&self, what: &'static str, bytes: u64) -> Result<Reservation, OverBudget> {
        let mut reservation = Reservation {
            budget: self.clone(),
            what,
            bytes: 0,
        };
        reservation.resize(bytes)?;
        Ok(reservation)
    }

    /// Counts `bytes` that are allocated already, and says whether the budget covered them. It is
    /// for a search, which looks at its limits only between steps.
    #[doc(hidden)]
    pub fn take(&self, bytes: u64) -> bool {
        self.pool
            .used
            .fetch_add(bytes, Relaxed)
            .saturating_add(bytes)
            <= self.pool.capacity
    }

    /// Undoes [`take`](Self::take).
    #[doc(hidden)]
    pub fn give_back(&self, bytes: u64) {
        self.pool.used.fetch_sub(bytes, Relaxed);
    }
}

/// A part of a [`MemoryBudget`]. Keep it for as long as the memory that it stands for.
#[derive(Debug)]
#[must_use = "dropping a reservation gives its bytes back"]
pub struct Reservation {
    budget: MemoryBudget,
    what: &'static str,
    bytes: u64,
}

impl Reservation {
    /// How much it holds.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Holds `bytes` from now on, for something that grows or shrinks.
    ///
    /// # Errors
    /// If the growth is not available. The reservation then stays as it was.
    pub fn resize(&mut self, bytes: u64) -> Result<(), OverBudget> {
        let Pool {
            capacity,
            used,
            listener,
        } = &*self.budget.pool;
        let resized = |used: u64| {
            let total = (used - self.bytes).checked_add(bytes)?;
            (bytes <= self.bytes || total <= *capacity).then_some(total)
        };
        used.fetch_update(Relaxed, Relaxed, resized)
            .map_err(|used| OverBudget {
                what: self.what,
                needed: bytes,
                held_by_others: used - self.bytes,
                capacity: *capacity,
            })?;
        if std::mem::replace(&mut self.bytes, bytes) < bytes {
            listener(self.budget.available());
        }
        Ok(())
    }

    /// Leaves the bytes taken for as long as the budget lives.
    pub fn keep(mut self) {
        self.bytes = 0;
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.budget.give_back(self.bytes);
    }
}

/// What a [`MemoryBudget`] has refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OverBudget {
    /// What the memory was for.
    pub what: &'static str,
    /// The bytes that it would need.
    pub needed: u64,
    /// The bytes that all else held.
    pub held_by_others: u64,
    /// The size of the budget.
    pub capacity: u64,
}

impl fmt::Display for OverBudget {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{} would need {} MiB, but {} MiB of the memory budget of {} MiB are free",
            self.what,
            self.needed.div_ceil(1 << 20),
            self.capacity.saturating_sub(self.held_by_others) >> 20,
            self.capacity >> 20
        )
    }
}

impl std::error::Error for OverBudget {}

#[cfg(test)]
mod tests {
    use super::MemoryBudget;

    #[test]
    fn a_reservation_grows_to_the_last_byte_and_can_always_shrink() {
        let budget = MemoryBudget::new(100);
        let _other = budget.reserve("other", 30).unwrap();
        let mut own = budget.reserve("own", 10).unwrap();
        own.resize(70).unwrap();
        for bytes in [71, u64::MAX] {
            let refusal = own.resize(bytes).unwrap_err();
            assert_eq!((refusal.needed, refusal.held_by_others), (bytes, 30));
        }
        assert!(!budget.take(50));
        own.resize(60).unwrap();
        budget.give_back(50);
        assert_eq!((own.bytes(), budget.available()), (60, 10));
    }
}
