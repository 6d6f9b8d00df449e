//! Dijkstra's algorithm and A*.

use halfway_algorithms::{AStar, Weight};

use crate::{AlgorithmEntry, Arguments, InstanceFacts, Parameter, Result};

pub(super) const DIJKSTRA: AlgorithmEntry<AStar> = AlgorithmEntry::new(
    "dijkstra",
    "Dijkstra's algorithm, which ignores the heuristic",
    &[],
    |_, _| Ok(AStar::dijkstra()),
);

pub(super) const ASTAR: AlgorithmEntry<AStar> = AlgorithmEntry::new(
    "astar",
    "A*, with reopening",
    &[&WEIGHT],
    |given, instance| configure(AStar::new(), given, instance),
)
.with_known_cost();

pub(super) const REVERSE_ASTAR: AlgorithmEntry<AStar> = AlgorithmEntry::new(
    "reverse-astar",
    "A* from the goal to the start",
    &[&WEIGHT],
    |given, instance| configure(AStar::reverse(), given, instance),
)
.with_known_cost();

const WEIGHT: Parameter<f64> = Parameter::number(
    "weight",
    "the factor on the heuristic, and on the optimal cost that the path may reach",
    1.0..=100.0,
)
.default(1.0);

fn configure(search: AStar, given: &Arguments, instance: &InstanceFacts) -> Result<AStar> {
    let weight = Weight::new(given.get(&WEIGHT)).map_err(|fault| given.error(&WEIGHT, fault))?;
    let search = search.with_weight(weight);
    match instance.known_cost {
        Some(_) if weight != Weight::ONE => {
            Err(given.error(&WEIGHT, "`known_cost` is for A* without a weight"))
        }
        Some(cost) => Ok(search.with_ceiling(cost)),
        None => Ok(search),
    }
}
