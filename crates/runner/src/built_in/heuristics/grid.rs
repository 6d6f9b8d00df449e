//! The heuristics of grids.

use halfway_graphs::Query;
use halfway_graphs::grid::{Cell, Grid};
use halfway_heuristics::{Either, GridDistance};

use super::distances::{DistanceTables, Distances};
use crate::{Arguments, HeuristicEntry, HeuristicFamily, Preparation, Result};

pub(crate) const OCTILE: HeuristicEntry =
    HeuristicEntry::new("octile", "the distance if nothing were blocked", &[]);

pub(crate) const MANHATTAN: HeuristicEntry =
    HeuristicEntry::new("manhattan", "rows plus columns; for four moves", &[]);

pub(crate) enum Heuristics {
    /// Where Manhattan distance applies, it is the same.
    Octile,
    Distances(DistanceTables),
}

impl HeuristicFamily for Heuristics {
    type Graph = Grid;
    type ForQuery<'a> = Either<GridDistance, Distances<'a, Grid>>;

    fn check(grid: &Grid, given: &Arguments) -> Result<()> {
        if MANHATTAN.is(given) && !GridDistance::manhattan_applies(grid.moves()) {
            let message = "`manhattan` overestimates diagonal moves; use `octile`, or moves = 4";
            return Err(given.error_at_name(message));
        }
        Ok(())
    }

    fn build(grid: &Grid, given: &Arguments, work: &Preparation<'_>) -> Result<Self> {
        if OCTILE.is(given) || MANHATTAN.is(given) {
            return Ok(Self::Octile);
        }
        DistanceTables::build(grid, grid.map().passable_cells(), given, work).map(Self::Distances)
    }

    fn for_query<'a>(&'a self, grid: &'a Grid, query: Query<Cell>) -> Self::ForQuery<'a> {
        match self {
            Self::Octile => Either::Left(GridDistance::octile(grid, query)),
            Self::Distances(tables) => Either::Right(tables.heuristic(grid, query)),
        }
    }
}
