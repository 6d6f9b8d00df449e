//! Parameters that several algorithms take.

use halfway_algorithms::{Ratio, Side};

use crate::{Arguments, Parameter, Result};

pub(super) const SIDE: Parameter<Side> = Parameter::choice(
    "side",
    "which direction expands next",
    &[
        ("alternate", Side::Alternate),
        ("cardinality", Side::Cardinality),
        ("fbi", Side::FastestBoundIncrease),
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
