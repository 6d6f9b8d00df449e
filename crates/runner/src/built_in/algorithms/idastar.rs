//! IDA*.

use halfway_algorithms::IdaStar;

use super::shared::{RATIO, ratio};
use crate::AlgorithmEntry;

pub(super) const IDASTAR: AlgorithmEntry<IdaStar> = AlgorithmEntry::new(
    "idastar",
    "IDA*: depth first under a rising threshold, in little memory",
    &[],
    |_, _| Ok(IdaStar::new()),
);

pub(super) const KKADD_IDASTAR: AlgorithmEntry<IdaStar> = AlgorithmEntry::new(
    "kkadd-idastar",
    "IDA* with KKAdd's backward search between its iterations",
    &[&RATIO],
    |given, _| Ok(IdaStar::with_kkadd(ratio(given)?)),
);
