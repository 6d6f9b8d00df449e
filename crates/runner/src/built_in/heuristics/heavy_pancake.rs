//! The heuristic of the heavy pancake puzzle.

use halfway_graphs::Query;
use halfway_graphs::pancake::HeavyPancake;
use halfway_graphs::puzzle::Bytes;
use halfway_heuristics::HeavyGap;

use super::pancake::{self, IGNORE};
use crate::{Arguments, HeuristicFamily, Preparation, Result};

pub(crate) struct Heuristics {
    ignore: usize,
}

impl HeuristicFamily for Heuristics {
    type Graph = HeavyPancake<Bytes>;
    type ForQuery<'a> = HeavyGap<Bytes>;

    fn check(puzzle: &Self::Graph, given: &Arguments) -> Result<()> {
        pancake::Heuristics::check(puzzle.stack(), given)
    }

    fn build(_: &Self::Graph, given: &Arguments, _: &Preparation<'_>) -> Result<Self> {
        Ok(Self {
            ignore: given.get(&IGNORE),
        })
    }

    fn for_query(&self, puzzle: &Self::Graph, query: Query<Bytes>) -> HeavyGap<Bytes> {
        HeavyGap::new(puzzle, self.ignore, query)
    }
}
