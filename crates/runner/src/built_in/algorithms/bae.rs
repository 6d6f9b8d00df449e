//! BAE*.

use halfway_algorithms::Bae;

use super::shared::SIDE;
use crate::AlgorithmEntry;

pub(super) const BAE: AlgorithmEntry<Bae> = AlgorithmEntry::new(
    "bae",
    "BAE*: bidirectional, guided by f plus the opposite heuristic's error",
    &[&SIDE],
    |given, _| Ok(Bae::new(given.get(&SIDE))),
)
.best_first();
