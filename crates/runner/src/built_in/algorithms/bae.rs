//! BAE*, and the choice of side that it shares with other bidirectional searches.

use halfway_algorithms::{Bae, Side};

use super::AlgorithmEntry;
use crate::catalogue::{Arguments, Parameter};

pub(super) const BAE: AlgorithmEntry = AlgorithmEntry::new(
    "bae",
    "BAE*: bidirectional, guided by f plus the opposite heuristic's error",
    &[SIDE],
    |arguments, _| Ok(Bae::new(side(arguments)).into()),
);

pub(super) const SIDE: Parameter = Parameter::word(
    "side",
    &["alternate", "cardinality", "fbi"],
    "which direction expands next",
)
.default("alternate");

/// The value of [`SIDE`].
pub(super) fn side(arguments: &Arguments) -> Side {
    match arguments.get("side") {
        "cardinality" => Side::Cardinality,
        "fbi" => Side::FastestBoundIncrease,
        _ => Side::Alternate,
    }
}
