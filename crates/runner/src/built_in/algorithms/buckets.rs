//! The bucket searches.

use halfway_algorithms::{AStarNecessary, Pem, Scratch};
use halfway_graphs::Direction;
use halfway_heuristics::Either;

use super::shared::THREADS;
use crate::{AlgorithmEntry, AnyParameter, Arguments, InstanceFacts, Optional, Parameter, Result};

/// They share one type, and so are compiled once.
pub(super) type BucketSearch = Either<Pem, AStarNecessary>;

pub(super) const PEM_BAE: AlgorithmEntry<BucketSearch> = entry(
    "pem-bae",
    "BAE* on whole buckets of states, on threads and on disk",
    &[&THREADS, &DISK],
    |given, instance| Ok(pem(Pem::bae(), given, instance)),
);

pub(super) const PEM_MM: AlgorithmEntry<BucketSearch> = entry(
    "pem-mm",
    "MM on whole buckets of states, on threads and on disk",
    &[&THREADS, &DISK],
    |given, instance| Ok(pem(Pem::mm(), given, instance)),
);

pub(super) const PEM_ASTAR: AlgorithmEntry<BucketSearch> = entry(
    "pem-astar",
    "A* on whole buckets of states, on threads and on disk",
    &[&DIRECTION, &THREADS, &DISK],
    |given, instance| Ok(pem(Pem::astar(given.get(&DIRECTION)), given, instance)),
);

pub(super) const ASTAR_NECESSARY: AlgorithmEntry<BucketSearch> = entry(
    "astar-necessary",
    "the necessary expansions of A*, counted by buckets in a small part of its memory",
    &[&DIRECTION, &THREADS, &DISK],
    |given, instance| {
        let count = AStarNecessary::new(given.get(&DIRECTION));
        Ok(Either::Right(match scratch(given, instance) {
            Some(scratch) => count.spilling_to(scratch),
            None => count,
        }))
    },
)
.lower_bound();

const DIRECTION: Parameter<Direction> = Parameter::choice(
    "direction",
    "backward is from the goal to the start",
    &[
        ("forward", Direction::Forward),
        ("backward", Direction::Backward),
    ],
);

const DISK: Optional<u64> = Parameter::bytes(
    "disk",
    "how much it may spill to --scratch once its memory is used up",
)
.optional();

const fn entry(
    name: &'static str,
    summary: &'static str,
    parameters: &'static [&'static dyn AnyParameter],
    build: fn(&Arguments, &InstanceFacts) -> Result<BucketSearch>,
) -> AlgorithmEntry<BucketSearch> {
    AlgorithmEntry::new(name, summary, parameters, build).with_threads(&THREADS)
}

fn pem(search: Pem, given: &Arguments, instance: &InstanceFacts) -> BucketSearch {
    Either::Left(match scratch(given, instance) {
        Some(scratch) => search.spilling_to(scratch),
        None => search,
    })
}

fn scratch(given: &Arguments, instance: &InstanceFacts) -> Option<Scratch> {
    Some(Scratch::new(&instance.scratch, given.get(&DISK)?))
}
