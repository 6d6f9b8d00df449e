//! DBBS.

use halfway_algorithms::{BoundSet, Dbbs, Target};

use super::shared::SIDE;
use crate::{AlgorithmEntry, Parameter};

pub(super) const DBBS: AlgorithmEntry<Dbbs> = AlgorithmEntry::new(
    "dbbs",
    "DBBS: delays every node that some bound puts above the threshold, to a fixpoint. Costly \
     where few nodes have equal values, as on maps: an expansion then looks at many open nodes",
    &[&BOUNDS, &TARGET, &SIDE],
    |given, _| {
        Ok(Dbbs::new(
            given.get(&BOUNDS),
            given.get(&TARGET),
            given.get(&SIDE),
        ))
    },
);

const BOUNDS: Parameter<BoundSet> = Parameter::choice(
    "bounds",
    "B1 to B4, B8 and B9, or all 17",
    &[("base", BoundSet::Base), ("all", BoundSet::All)],
);

const TARGET: Parameter<Target> = Parameter::choice(
    "target",
    "the bound whose least key is expanded",
    &[
        ("b", Target::B),
        ("max", Target::Max),
        ("smallest-span", Target::SmallestSpan),
        ("largest-span", Target::LargestSpan),
    ],
);
