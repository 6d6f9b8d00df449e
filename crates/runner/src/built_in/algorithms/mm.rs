//! MM.

use halfway_algorithms::Mm;

use crate::AlgorithmEntry;

pub(super) const MM: AlgorithmEntry<Mm> = AlgorithmEntry::new(
    "mm",
    "MM: the two directions meet in the middle",
    &[],
    |_, _| Ok(Mm::new()),
);
