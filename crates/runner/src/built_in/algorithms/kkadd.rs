//! The KKAdd family, and the rivals that Wilt and Ruml compare it with.

use halfway_algorithms::{Esbs, IdaStar, KkAdd, Perimeter, Ratio};

use super::AlgorithmEntry;
use crate::catalogue::{Arguments, Parameter};
use crate::error::Result;

const RATIO: Parameter = Parameter::number(
    "ratio",
    0.000_001..=0.999_999,
    "the share of all expansions that goes backward",
)
.default("0.01");

fn ratio(arguments: &Arguments) -> Result<Ratio> {
    Ratio::new(arguments.get("ratio")).map_err(|fault| arguments.error("ratio", fault))
}

pub(super) const KKADD: AlgorithmEntry = AlgorithmEntry::new(
    "kkadd",
    "A* that first measures its heuristic's error by a backward search of a fixed size",
    &[Parameter::integer(
        "backward",
        0..=u64::MAX,
        "the expansions of the backward search",
    )
    .default("1000")],
    |arguments, _| Ok(KkAdd::fixed(arguments.get("backward")).into()),
)
.forward_only();

pub(super) const INCREMENTAL: AlgorithmEntry = AlgorithmEntry::new(
    "kkadd-incremental",
    "A* with KKAdd whose backward search grows with the forward one",
    &[RATIO],
    |arguments, _| Ok(KkAdd::incremental(ratio(arguments)?).into()),
)
.forward_only();

pub(super) const ADAPTIVE: AlgorithmEntry = AlgorithmEntry::new(
    "kkadd-adaptive",
    "A* with KKAdd that doubles whichever search promises to raise the bound faster",
    &[],
    |_, _| Ok(KkAdd::adaptive().into()),
)
.forward_only();

pub(super) const IDASTAR: AlgorithmEntry = AlgorithmEntry::new(
    "idastar",
    "IDA*: depth first under a rising threshold, in little memory",
    &[],
    |_, _| Ok(IdaStar::new().into()),
)
.forward_only();

pub(super) const KKADD_IDASTAR: AlgorithmEntry = AlgorithmEntry::new(
    "kkadd-idastar",
    "IDA* with KKAdd's backward search between its iterations",
    &[RATIO],
    |arguments, _| Ok(IdaStar::with_kkadd(ratio(arguments)?).into()),
)
.forward_only();

pub(super) const PERIMETER: AlgorithmEntry = AlgorithmEntry::new(
    "perimeter",
    "A* that estimates the way to each state of a perimeter around the goal",
    // Each state costs a heuristic call for every node, and the clock is read only between nodes.
    &[Parameter::integer("size", 1..=1000, "the least number of states on it").default("10")],
    |arguments, _| Ok(Perimeter::new(arguments.get("size")).into()),
)
.forward_only();

pub(super) const ESBS: AlgorithmEntry = AlgorithmEntry::new(
    "esbs",
    "single-frontier search: A* over pairs of states, moving each end in turn",
    &[Parameter::flag("lite", "do not detect duplicate pairs")],
    |arguments, _| {
        let is_lite = arguments.get("lite");
        Ok(if is_lite { Esbs::lite() } else { Esbs::new() }.into())
    },
)
.forward_only();
