//! Depth-first searches under a rising threshold.

use halfway_algorithms::{IdaStar, Idbihs};

use super::shared::{RATIO, THREADS, ratio};
use crate::{AlgorithmEntry, Parameter};

pub(super) const IDASTAR: AlgorithmEntry<IdaStar> = AlgorithmEntry::new(
    "idastar",
    "IDA*: depth first under a rising threshold, in little memory",
    &[&THREADS, &COUNTS],
    |given, _| Ok(given.get(&COUNTS)),
)
.with_threads(&THREADS);

const COUNTS: Parameter<IdaStar> = Parameter::choice(
    "counts",
    "korf searches in Korf's order, and counts `generated` as he did in 1985",
    &[("usual", IdaStar::new()), ("korf", IdaStar::as_korf())],
);

pub(super) const KKADD_IDASTAR: AlgorithmEntry<IdaStar> = AlgorithmEntry::new(
    "kkadd-idastar",
    "IDA* with KKAdd's backward search between its iterations",
    &[&RATIO],
    |given, _| Ok(IdaStar::with_kkadd(ratio(given)?)),
);

pub(super) const IDBIHS: AlgorithmEntry<Idbihs> = AlgorithmEntry::new(
    "idbihs",
    "IDBiHS: depth first from both ends, in little memory",
    &[],
    |_, _| Ok(Idbihs),
);
