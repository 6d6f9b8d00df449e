//! Landmarks and regions, for every domain whose states can be listed.

use halfway_graphs::{Cost, Graph, Query};
use halfway_heuristics::{Alt, BuildError, Either, Landmarks, R2r, Regions, Selection};

use crate::{
    AnyParameter, Arguments, Built, Error, HeuristicEntry, Optional, Parameter, Preparation, Result,
};

pub(crate) const ALT: HeuristicEntry = HeuristicEntry::new(
    "alt",
    "the triangle inequality on the distances to and from landmarks",
    &[&LANDMARKS, &SELECTION, &ACTIVE],
);

const LANDMARKS: Parameter<usize> =
    Parameter::size("landmarks", "how many", 1..=Landmarks::MAX).default(16);

const SELECTION: Parameter<Selection> = Parameter::choice(
    "selection",
    "how they are chosen",
    &[
        ("avoid", Selection::Avoid),
        ("farthest", Selection::Farthest),
        ("random", Selection::Random),
    ],
);

const ACTIVE: Optional<usize> = Parameter::size(
    "active",
    "use only so many for a query, those with the best bounds on its cost",
    1..=Landmarks::MAX,
)
.optional();

pub(crate) const R2R: HeuristicEntry = HeuristicEntry::new(
    "r2r",
    "the least distance between two regions; not consistent",
    &[&REGIONS, &SCALED_FROM],
);

const REGIONS: Parameter<usize> =
    Parameter::size("regions", "how many", 1..=Regions::MAX).default(1000);

const SCALED_FROM: Optional<u64> = Parameter::integer(
    "scaled_from",
    "multiply `regions` by the square root of the graph's nodes over this number",
    1..=u64::MAX,
)
.optional();

pub(crate) type Distances<'a, G> = Either<Alt<'a, G>, R2r<'a, G>>;

pub(crate) enum DistanceTables {
    Landmarks { landmarks: Landmarks, active: usize },
    Regions(Regions),
}

impl DistanceTables {
    /// The tables of `alt`, or else of `r2r`.
    pub(crate) fn build<G: Graph>(
        graph: &G,
        states: impl Iterator<Item = G::State> + Clone,
        given: &Arguments,
        work: &Preparation<'_>,
    ) -> Result<Self> {
        let refuse = |fault| refusal(given, fault);
        if ALT.is(given) {
            let (count, selection) = (given.get(&LANDMARKS), given.get(&SELECTION));
            let landmarks =
                Landmarks::build(graph, states, count, selection, work).map_err(refuse)?;
            work.built(landmarks.preprocessing().into());
            let active = given.get(&ACTIVE).unwrap_or(count);
            return Ok(Self::Landmarks { landmarks, active });
        }
        let count = region_count(given, states.clone().count());
        let regions = Regions::build(graph, states, count, work).map_err(refuse)?;
        let note = describe(&regions, graph.facts().scale);
        work.built(Built::from(regions.preprocessing()).with_note(note));
        Ok(Self::Regions(regions))
    }

    pub(crate) fn heuristic<'a, G: Graph>(
        &'a self,
        graph: &'a G,
        query: Query<G::State>,
    ) -> Distances<'a, G> {
        match self {
            Self::Landmarks { landmarks, active } => {
                Either::Left(landmarks.heuristic(graph, query).with_active(*active))
            }
            Self::Regions(regions) => Either::Right(regions.heuristic(graph, query)),
        }
    }
}

fn region_count(given: &Arguments, nodes: usize) -> usize {
    let regions = given.get(&REGIONS);
    given.get(&SCALED_FROM).map_or(regions, |from| {
        let scaled = regions as f64 * (nodes as f64 / from as f64).sqrt();
        (scaled.round() as usize).max(1)
    })
}

fn refusal(given: &Arguments, fault: BuildError) -> Error {
    if let BuildError::OverBudget(_) | BuildError::Cancelled(_) = fault {
        return fault.into();
    }
    let parameter = if ALT.is(given) { &LANDMARKS } else { &REGIONS };
    let what = parameter.name();
    given.error(parameter, format!("cannot build these {what}: {fault}"))
}

/// What the report says of a partition.
fn describe(regions: &Regions, scale: Cost) -> String {
    let count = regions.count();
    let Some(epsilon) = regions.error_bound() else {
        return format!(
            "R2R has {count} regions and no proven ε, because the graph is not strongly connected."
        );
    };
    let units = |cost: f64| (cost / scale as f64 * 100.0).round() / 100.0;
    let bounds = regions.diameter_bounds().iter().map(|&bound| bound as f64);
    format!(
        "R2R has {count} regions. Their diameters are not measured but bounded, by the longest way \
         to the centre and out again: {} on average. Twice the largest bound is ε = {}.",
        units(bounds.sum::<f64>() / count as f64),
        units(epsilon as f64),
    )
}
