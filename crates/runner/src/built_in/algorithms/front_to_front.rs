//! Front-to-front search on lattices.

use halfway_algorithms::{ClosestPoints, FrontToFront};

use super::AlgorithmEntry;
use crate::catalogue::{Arguments, Parameter};

pub(super) const FF: AlgorithmEntry = AlgorithmEntry::new(
    "ff",
    "FF: front-to-front on a lattice, visiting a closest pair of the wavefronts",
    &[STRUCTURE],
    |arguments, _| {
        Ok(FrontToFront::exact()
            .with_structure(structure(arguments))
            .into())
    },
)
.forward_only();

pub(super) const FFF: AlgorithmEntry = AlgorithmEntry::new(
    "fff",
    "FFF: fast front-to-front on a lattice, visiting a nearly closest pair",
    &[STRUCTURE],
    |arguments, _| {
        Ok(FrontToFront::fast()
            .with_structure(structure(arguments))
            .into())
    },
)
.forward_only();

const STRUCTURE: Parameter = Parameter::word(
    "structure",
    &["kd-tree", "range-tree"],
    "what finds closest points; only the range tree is polylogarithmic at worst",
)
.default("kd-tree");

fn structure(arguments: &Arguments) -> ClosestPoints {
    match arguments.get("structure") {
        "range-tree" => ClosestPoints::RangeTree,
        _ => ClosestPoints::KdTree,
    }
}
