//! The heuristic of sliding-tile puzzles of more than 25 cells.

use halfway_graphs::Query;
use halfway_graphs::puzzle::Bytes;
use halfway_graphs::tiles::Tiles;
use halfway_heuristics::TileManhattan;

use super::tiles::PDB;
use crate::{Arguments, HeuristicFamily, Preparation, Result};

pub(crate) struct Heuristics;

impl HeuristicFamily for Heuristics {
    type Graph = Tiles<Bytes>;
    type ForQuery<'a> = TileManhattan<Bytes>;

    fn check(_: &Tiles<Bytes>, given: &Arguments) -> Result<()> {
        if PDB.is(given) {
            return Err(given.error_at_name("`pdb` is for up to 25 cells; take `manhattan`"));
        }
        Ok(())
    }

    fn build(_: &Tiles<Bytes>, _: &Arguments, _: &Preparation<'_>) -> Result<Self> {
        Ok(Self)
    }

    fn for_query(&self, board: &Tiles<Bytes>, query: Query<Bytes>) -> TileManhattan<Bytes> {
        TileManhattan::new(board, query)
    }
}
