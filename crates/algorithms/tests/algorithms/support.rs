//! The test kit's random cases, as strategies.

pub use halfway_algorithms::testing::{Case, all_distances};
use halfway_algorithms::{Event, Limits, Search};
use halfway_graphs::{Cost, Direction, Seed};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The same `count` cases on every run.
pub fn seeded(count: u32) -> ProptestConfig {
    ProptestConfig {
        cases: count,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn cases(generate: fn(u32, Seed) -> Case) -> impl Strategy<Value = Case> {
    (2..28u32, any::<u64>()).prop_map(move |(nodes, seed)| generate(nodes, Seed(seed)))
}

pub fn consistent_cases() -> impl Strategy<Value = Case> {
    cases(Case::consistent)
}

pub fn inconsistent_cases() -> impl Strategy<Value = Case> {
    cases(Case::inconsistent)
}

/// Each expansion's node, direction and g, in order.
pub fn expansions(case: &Case, search: &impl Search) -> Vec<(u32, Direction, Cost)> {
    let mut expansions = Vec::new();
    case.run(search, &Limits::default(), |event| {
        if let Event::Expanded {
            state,
            direction,
            g,
        } = event
        {
            expansions.push((state, direction, g));
        }
    });
    expansions
}
