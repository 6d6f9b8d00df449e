//! Searches that first explore a region around the goal: KKAdd and perimeter search.

use halfway_algorithms::{KkAdd, Perimeter};

use super::shared::{RATIO, ratio};
use crate::{AlgorithmEntry, Parameter};

pub(super) const KKADD: AlgorithmEntry<KkAdd> = AlgorithmEntry::new(
    "kkadd",
    "A* that first measures its heuristic's error by a backward search of a fixed size",
    &[&BACKWARD],
    |given, _| Ok(KkAdd::fixed(given.get(&BACKWARD))),
)
.best_first();

const BACKWARD: Parameter<u64> = Parameter::integer(
    "backward",
    "the expansions of the backward search",
    0..=u64::MAX,
)
.default(1000);

pub(super) const INCREMENTAL: AlgorithmEntry<KkAdd> = AlgorithmEntry::new(
    "kkadd-incremental",
    "A* with KKAdd whose backward search grows with the forward one",
    &[&RATIO],
    |given, _| Ok(KkAdd::incremental(ratio(given)?)),
)
.best_first();

pub(super) const ADAPTIVE: AlgorithmEntry<KkAdd> = AlgorithmEntry::new(
    "kkadd-adaptive",
    "A* with KKAdd that doubles whichever search promises to raise the bound faster",
    &[],
    |_, _| Ok(KkAdd::adaptive()),
)
.best_first();

pub(super) const PERIMETER: AlgorithmEntry<Perimeter> = AlgorithmEntry::new(
    "perimeter",
    "A* that estimates the way to each state of a perimeter around the goal",
    &[&SIZE],
    |given, _| Ok(Perimeter::new(given.get(&SIZE))),
)
.best_first();

// Each state costs a heuristic call for every node, and the clock is read only between nodes.
const SIZE: Parameter<usize> =
    Parameter::size("size", "the least number of states on it", 1..=1000).default(10);
