//! Bidirectional A* and NBA*.

use halfway_algorithms::{BiAStar, Nba, Stop, Weighted};
use halfway_graphs::Cost;
use halfway_heuristics::Either;

use super::shared::{OPTIONAL_WEIGHT, optional_weight};
use crate::{AlgorithmEntry, Arguments, InstanceFacts, Parameter, Result};

pub(super) const BIASTAR: AlgorithmEntry<Either<BiAStar, Weighted>> = AlgorithmEntry::new(
    "biastar",
    "bidirectional A* for any admissible heuristic; with a weight, WBiA*",
    &[&STOP, &BETA, &OPTIONAL_WEIGHT],
    |given, instance| match optional_weight(given)? {
        Some(weight) => {
            given.refuse(
                &[&STOP, &BETA],
                "with a `weight`, the search has its own stopping rule",
            )?;
            Ok(Either::Right(Weighted::biastar(weight)))
        }
        None => Ok(Either::Left(BiAStar::new(stop(given, instance)?))),
    },
)
.best_first();

const STOP: Parameter<Stop> = Parameter::choice(
    "stop",
    "the stopping rule; only `max` is optimal",
    &[
        ("max", Stop::Max { beta: 0 }),
        ("intersection", Stop::Intersection),
        ("sum", Stop::Sum),
        ("first-meeting", Stop::FirstMeeting),
    ],
);

const BETA: Parameter<f64> = Parameter::number(
    "beta",
    "how far above the optimum `max` may stop",
    0.0..=1e15,
)
.default(0.0);

fn stop(given: &Arguments, instance: &InstanceFacts) -> Result<Stop> {
    let beta = given.get(&BETA);
    match given.get(&STOP) {
        Stop::Max { .. } => Ok(Stop::Max {
            beta: (beta * instance.scale as f64) as Cost,
        }),
        _ if beta > 0.0 => Err(given.error(&BETA, "`beta` is for stop = \"max\"")),
        other => Ok(other),
    }
}

pub(super) const NBA: AlgorithmEntry<Nba> = AlgorithmEntry::new(
    "nba",
    "NBA*: bidirectional A* that rejects nodes by the other side's least f",
    &[],
    |_, _| Ok(Nba),
)
.best_first();
