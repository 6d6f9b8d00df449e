//! Searches that look for any path.

use halfway_algorithms::{Anchor, Anchors, BestFirst, BiGreedy, Dnr, Ttbs};

use super::shared::BoxedSearch;
use crate::{AlgorithmEntry, Parameter};

pub(super) const GBFS: AlgorithmEntry<BestFirst> = AlgorithmEntry::new(
    "gbfs",
    "greedy best-first search: the least h first",
    &[],
    |_, _| Ok(BestFirst::greedy()),
)
.best_first();

pub(super) const BIGBFS: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::<BoxedSearch>::new(
    "bigbfs",
    "greedy search from both ends, until the two meet",
    &[],
    |_, _| Ok(Box::new(BiGreedy)),
)
.best_first();

pub(super) const ANCHOR: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "anchor",
    "anchor search: greedy from both ends, each aiming at one state of the other",
    &[&ANCHORS, &CANDIDATES],
    |given, _| {
        let (anchors, candidates) = (given.get(&ANCHORS), given.get(&CANDIDATES));
        Ok(Box::new(Anchor::new(anchors, candidates)))
    },
);

const ANCHORS: Parameter<Anchors> = Parameter::choice(
    "anchors",
    "the state at which the other side aims",
    &[
        ("last", Anchors::Last),
        ("nearer", Anchors::Nearer),
        ("nearer-and-fixed", Anchors::NearerAndFixed),
    ],
);

const CANDIDATES: Parameter<usize> = Parameter::size(
    "candidates",
    "how many of the newest open nodes it chooses among",
    1..=1_000_000,
)
.default(10);

pub(super) const TTBS: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "ttbs",
    "top-to-top search: greedy from both ends, each aiming at the other's best node",
    &[],
    |_, _| Ok(Box::new(Ttbs)),
);

pub(super) const DNR: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "dnr",
    "d-node retargeting: greedy from both ends, each aiming at the other's furthest node. Costly: a new aim keys all open nodes again",
    &[&TURN],
    |given, _| Ok(Box::new(Dnr::new(given.get(&TURN)))),
);

const TURN: Parameter<u64> = Parameter::integer(
    "turn",
    "how many nodes a side expands before the other's turn",
    1..=u64::MAX,
)
.default(100);
