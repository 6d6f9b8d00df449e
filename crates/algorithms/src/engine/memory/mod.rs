//! Where a search's memory comes from, and how it is accounted for.

mod account;
mod exhaustion;
mod paged;
mod pages;
mod spare;

pub use account::{MemoryAccount, MemoryCharge};
pub(crate) use exhaustion::until_exhausted;
pub(crate) use paged::{Paged, PagedSlice};
pub(crate) use pages::{PAGE_BYTES, RawPage};
pub use spare::SpareMemory;
