//! The targeted bounds of Siag et al.

use halfway_algorithms::{Bound, Tb};

use super::shared::SIDE;
use crate::{AlgorithmEntry, Arguments, Optional, Parameter, Result};

pub(super) const TB: AlgorithmEntry<Tb> = AlgorithmEntry::new(
    "tb",
    "Targeted bound: one bound of Siag et al. guides the search, and all end it",
    &[&BOUND, &WEIGHTS, &SIDE],
    |given, _| Ok(Tb::new(bound(given)?, given.get(&SIDE))),
)
.best_first();

const BOUND: Optional<usize> = Parameter::size(
    "bound",
    "its number; from 8 on, for undirected graphs",
    1..=Bound::COUNT,
)
.optional();

const WEIGHTS: Optional<Vec<usize>> = Parameter::sizes(
    "weights",
    "in place of `bound`: the weights of terms 2a, 2b and 2c in a mean",
    0..=100,
)
.optional();

fn bound(given: &Arguments) -> Result<Bound> {
    given.require_one_of(&[&BOUND, &WEIGHTS])?;
    match (given.get(&BOUND), given.get(&WEIGHTS).as_deref()) {
        (Some(number), _) => Bound::numbered(number).map_err(|fault| given.error(&BOUND, fault)),
        (_, Some(&[a, b, c])) => Bound::weighted([a, b, c].map(|weight| weight as u32))
            .map_err(|fault| given.error(&WEIGHTS, fault)),
        _ => Err(given.error(&WEIGHTS, "give three weights, such as [2, 2, 1]")),
    }
}
