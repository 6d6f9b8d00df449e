//! The minimum vertex covers of the must-expand graphs.

use halfway_algorithms::Cover;

use crate::AlgorithmEntry;

pub(super) const GMX: AlgorithmEntry<Cover> = AlgorithmEntry::new(
    "mvc-gmx",
    "the fewest necessary expansions of a search that assumes only admissibility",
    &[],
    |_, _| Ok(Cover::Gmx),
)
.lower_bound();

pub(super) const GMX_C: AlgorithmEntry<Cover> = AlgorithmEntry::new(
    "mvc-gmx-c",
    "the fewest necessary expansions of a search that assumes consistency",
    &[],
    |_, _| Ok(Cover::GmxC),
)
.lower_bound();

pub(super) const GMX_CU: AlgorithmEntry<Cover> = AlgorithmEntry::new(
    "mvc-gmx-cu",
    "the fewest necessary expansions of one that also assumes an undirected graph",
    &[],
    |_, _| Ok(Cover::GmxCu),
)
.lower_bound();
