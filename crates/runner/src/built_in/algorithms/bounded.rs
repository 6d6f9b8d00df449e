//! Searches whose paths cost at most `weight` times the optimal cost.

use halfway_algorithms::{BatchAStar, BestFirst, Dps, Ees, Focal, Ios};

use super::shared::{BoxedSearch, WEIGHT, weight};
use crate::{AlgorithmEntry, Parameter};

pub(super) const XDP: AlgorithmEntry<BestFirst> = AlgorithmEntry::new(
    "xdp",
    "XDP: bounded, near optimal at first and greedy near the goal",
    &[&WEIGHT],
    |given, _| Ok(BestFirst::xdp(weight(given)?)),
)
.best_first();

pub(super) const XUP: AlgorithmEntry<BestFirst> = AlgorithmEntry::new(
    "xup",
    "XUP: bounded, greedy at first and near optimal near the goal",
    &[&WEIGHT],
    |given, _| Ok(BestFirst::xup(weight(given)?)),
)
.best_first();

pub(super) const PWXD: AlgorithmEntry<BestFirst> = AlgorithmEntry::new(
    "pwxd",
    "pwXD: XDP with a key of two straight pieces",
    &[&WEIGHT],
    |given, _| Ok(BestFirst::pwxd(weight(given)?)),
)
.best_first();

pub(super) const PWXU: AlgorithmEntry<BestFirst> = AlgorithmEntry::new(
    "pwxu",
    "pwXU: XUP with a key of two straight pieces",
    &[&WEIGHT],
    |given, _| Ok(BestFirst::pwxu(weight(given)?)),
)
.best_first();

pub(super) const IOS: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "ios",
    "improved optimistic search: finds a path under a higher weight, then proves the bound",
    &[&WEIGHT],
    |given, _| Ok(Box::new(Ios::new(weight(given)?))),
);

pub(super) const FOCAL: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "focal",
    "focal search: the node nearest the goal, among those whose f is within the bound",
    &[&WEIGHT],
    |given, _| Ok(Box::new(Focal::new(weight(given)?))),
);

pub(super) const DPS: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "dps",
    "dynamic potential search: the node likeliest to lead to a path within the bound",
    &[&WEIGHT],
    |given, _| Ok(Box::new(Dps::new(weight(given)?))),
);

pub(super) const EES: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "ees",
    "explicit estimation search: bounded, guided by estimates that it corrects as it goes",
    &[&WEIGHT],
    |given, _| Ok(Box::new(Ees::new(weight(given)?))),
);

pub(super) const BATCH_ASTAR: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "batch-astar",
    "weighted A* that expands many nodes, then estimates their children in one call",
    &[&WEIGHT, &BATCH],
    |given, _| Ok(Box::new(BatchAStar::new(weight(given)?, given.get(&BATCH)))),
);

const BATCH: Parameter<usize> =
    Parameter::size("batch", "how many nodes it expands at once", 1..=1_000_000).default(100);
