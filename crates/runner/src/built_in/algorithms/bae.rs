//! BAE*, and its two-level form.

use halfway_algorithms::{Bae, TwoLevelBae};

use super::shared::{BoxedSearch, SIDE};
use crate::AlgorithmEntry;

pub(super) const BAE: AlgorithmEntry<Bae> = AlgorithmEntry::new(
    "bae",
    "BAE*: bidirectional, guided by f plus the opposite heuristic's error",
    &[&SIDE],
    |given, _| Ok(Bae::new(given.get(&SIDE))),
)
.best_first();

pub(super) const TLBAE: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "tlbae",
    "two-level BAE*: BAE* in which a node waits until the lower bound reaches its f",
    &[&SIDE],
    |given, _| Ok(Box::new(TwoLevelBae::new(given.get(&SIDE)))),
);
