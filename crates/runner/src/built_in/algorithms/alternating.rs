//! Bidirectional Dijkstra, the balanced search, bidirectional A* and NBA*.

use halfway_algorithms::{Balanced, BiAStar, Nba, Stop};
use halfway_graphs::Cost;

use super::{AlgorithmEntry, AnySearch, InstanceFacts};
use crate::catalogue::{Arguments, Parameter};
use crate::error::Result;

pub(super) const BIDIJKSTRA: AlgorithmEntry = AlgorithmEntry::new(
    "bidijkstra",
    "bidirectional Dijkstra, which ignores the heuristic",
    &[],
    |_, _| Ok(Balanced::dijkstra().into()),
)
.forward_only();

pub(super) const BALANCED: AlgorithmEntry = AlgorithmEntry::new(
    "balanced",
    "bidirectional A* with balanced potentials; with `alt`, the ALT algorithm",
    &[],
    |_, _| Ok(Balanced::new().into()),
);

pub(super) const BIASTAR: AlgorithmEntry = AlgorithmEntry::new(
    "biastar",
    "bidirectional A* with reopening, for any admissible heuristic",
    &[
        Parameter::word(
            "stop",
            &["max", "intersection", "sum", "first-meeting"],
            "the stopping rule; only `max` is optimal",
        )
        .default("max"),
        Parameter::number(
            "beta",
            0.0..=1e15,
            "how far above the optimum `max` may stop",
        )
        .default("0"),
    ],
    biastar,
);

pub(super) const NBA: AlgorithmEntry = AlgorithmEntry::new(
    "nba",
    "NBA*: bidirectional A* that rejects nodes by the other side's least f",
    &[],
    |_, _| Ok(Nba.into()),
);

fn biastar(arguments: &Arguments, setting: &InstanceFacts) -> Result<AnySearch> {
    let beta: f64 = arguments.get("beta");
    let stop = match arguments.get("stop") {
        "max" => Stop::Max {
            beta: (beta * setting.scale as f64) as Cost,
        },
        _ if beta > 0.0 => return Err(arguments.error("beta", "`beta` is for stop = \"max\"")),
        "intersection" => Stop::Intersection,
        "sum" => Stop::Sum,
        _ => Stop::FirstMeeting,
    };
    Ok(BiAStar::new(stop).into())
}
