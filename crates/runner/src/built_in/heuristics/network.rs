//! The heuristics of every domain whose graph is a [`Network`].

use halfway_graphs::network::{Network, Node};
use halfway_graphs::{Graph, Query};
use halfway_heuristics::{Either, Euclidean, EuclideanTable, LatticeDistance, Zero};

use super::distances::{DistanceTables, Distances};
use crate::{Arguments, HeuristicEntry, HeuristicFamily, Preparation, Result};

pub(crate) const EUCLIDEAN: HeuristicEntry = HeuristicEntry::new(
    "euclidean",
    "the straight line at the top speed of any arc; needs coordinates",
    &[],
);

pub(crate) const MANHATTAN: HeuristicEntry =
    HeuristicEntry::new("manhattan", "the distance along the axes", &[]);

pub(crate) enum Heuristics {
    /// `euclidean` without coordinates.
    Zero,
    Euclidean(EuclideanTable),
    Manhattan,
    Distances(DistanceTables),
}

impl HeuristicFamily for Heuristics {
    type Graph = Network;
    type ForQuery<'a> = Either<
        Either<Euclidean<'a>, Distances<'a, Network>>,
        Either<LatticeDistance<'a, Network>, Zero>,
    >;

    fn check(network: &Network, given: &Arguments) -> Result<()> {
        // As a mere default it gives way to `zero`.
        if EUCLIDEAN.is(given) && given.is_named() && network.coordinates().is_none() {
            let message = "`euclidean` needs the domain's `coordinates`; give them, or use `zero`";
            return Err(given.error_at_name(message));
        }
        Ok(())
    }

    fn build(network: &Network, given: &Arguments, work: &Preparation<'_>) -> Result<Self> {
        Ok(if EUCLIDEAN.is(given) {
            // A copy of the points, and their sets where arcs cost nothing.
            let each = if network.facts().least_cost == 0 {
                16
            } else {
                8
            };
            let points = network.coordinates().map_or(0, <[_]>::len) as u64;
            let _held = work.budget.reserve("the coordinates", each * points)?;
            EuclideanTable::new(network).map_or(Self::Zero, Self::Euclidean)
        } else if MANHATTAN.is(given) {
            Self::Manhattan
        } else {
            Self::Distances(DistanceTables::build(
                network,
                network.nodes(),
                given,
                work,
            )?)
        })
    }

    fn for_query<'a>(&'a self, network: &'a Network, query: Query<Node>) -> Self::ForQuery<'a> {
        match self {
            Self::Euclidean(table) => Either::Left(Either::Left(table.heuristic(query))),
            Self::Distances(tables) => {
                Either::Left(Either::Right(tables.heuristic(network, query)))
            }
            Self::Manhattan => Either::Right(
                LatticeDistance::new(network, query).map_or(Either::Right(Zero), Either::Left),
            ),
            Self::Zero => Either::Right(Either::Right(Zero)),
        }
    }
}
