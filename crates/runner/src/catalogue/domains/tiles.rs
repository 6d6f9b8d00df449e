//! The sliding-tile puzzle.

use halfway_graphs::Query;
use halfway_graphs::puzzle::{Puzzle, Word};
use halfway_graphs::tiles::Tiles;
use halfway_heuristics::{Either, Heuristic, TileManhattan, Zero};

use super::{DomainEntry, HeuristicEntry, ZERO, puzzle};
use crate::catalogue::space::Space;
use crate::catalogue::world::Case;
use crate::catalogue::{Arguments, Parameter, Preparation, Request, World};
use crate::error::Result;

pub(super) const TILES: DomainEntry = DomainEntry {
    name: "tiles",
    summary: "the sliding-tile puzzle, of up to 25 cells",
    parameters: &[
        Parameter::integer("width", 2..=12, "the number of columns").default("4"),
        Parameter::integer("height", 2..=12, "the number of rows").default("4"),
    ],
    heuristics: &[MANHATTAN, ZERO],
    sets: &["korf100", "siag2023"],
    load: |request| match [request.domain.get("width"), request.domain.get("height")] {
        [width, height] if width * height <= Tiles::<u64>::MAX_CELLS => {
            load::<u64>(request, width, height)
        }
        [width, height] => load::<u128>(request, width, height),
    },
};

const MANHATTAN: HeuristicEntry = HeuristicEntry {
    name: "manhattan",
    summary: "the sum of each tile's distance from its place",
    parameters: &[],
};

fn load<W: Word>(request: &Request<'_>, width: usize, height: usize) -> Result<Vec<World>> {
    let board = Tiles::<W>::new(width, height).map_err(|e| request.domain.error("width", e))?;
    puzzle::world(request, board, |board| {
        if (width, height) != (4, 4) {
            return Err(request.error("Korf's instances are for a board of 4 by 4"));
        }
        let file = request.public_file("tiles/korf100.txt")?;
        let cases = puzzle::read(request, board, &file)?.into_iter().zip(1..);
        Ok(cases.map(|(case, id)| Case::new(id, case.query)).collect())
    })
}

impl<W: Word> Space for Tiles<W> {
    type Graph = Self;
    /// Whether there is a heuristic.
    type Tables = bool;

    fn graph(&self) -> &Self {
        self
    }

    fn preprocess(&self, heuristic: &Arguments, _: &Preparation<'_>) -> Result<Self::Tables> {
        Ok(heuristic.name() == MANHATTAN.name)
    }

    fn heuristic<'a>(
        &'a self,
        is_informed: &'a Self::Tables,
        query: Query<W>,
        _backward: bool,
    ) -> impl Heuristic<W> + Sync + 'a {
        if *is_informed {
            Either::Left(TileManhattan::new(self, query))
        } else {
            Either::Right(Zero)
        }
    }

    fn show(&self, state: W) -> String {
        self.display(state)
    }
}
