//! The heuristic of the heavy sliding-tile puzzle.

use halfway_graphs::Query;
use halfway_graphs::tiles::HeavyTiles;
use halfway_heuristics::HeavyManhattan;

use super::tiles::PDB;
use crate::{Arguments, HeuristicFamily, Preparation, Result};

pub(crate) struct Heuristics;

impl HeuristicFamily for Heuristics {
    type Graph = HeavyTiles;
    type ForQuery<'a> = HeavyManhattan;

    fn check(_: &HeavyTiles, given: &Arguments) -> Result<()> {
        if PDB.is(given) {
            return Err(given.error_at_name("`pdb` counts moves; heavy tiles take `manhattan`"));
        }
        Ok(())
    }

    fn build(_: &HeavyTiles, _: &Arguments, _: &Preparation<'_>) -> Result<Self> {
        Ok(Self)
    }

    fn for_query(&self, board: &HeavyTiles, query: Query<u64>) -> HeavyManhattan {
        HeavyManhattan::new(board, query)
    }
}
