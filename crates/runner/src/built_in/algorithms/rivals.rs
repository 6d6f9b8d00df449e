//! WBAE*, GBFHS and BS*.

use halfway_algorithms::{BsStar, Gbfhs, Lambda, Wbae};

use super::shared::{WEIGHT, weight};
use crate::{AlgorithmEntry, Parameter};

pub(super) const WBAE: AlgorithmEntry<Wbae> = AlgorithmEntry::new(
    "wbae",
    "WBAE*: BAE* with a weight on the heuristic, and another on its error",
    &[&WEIGHT, &LAMBDA],
    |given, _| {
        Wbae::new(weight(given)?, given.get(&LAMBDA)).map_err(|fault| given.error(&LAMBDA, fault))
    },
)
.best_first();

const LAMBDA: Parameter<Lambda> = Parameter::number_or_choice(
    "lambda",
    "the factor on the error, at most the weight W",
    (0.0..=100.0, 1.0),
    &[
        ("1/W^2", Lambda::InverseSquare),
        ("1/W", Lambda::Inverse),
        ("W", Lambda::Weight),
    ],
);

pub(super) const GBFHS: AlgorithmEntry<Gbfhs> = AlgorithmEntry::new(
    "gbfhs",
    "GBFHS: a threshold on f, and a limit on g for each side",
    &[&EAGER],
    |given, _| {
        Ok(if given.get(&EAGER) {
            Gbfhs::eager()
        } else {
            Gbfhs::lazy()
        })
    },
);

const EAGER: Parameter<bool> =
    Parameter::flag("eager", "raise a limit together with the threshold");

pub(super) const BS: AlgorithmEntry<BsStar> = AlgorithmEntry::new(
    "bs",
    "BS*: bidirectional A* that expands no state twice",
    &[],
    |_, _| Ok(BsStar::new()),
)
.best_first();
