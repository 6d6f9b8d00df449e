//! Asking work on other threads to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A flag by which any thread can stop searches and the building of tables. Clones are the same
/// token, and it stays cancelled.
///
/// ```
/// use halfway_graphs::{CancelToken, Cancelled};
///
/// let token = CancelToken::default();
/// token.clone().cancel();
/// assert_eq!(token.check(), Err(Cancelled));
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

/// The work was stopped by its [`CancelToken`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

impl CancelToken {
    /// Stops all work that was given this token. A signal handler may call it.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether it has been cancelled. This is cheap enough for an inner loop.
    #[inline(always)]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// The same, for use with `?`.
    ///
    /// # Errors
    /// If it has been cancelled.
    #[inline(always)]
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() {
            return Err(Cancelled);
        }
        Ok(())
    }
}

/// A token that is cancelled by setting `flag`.
impl From<Arc<AtomicBool>> for CancelToken {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}
