//! Parameters that several algorithms take.

use halfway_algorithms::engine::SpaceSearch;
use halfway_algorithms::{DirectionRule, Ratio, Weight};

use crate::{Arguments, Optional, Parameter, Result};

/// The one type of all searches on a `SearchSpace`. Only that space is compiled for each graph.
pub(super) type BoxedSearch = Box<dyn SpaceSearch + Send + Sync>;

pub(super) const REOPEN: Parameter<bool> = Parameter::flag(
    "reopen",
    "expand a node again when a cheaper path reaches it",
)
.default(true);

pub(super) const SIDE: Parameter<DirectionRule> = Parameter::choice(
    "side",
    "which direction expands next",
    &[
        ("alternate", DirectionRule::Alternate),
        ("cardinality", DirectionRule::Cardinality),
        ("fbi", DirectionRule::FastestBoundIncrease),
        ("least-key", DirectionRule::LeastKey),
    ],
);

pub(super) const RATIO: Parameter<f64> = Parameter::number(
    "ratio",
    "the share of all expansions that goes backward",
    0.000_001..=0.999_999,
)
.default(0.01);

pub(super) fn ratio(given: &Arguments) -> Result<Ratio> {
    Ratio::new(given.get(&RATIO)).map_err(|fault| given.error(&RATIO, fault))
}

/// No count depends on it, but the time does, so it is part of a run's key.
pub(super) const THREADS: Parameter<usize> =
    Parameter::size("threads", "how many of --jobs it takes", 1..=4096).default(1);

const ANY_WEIGHT: Parameter<f64> = Parameter::number(
    "weight",
    "the factor on the heuristic, and on the optimal cost that the path may reach",
    1.0..=100.0,
);
pub(super) const WEIGHT: Parameter<f64> = ANY_WEIGHT.default(1.0);
/// For an algorithm whose weighted form is another algorithm, even at a weight of 1.
pub(super) const OPTIONAL_WEIGHT: Optional<f64> = ANY_WEIGHT.optional();

pub(super) fn optional_weight(given: &Arguments) -> Result<Option<Weight>> {
    let weight = given.get(&OPTIONAL_WEIGHT).map(Weight::new).transpose();
    weight.map_err(|fault| given.error(&WEIGHT, fault))
}

pub(super) fn weight(given: &Arguments) -> Result<Weight> {
    Ok(optional_weight(given)?.unwrap_or(Weight::ONE))
}
