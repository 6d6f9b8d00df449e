//! Dijkstra's algorithm and A*.

use halfway_algorithms::{AStar, Weight};

use super::shared::{REOPEN, WEIGHT, weight};
use crate::{AlgorithmEntry, Arguments, InstanceFacts, Result};

pub(super) const DIJKSTRA: AlgorithmEntry<AStar> = AlgorithmEntry::new(
    "dijkstra",
    "Dijkstra's algorithm, which ignores the heuristic",
    &[],
    |_, _| Ok(AStar::dijkstra()),
)
.best_first();

pub(super) const ASTAR: AlgorithmEntry<AStar> = AlgorithmEntry::new(
    "astar",
    "A*, plain or weighted",
    &[&WEIGHT, &REOPEN],
    |given, instance| configure(AStar::new(), given, instance),
)
.best_first()
.with_known_cost();

pub(super) const REVERSE_ASTAR: AlgorithmEntry<AStar> = AlgorithmEntry::new(
    "reverse-astar",
    "A* from the goal to the start",
    &[&WEIGHT, &REOPEN],
    |given, instance| configure(AStar::reverse(), given, instance),
)
.best_first()
.with_known_cost();

fn configure(search: AStar, given: &Arguments, instance: &InstanceFacts) -> Result<AStar> {
    let weight = weight(given)?;
    let search = if given.get(&REOPEN) {
        search
    } else {
        search.without_reopening()
    };
    let search = search.with_weight(weight);
    match instance.known_cost {
        Some(_) if weight != Weight::ONE => {
            Err(given.error(&WEIGHT, "`known_cost` is for A* without a weight"))
        }
        Some(cost) => Ok(search.with_ceiling(cost)),
        None => Ok(search),
    }
}
