//! Searches that first explore a region around the goal: KKAdd and perimeter search.

use halfway_algorithms::{KkAdd, Perimeter};

use super::shared::{RATIO, ratio};
use crate::{AlgorithmEntry, Optional, Parameter};

pub(super) const KKADD: AlgorithmEntry<KkAdd> = AlgorithmEntry::new(
    "kkadd",
    "A* that first measures its heuristic's error by a backward search of a fixed size",
    &[&BACKWARD, &STOP_EARLY],
    |given, _| {
        Ok(if given.get(&STOP_EARLY) {
            KkAdd::fixed(given.get(&BACKWARD))
        } else {
            KkAdd::fixed_in_full(given.get(&BACKWARD))
        })
    },
)
.best_first();

const BACKWARD: Parameter<u64> = Parameter::integer(
    "backward",
    "the expansions of the backward search",
    0..=u64::MAX,
)
.default(1000);

const STOP_EARLY: Parameter<bool> = Parameter::flag(
    "stop_early",
    "end the backward search once a path is proved to be the shortest",
)
.default(true);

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
    "A* that estimates the way to each state of a perimeter around the goal. Costly: a node \
     takes an estimate for each of those states",
    &[&SIZE, &EXPANSIONS],
    |given, _| match given.get(&EXPANSIONS) {
        None => Ok(Perimeter::new(given.get(&SIZE))),
        Some(expansions) => {
            given.refuse(&[&SIZE], "`expansions` gives the size in its place")?;
            Ok(Perimeter::after(expansions))
        }
    },
)
.best_first();

// Each state costs a heuristic call for every node, and the clock is read only between nodes.
const SIZE: Parameter<usize> =
    Parameter::size("size", "the least number of states on it", 1..=1000).default(10);

const EXPANSIONS: Optional<usize> = Parameter::size(
    "expansions",
    "in place of `size`: the backward expansions that make it",
    0..=1000,
)
.optional();
