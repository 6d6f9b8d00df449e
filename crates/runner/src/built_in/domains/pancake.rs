//! The pancake puzzle.

use halfway_graphs::pancake::{HeavyPancake, Pancake};
use halfway_graphs::puzzle::{Bytes, Packing, Puzzle};
use halfway_graphs::siag2023;

use super::puzzle::{self, Costs};
use crate::{DomainEntry, Instance, InstanceSet, LoadRequest, Optional, Parameter, Result};

pub(super) const PANCAKE: DomainEntry = DomainEntry::new(
    "pancake",
    "sort a stack by flipping its top",
    &[&SIZE, &COSTS, &puzzle::GOAL],
    |request| match (request.given.get(&COSTS), request.given.get(&SIZE)) {
        (Some(Costs::Heavy), _) => load::<Bytes, _>(request, HeavyPancake::new),
        (_, size) if size <= Pancake::<u64>::MAX_SIZE => load::<u64, _>(request, |stack| stack),
        _ => load::<Bytes, _>(request, |stack| stack),
    },
)
.with_sets(&["siag2023"]);

const SIZE: Parameter<usize> = Parameter::size("size", "how many pancakes", 2..=64);
/// Optional, so that the usual request to an outside solver is the one that its protocol shows.
const COSTS: Optional<Costs> = Parameter::choice(
    "costs",
    "a flip costs 1, or if heavy the larger of the two pancakes at its ends",
    &[("unit", Costs::Unit), ("heavy", Costs::Heavy)],
)
.optional();

fn load<P: Packing, G: Puzzle<State = P> + Send + Sync + 'static>(
    request: &LoadRequest<'_>,
    with_costs: fn(Pancake<P>) -> G,
) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    let stack = Pancake::new(given.get(&SIZE)).map_err(|fault| given.error(&SIZE, fault))?;
    puzzle::load(request, with_costs(stack), |_| {
        let queries = siag2023::pancake_queries(stack);
        Ok(Instance::numbered(
            queries.take(siag2023::PANCAKE_INSTANCES),
        ))
    })
}
