//! The sliding-tile puzzle.

use halfway_graphs::puzzle::{Puzzle, Word};
use halfway_graphs::tiles::Tiles;
use halfway_graphs::{Direction, Query};
use halfway_heuristics::pdb::TilesTables;
use halfway_heuristics::{Either, Heuristic, TileManhattan, Zero};

use super::{DomainEntry, HeuristicEntry, ZERO, puzzle};
use crate::catalogue::Instance;
use crate::catalogue::space::Space;
use crate::catalogue::{Arguments, InstanceSet, LoadRequest, Parameter, Preparation};
use crate::error::Result;

pub(super) const TILES: DomainEntry = DomainEntry {
    name: "tiles",
    summary: "the sliding-tile puzzle, of up to 25 cells",
    parameters: &[
        Parameter::integer("width", 2..=12, "the number of columns").default("4"),
        Parameter::integer("height", 2..=12, "the number of rows").default("4"),
    ],
    heuristics: &[MANHATTAN, PDB, ZERO],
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

const PDB: HeuristicEntry = HeuristicEntry {
    name: "pdb",
    summary: "additive pattern databases",
    parameters: &[
        Parameter::lists("patterns", 1..=24, "the tiles of each pattern").optional(),
        Parameter::integers(
            "split",
            1..=24,
            "or the patterns' sizes, from tile 1 up; groups of four by default",
        )
        .optional(),
    ],
};

/// The size of a pattern if none is given. Its table takes less than a megabyte.
const USUAL_PATTERN: usize = 4;

/// The chosen heuristic.
pub(crate) enum Choice<W> {
    Manhattan,
    Pdb(Box<TilesTables<W>>),
    Zero,
}

fn load<W: Word>(
    request: &LoadRequest<'_>,
    width: usize,
    height: usize,
) -> Result<Vec<InstanceSet>> {
    let board = Tiles::<W>::new(width, height).map_err(|e| request.domain.error("width", e))?;
    puzzle::world(request, board, |board| {
        if (width, height) != (4, 4) {
            return Err(request.error("Korf's instances are for a board of 4 by 4"));
        }
        let file = request.public_file("tiles/korf100.txt")?;
        let cases = puzzle::read(request, board, &file)?.into_iter().zip(1..);
        Ok(cases
            .map(|(case, id)| Instance::new(id, case.query))
            .collect())
    })
}

/// The patterns of a `pdb`, checked.
fn patterns<W: Word>(board: &Tiles<W>, heuristic: &Arguments) -> Result<Vec<Vec<usize>>> {
    let count = board.cells() - 1;
    let mut tiles = 1..=count;
    let (parameter, patterns) = if let Some(patterns) = heuristic.get("patterns") {
        heuristic.refuse(&["split"], "give `patterns` or `split`, not both")?;
        ("patterns", patterns)
    } else {
        let split = match heuristic.get::<Option<Vec<usize>>>("split") {
            Some(split) if split.iter().sum::<usize>() == count => split,
            Some(_) => {
                let message = format!("the split must add up to the {count} tiles");
                return Err(heuristic.error("split", message));
            }
            None => vec![USUAL_PATTERN; count.div_ceil(USUAL_PATTERN)],
        };
        let next = |size| tiles.by_ref().take(size).collect();
        ("split", split.into_iter().map(next).collect::<Vec<_>>())
    };
    TilesTables::check(board, &patterns).map_err(|fault| heuristic.error(parameter, fault))?;
    Ok(patterns)
}

impl<W: Word> Space for Tiles<W> {
    type Graph = Self;
    type Tables = Choice<W>;

    fn graph(&self) -> &Self {
        self
    }

    fn check(&self, heuristic: &Arguments) -> Result<()> {
        if heuristic.name() == PDB.name {
            patterns(self, heuristic)?;
        }
        Ok(())
    }

    fn preprocess(&self, heuristic: &Arguments, work: &Preparation<'_>) -> Result<Self::Tables> {
        if heuristic.name() == MANHATTAN.name {
            return Ok(Choice::Manhattan);
        } else if heuristic.name() == ZERO.name {
            return Ok(Choice::Zero);
        }
        let tables = TilesTables::cached(self, &patterns(self, heuristic)?, work.cache);
        let tables = tables.map_err(|fault| heuristic.error("patterns", fault))?;
        work.built(tables.preprocessing().into());
        Ok(Choice::Pdb(Box::new(tables)))
    }

    fn heuristic<'a>(
        &'a self,
        choice: &'a Self::Tables,
        query: Query<W>,
        backward: bool,
    ) -> impl Heuristic<W> + Sync + 'a {
        match choice {
            Choice::Manhattan => Either::Left(TileManhattan::new(self, query)),
            Choice::Pdb(tables) => {
                let heuristic = tables.heuristic(query);
                if backward {
                    heuristic.prepare(Direction::Backward);
                }
                Either::Right(Either::Left(heuristic))
            }
            Choice::Zero => Either::Right(Either::Right(Zero)),
        }
    }

    fn show(&self, state: W) -> String {
        self.display(state)
    }
}
