//! The heuristics of the sliding-tile puzzle.

use halfway_graphs::puzzle::{Puzzle, Word};
use halfway_graphs::tiles::Tiles;
use halfway_graphs::{Direction, Query};
use halfway_heuristics::pdb::{Blank, PatternError, TilesOptions, TilesPdb, TilesTables};
use halfway_heuristics::{Either, TileManhattan};

use crate::{
    AnyParameter, Arguments, HeuristicEntry, HeuristicFamily, Optional, Parameter, Preparation,
    Result,
};

pub(crate) const MANHATTAN: HeuristicEntry = HeuristicEntry::new(
    "manhattan",
    "the sum of each tile's distance from its place",
    &[],
);

pub(crate) const PDB: HeuristicEntry = HeuristicEntry::new(
    "pdb",
    "additive pattern databases",
    &[&PATTERNS, &SPLIT, &BLANK, &REFLECT],
);

const PATTERNS: Optional<Vec<Vec<usize>>> =
    Parameter::lists("patterns", "the tiles of each pattern", 1..=24).optional();

const SPLIT: Optional<Vec<usize>> = Parameter::sizes(
    "split",
    "or the patterns' sizes, from tile 1 up; groups of four by default",
    1..=24,
)
.optional();

const BLANK: Parameter<Blank> = Parameter::choice(
    "blank",
    "what the tables know of the blank; least is not consistent",
    &[
        ("ignore", Blank::Ignore),
        ("least", Blank::Least),
        ("region", Blank::Region),
    ],
);

const REFLECT: Parameter<bool> = Parameter::flag(
    "reflect",
    "also look up the board's mirror image, and take the greater sum",
);

/// The size of a pattern if none is given. Its table takes less than a megabyte.
const USUAL_PATTERN: usize = 4;

/// The patterns of a `pdb`, checked.
fn patterns<W: Word>(board: &Tiles<W>, given: &Arguments) -> Result<Vec<Vec<usize>>> {
    let count = board.cells() - 1;
    let mut tiles = 1..=count;
    let (parameter, patterns): (&dyn AnyParameter, _) = if let Some(own) = given.get(&PATTERNS) {
        given.refuse(&[&SPLIT], "give `patterns` or `split`, not both")?;
        (&PATTERNS, own)
    } else {
        let split = match given.get(&SPLIT) {
            Some(split) if split.iter().sum::<usize>() == count => split,
            Some(_) => {
                let message = format!("the split must add up to the {count} tiles");
                return Err(given.error(&SPLIT, message));
            }
            None => vec![USUAL_PATTERN; count.div_ceil(USUAL_PATTERN)],
        };
        let next = |size| tiles.by_ref().take(size).collect();
        (&SPLIT, split.into_iter().map(next).collect::<Vec<_>>())
    };
    match TilesTables::check(board, &patterns, options(given)) {
        Ok(()) => Ok(patterns),
        Err(fault @ PatternError::NoMirror) => Err(given.error(&REFLECT, fault)),
        Err(fault) => Err(given.error(parameter, fault)),
    }
}

fn options(given: &Arguments) -> TilesOptions {
    let mut options = TilesOptions::default();
    options.blank = given.get(&BLANK);
    options.reflect = given.get(&REFLECT);
    options
}

pub(crate) enum Heuristics<W> {
    Manhattan,
    Pdb(Box<TilesTables<W>>),
}

impl<W: Word> HeuristicFamily for Heuristics<W> {
    type Graph = Tiles<W>;
    type ForQuery<'a> = Either<TileManhattan<W>, TilesPdb<W>>;

    fn check(board: &Tiles<W>, given: &Arguments) -> Result<()> {
        if PDB.is(given) {
            patterns(board, given)?;
        }
        Ok(())
    }

    fn build(board: &Tiles<W>, given: &Arguments, work: &Preparation<'_>) -> Result<Self> {
        if MANHATTAN.is(given) {
            return Ok(Self::Manhattan);
        }
        let mut options = options(given);
        options.both_ways = work.reads.includes(Direction::Backward);
        let patterns = patterns(board, given)?;
        let tables = TilesTables::build(board, &patterns, options, work)?;
        work.built(tables.preprocessing().into());
        Ok(Self::Pdb(Box::new(tables)))
    }

    fn for_query(&self, board: &Tiles<W>, query: Query<W>) -> Self::ForQuery<'_> {
        match self {
            Self::Manhattan => Either::Left(TileManhattan::new(board, query)),
            Self::Pdb(tables) => Either::Right(tables.heuristic(query)),
        }
    }

    fn prepare(heuristic: &Self::ForQuery<'_>, direction: Direction) {
        if let Either::Right(pdb) = heuristic {
            pdb.prepare(direction);
        }
    }

    fn query_bytes(&self, board: &Tiles<W>, query: Query<W>, direction: Direction) -> u64 {
        match self {
            Self::Pdb(tables) if query.target(direction) != board.goal() => {
                tables.bytes_per_query()
            }
            _ => 0,
        }
    }
}
