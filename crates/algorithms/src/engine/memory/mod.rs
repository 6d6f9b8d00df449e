//! Where a search's memory comes from, and how it is accounted for.

mod account;
mod exhaustion;
mod paged;
mod pages;

pub use account::{MemoryAccount, MemoryCharge};
pub(crate) use exhaustion::until_exhausted;
pub(crate) use paged::Paged;
pub(crate) use pages::{PAGE_BYTES, RawPage, give_back_zeroed, keep_spare, take_page, take_zeroed};
pub use pages::{limit_spare_memory, spare_memory};
