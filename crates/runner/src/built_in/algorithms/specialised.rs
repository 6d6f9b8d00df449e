//! Jump point search and contraction hierarchies.

use std::time::Instant;

use halfway_algorithms::{Ch, Jps, Limits, Observer, Outcome};
use halfway_graphs::grid::{Cell, Grid};
use halfway_graphs::network::{Network, Node};
use halfway_graphs::{Cost, INFINITE, Query};
use halfway_heuristics::{BuildError, Hierarchy};

use crate::built_in::heuristics::distances::DistanceTables;
use crate::{AlgorithmEntry, Arguments, Built, Error, Preparation, Refusal, Specialist};

pub(super) const JPS: AlgorithmEntry<JumpPoints> = AlgorithmEntry::new(
    "jps",
    "jump point search, on grids with eight moves; of the heuristics it uses only `alt`",
    &[],
    |_, _| Ok(JumpPoints),
)
.with_other_counts()
.only_for("a grid with eight moves");

pub(super) const CH: AlgorithmEntry<Contracted> = AlgorithmEntry::new(
    "ch",
    "contraction hierarchies, on road maps and other networks",
    &[],
    |_, _| Ok(Contracted),
)
.with_other_counts()
.only_for("a network: a road, citynav or lattice domain");

pub(super) struct JumpPoints;

impl Specialist for JumpPoints {
    type Graph = Grid;
    type Tables = (Jps, Option<DistanceTables>);

    const HEURISTIC: Option<&'static str> = Some("alt");

    fn build(&self, grid: &Grid, work: &Preparation<'_>) -> Result<Self::Tables, Refusal> {
        let held = (work.budget).reserve("the rows of jump point search", Jps::most_bytes(grid));
        let _held = held.map_err(Error::from)?;
        let (started, jps) = (Instant::now(), Jps::new(grid)?);
        work.built(Built {
            time: Some(started.elapsed()),
            ..Built::of_bytes(jps.bytes())
        });
        Ok((jps, None))
    }

    fn build_with_heuristic(
        &self,
        grid: &Grid,
        given: &Arguments,
        work: &Preparation<'_>,
    ) -> Result<Self::Tables, Refusal> {
        let (jps, _) = self.build(grid, work)?;
        let landmarks = DistanceTables::build(grid, grid.map().passable_cells(), given, work)?;
        Ok((jps, Some(landmarks)))
    }

    fn solve(
        &self,
        grid: &Grid,
        (jps, landmarks): &Self::Tables,
        query: Query<Cell>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<Cell>>,
    ) -> Result<Outcome<Cell>, Refusal> {
        Ok(match landmarks {
            Some(tables) => {
                jps.solve_guided(query, &tables.heuristic(grid, query), limits, observer)
            }
            None => jps.solve_with(query, limits, observer),
        })
    }
}

pub(super) struct Contracted;

impl Specialist for Contracted {
    type Graph = Network;
    type Tables = Hierarchy;

    fn build(&self, network: &Network, work: &Preparation<'_>) -> Result<Hierarchy, Refusal> {
        let hierarchy = Hierarchy::build(network, work).map_err(|fault| match fault {
            BuildError::NotIndexed => {
                Refusal::Needs("a network whose shortcuts pass fewer than 2³² nodes".to_owned())
            }
            other => Error::from(other).into(),
        })?;
        let mut built = Built::from(hierarchy.preprocessing());
        if hierarchy.core_size() > 0 {
            built = built.with_note(format!(
                "The graph does not contract well: the hierarchy leaves a core of {} of its {} \
                 nodes, which `ch` searches by bidirectional Dijkstra.",
                hierarchy.core_size(),
                hierarchy.node_count()
            ));
        }
        work.built(built);
        Ok(hierarchy)
    }

    fn cost(&self, hierarchy: &Hierarchy, query: Query<Node>, limits: &Limits) -> Option<Cost> {
        Some(
            Ch::new(hierarchy)
                .cost(query, limits)
                .ok()?
                .unwrap_or(INFINITE),
        )
    }

    fn solve(
        &self,
        _: &Network,
        hierarchy: &Hierarchy,
        query: Query<Node>,
        limits: &Limits,
        observer: Option<&mut dyn Observer<Node>>,
    ) -> Result<Outcome<Node>, Refusal> {
        Ok(Ch::new(hierarchy).solve_with(query, limits, observer))
    }
}
