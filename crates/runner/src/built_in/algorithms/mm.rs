//! MM, fractional or weighted.

use halfway_algorithms::{Mm, Ratio, Weighted};
use halfway_heuristics::Either;

use super::shared::{OPTIONAL_WEIGHT, optional_weight};
use crate::{AlgorithmEntry, Arguments, Optional, Parameter, Result};

pub(super) const MM: AlgorithmEntry<Either<Mm, Weighted>> = AlgorithmEntry::new(
    "mm",
    "MM: the two directions meet in the middle",
    &[&FRACTION, &OPTIONAL_WEIGHT],
    |given, _| configure(given),
)
.best_first();

const FRACTION: Optional<f64> = Parameter::number(
    "fraction",
    "the share of the way that the forward side goes, in place of a half",
    0.000_001..=0.999_999,
)
.optional();

fn configure(given: &Arguments) -> Result<Either<Mm, Weighted>> {
    if let Some(weight) = optional_weight(given)? {
        given.refuse(&[&FRACTION], "`fraction` is for MM without a weight")?;
        return Ok(Either::Right(Weighted::mm(weight)));
    }
    let fraction = given.get(&FRACTION).map(Ratio::new).transpose();
    let fraction = fraction.map_err(|fault| given.error(&FRACTION, fault))?;
    Ok(Either::Left(fraction.map_or(Mm::new(), Mm::fractional)))
}
