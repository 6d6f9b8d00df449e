//! TopSpin.

use halfway_graphs::topspin::TopSpin;

use super::puzzle;
use crate::{DomainEntry, InstanceSet, LoadRequest, Parameter, Result};

pub(super) const TOPSPIN: DomainEntry = DomainEntry::new(
    "topspin",
    "sort a ring of disks by reversing a few neighbours at a time",
    &[&SIZE, &TURNSTILE, &puzzle::GOAL],
    load,
);

const SIZE: Parameter<usize> = Parameter::size("size", "how many disks", 3..=16);
const TURNSTILE: Parameter<usize> =
    Parameter::size("turnstile", "how many a move reverses", 2..=15).default(4);

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    let ring = TopSpin::new(given.get(&SIZE), given.get(&TURNSTILE));
    let ring = ring.map_err(|fault| given.error(&TURNSTILE, fault))?;
    puzzle::load(request, ring, |_| {
        Err(request.error("TopSpin has no named set of instances"))
    })
}
