//! Landmarks and regions, for every domain whose states can be listed.

use halfway_graphs::{Cost, Graph, Query};
use halfway_heuristics::{
    Alt, BuildError, BuildOptions, Either, Landmarks, R2r, Regions, Selection,
};

use super::HeuristicEntry;
use crate::catalogue::{Arguments, Built, Parameter, Preparation};
use crate::error::{Error, Result};

pub(super) const ALT: HeuristicEntry = HeuristicEntry {
    name: "alt",
    summary: "the triangle inequality on the distances to and from landmarks",
    parameters: &[
        Parameter::integer("landmarks", 1..=Landmarks::MAX as u64, "how many").default("16"),
        Parameter::word(
            "selection",
            &["avoid", "farthest", "random"],
            "how they are chosen",
        )
        .default("avoid"),
        Parameter::integer(
            "active",
            1..=Landmarks::MAX as u64,
            "use only so many for a query, those with the best bounds on its cost",
        )
        .optional(),
    ],
};

pub(super) const R2R: HeuristicEntry = HeuristicEntry {
    name: "r2r",
    summary: "the least distance between two regions; not consistent",
    parameters: &[
        Parameter::integer("regions", 1..=Regions::MAX as u64, "how many").default("1000"),
        Parameter::integer(
            "scaled_from",
            1..=u64::MAX,
            "multiply `regions` by the square root of the graph's nodes over this number",
        )
        .optional(),
    ],
};

pub(crate) enum DistanceTables {
    Landmarks { landmarks: Landmarks, active: usize },
    Regions(Regions),
}

impl DistanceTables {
    /// Refuses `alt` or `r2r` if its table is too large for any run. Other heuristics pass.
    pub(super) fn check(
        graph: &impl Graph,
        nodes: impl FnOnce() -> usize,
        heuristic: &Arguments,
    ) -> Result<()> {
        let limit = BuildOptions::default().max_bytes;
        match heuristic.name() {
            "alt" => Landmarks::check(graph, heuristic.get("landmarks"), limit),
            "r2r" => Regions::check(graph, region_count(heuristic, nodes()), limit),
            _ => Ok(()),
        }
        .map_err(|fault| refusal(heuristic, fault))
    }

    /// The tables of `alt`, or else of `r2r`.
    pub(super) fn build<G: Graph>(
        graph: &G,
        states: impl Iterator<Item = G::State> + Clone,
        heuristic: &Arguments,
        work: &Preparation<'_>,
    ) -> Result<Self> {
        let mut options = BuildOptions::default();
        options.seed = work.seed;
        options.cache = work.cache.clone();
        options.max_bytes = options.max_bytes.min(work.budget);
        options.progress = work.progress;
        let refuse = |fault| refusal(heuristic, fault);
        if heuristic.name() == ALT.name {
            let (count, selection) = (heuristic.get("landmarks"), selection(heuristic));
            let landmarks =
                Landmarks::build(graph, states, count, selection, &options).map_err(refuse)?;
            work.built(landmarks.preprocessing().into());
            let active = heuristic.get::<Option<usize>>("active").unwrap_or(count);
            return Ok(Self::Landmarks { landmarks, active });
        }
        let count = region_count(heuristic, states.clone().count());
        let regions = Regions::build(graph, states, count, &options).map_err(refuse)?;
        work.built(Built {
            notes: vec![describe(&regions, graph.facts().scale)],
            ..regions.preprocessing().into()
        });
        Ok(Self::Regions(regions))
    }

    pub(super) fn heuristic<'a, G: Graph>(
        &'a self,
        graph: &'a G,
        query: Query<G::State>,
    ) -> Either<Alt<'a, G>, R2r<'a, G>> {
        match self {
            Self::Landmarks { landmarks, active } => {
                Either::Left(landmarks.heuristic(graph, query).with_active(*active))
            }
            Self::Regions(regions) => Either::Right(regions.heuristic(graph, query)),
        }
    }
}

fn selection(heuristic: &Arguments) -> Selection {
    match heuristic.get("selection") {
        "random" => Selection::Random,
        "farthest" => Selection::Farthest,
        _ => Selection::Avoid,
    }
}

fn region_count(heuristic: &Arguments, nodes: usize) -> usize {
    let regions: usize = heuristic.get("regions");
    heuristic
        .get::<Option<u64>>("scaled_from")
        .map_or(regions, |from| {
            let scaled = regions as f64 * (nodes as f64 / from as f64).sqrt();
            (scaled.round() as usize).max(1)
        })
}

fn refusal(heuristic: &Arguments, fault: BuildError) -> Error {
    let parameter = if heuristic.name() == ALT.name {
        "landmarks"
    } else {
        "regions"
    };
    heuristic.error(
        parameter,
        format!("cannot build these {parameter}: {fault}"),
    )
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
