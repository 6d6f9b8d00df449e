//! Dijkstra's algorithm and A*.

use halfway_algorithms::{AStar, Weight};

use super::{AlgorithmEntry, AnySearch, InstanceFacts};
use crate::catalogue::{Arguments, Parameter};
use crate::error::Result;

const WEIGHT: Parameter = Parameter::number(
    "weight",
    1.0..=100.0,
    "the factor on the heuristic, and on the optimal cost that the path may reach",
)
.default("1");

pub(super) const DIJKSTRA: AlgorithmEntry = AlgorithmEntry::new(
    "dijkstra",
    "Dijkstra's algorithm, which ignores the heuristic",
    &[],
    |_, _| Ok(AStar::dijkstra().into()),
)
.forward_only();

pub(super) const ASTAR: AlgorithmEntry = AlgorithmEntry::new(
    "astar",
    "A*, with reopening",
    &[WEIGHT],
    |arguments, setting| configure(AStar::new(), arguments, setting),
)
.forward_only()
.with_known_cost();

pub(super) const REVERSE_ASTAR: AlgorithmEntry = AlgorithmEntry::new(
    "reverse-astar",
    "A* from the goal to the start",
    &[WEIGHT],
    |arguments, setting| configure(AStar::reverse(), arguments, setting),
)
.with_known_cost();

fn configure(search: AStar, arguments: &Arguments, setting: &InstanceFacts) -> Result<AnySearch> {
    let weight = Weight::new(arguments.get("weight")).map_err(|e| arguments.error("weight", e))?;
    let search = search.with_weight(weight);
    match setting.known_cost {
        Some(_) if weight != Weight::ONE => {
            Err(arguments.error("weight", "`known_cost` is for A* without a weight"))
        }
        Some(cost) => Ok(search.with_ceiling(cost).into()),
        None => Ok(search.into()),
    }
}
