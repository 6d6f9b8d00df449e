//! The pancake puzzle.

use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::{Bytes, Packing};
use halfway_graphs::siag2023;

use super::puzzle;
use crate::{DomainEntry, Instance, InstanceSet, LoadRequest, Parameter, Result};

pub(super) const PANCAKE: DomainEntry = DomainEntry::new(
    "pancake",
    "sort a stack by flipping its top",
    &[&SIZE, &puzzle::GOAL],
    |request| match request.given.get(&SIZE) {
        size if size <= Pancake::<u64>::MAX_SIZE => load::<u64>(request, size),
        size => load::<Bytes>(request, size),
    },
)
.with_sets(&["siag2023"]);

const SIZE: Parameter<usize> = Parameter::size("size", "how many pancakes", 2..=64);

fn load<P: Packing>(request: &LoadRequest<'_>, size: usize) -> Result<Vec<InstanceSet>> {
    let stack = Pancake::<P>::new(size).map_err(|fault| request.given.error(&SIZE, fault))?;
    puzzle::load(request, stack, |&stack| {
        let queries = siag2023::pancake_queries(stack);
        Ok(Instance::numbered(
            queries.take(siag2023::PANCAKE_INSTANCES),
        ))
    })
}
