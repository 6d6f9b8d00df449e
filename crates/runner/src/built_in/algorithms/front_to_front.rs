//! Front-to-front searches.

use halfway_algorithms::{ClosestPoints, Esbs, FrontToFront};

use crate::{AlgorithmEntry, Parameter};

const LATTICES: &str = "a graph of axis-parallel segments";

pub(super) const FF: AlgorithmEntry<FrontToFront> = AlgorithmEntry::new(
    "ff",
    "FF: front-to-front on a lattice, visiting a closest pair of the wavefronts. Costly: each \
     visit searches the opposite wavefront",
    &[&STRUCTURE],
    |given, _| Ok(FrontToFront::exact().with_structure(given.get(&STRUCTURE))),
)
.only_for(LATTICES);

pub(super) const FFF: AlgorithmEntry<FrontToFront> = AlgorithmEntry::new(
    "fff",
    "FFF: fast front-to-front on a lattice, visiting a nearly closest pair. Costly: each visit \
     searches the opposite wavefront",
    &[&STRUCTURE],
    |given, _| Ok(FrontToFront::fast().with_structure(given.get(&STRUCTURE))),
)
.only_for(LATTICES);

const STRUCTURE: Parameter<ClosestPoints> = Parameter::choice(
    "structure",
    "what finds closest points; only the range tree is polylogarithmic at worst",
    &[
        ("kd-tree", ClosestPoints::KdTree),
        ("range-tree", ClosestPoints::RangeTree),
    ],
);

pub(super) const ESBS: AlgorithmEntry<Esbs> = AlgorithmEntry::new(
    "esbs",
    "single-frontier search: A* over pairs of states, moving each end in turn. Costly: its nodes are pairs, and an expansion can make many",
    &[&LITE],
    |given, _| {
        Ok(if given.get(&LITE) {
            Esbs::lite()
        } else {
            Esbs::new()
        })
    },
);

const LITE: Parameter<bool> = Parameter::flag("lite", "do not detect duplicate pairs");
