//! Searches that find a path soon and then better ones, and beam search.

use halfway_algorithms::{Ara, Awa, Beam, BeamOrder, Rectangle, Weight};

use super::shared::BoxedSearch;
use crate::{AlgorithmEntry, Arguments, Parameter, Result};

pub(super) const AWA: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "awa",
    "AWA*: weighted A* that goes on until its best path is proved optimal",
    &[&WEIGHT],
    |given, _| Ok(Box::new(Awa::new(weight(given)?))),
);

pub(super) const ARA: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "ara",
    "ARA*: rounds of weighted A* under a falling weight",
    &[&WEIGHT, &STEP],
    |given, _| match Ara::new(weight(given)?, given.get(&STEP)) {
        Ok(search) => Ok(Box::new(search)),
        Err(fault) => Err(given.error(&STEP, fault)),
    },
);

const WEIGHT: Parameter<f64> = Parameter::number(
    "weight",
    "the factor on the heuristic, at first",
    1.0..=100.0,
)
.default(2.0);

const STEP: Parameter<f64> = Parameter::number(
    "step",
    "how far the weight falls after each round",
    0.001..=99.0,
)
.default(0.5);

fn weight(given: &Arguments) -> Result<Weight> {
    Weight::new(given.get(&WEIGHT)).map_err(|fault| given.error(&WEIGHT, fault))
}

pub(super) const BEAM: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "beam",
    "beam search: keeps only the best nodes at each depth, and may find no path",
    &[&WIDTH, &ORDER],
    |given, _| Ok(Box::new(Beam::new(given.get(&WIDTH), given.get(&ORDER)))),
);

const WIDTH: Parameter<usize> = Parameter::size(
    "width",
    "how many nodes it keeps at each depth",
    1..=1_000_000_000,
)
.default(100);

const ORDER: Parameter<BeamOrder> = Parameter::choice(
    "order",
    "which nodes are best; by the moves left, it is bead search",
    &[("moves", BeamOrder::Moves), ("f", BeamOrder::F)],
);

pub(super) const RECTANGLE: AlgorithmEntry<BoxedSearch> = AlgorithmEntry::new(
    "rectangle",
    "rectangle search: a beam that widens and deepens until its best path is proved optimal",
    &[&ASPECT],
    |given, _| Ok(Box::new(Rectangle::new(given.get(&ASPECT)))),
);

const ASPECT: Parameter<usize> = Parameter::size(
    "aspect",
    "how many levels it deepens for each node that it widens",
    1..=1_000_000,
)
.default(1);
