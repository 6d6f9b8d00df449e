//! The heuristic of the Towers of Hanoi.

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::{Direction, Query};
use halfway_heuristics::pdb::{HanoiPdb, HanoiTables};

use crate::{Arguments, HeuristicEntry, HeuristicFamily, Optional, Parameter, Preparation, Result};

pub(crate) const PDB: HeuristicEntry =
    HeuristicEntry::new("pdb", "additive pattern databases", &[&SPLIT]);

const SPLIT: Optional<Vec<usize>> = Parameter::sizes(
    "split",
    "the sizes of the groups of disks, largest disks first; groups of ten by default",
    1..=32,
)
.optional();

/// The size of a group if none is given. Its table takes a megabyte.
const USUAL_GROUP: usize = 10;

fn split(tower: Hanoi, given: &Arguments) -> Vec<usize> {
    given.get(&SPLIT).unwrap_or_else(|| {
        let firsts = (0..tower.disks()).step_by(USUAL_GROUP);
        firsts
            .map(|first| USUAL_GROUP.min(tower.disks() - first))
            .collect()
    })
}

pub(crate) struct Heuristics {
    tables: HanoiTables,
    /// What the tables towards one target take while they are built.
    bytes_to_build: u64,
}

impl HeuristicFamily for Heuristics {
    type Graph = Hanoi;
    type ForQuery<'a> = HanoiPdb;

    fn check(tower: &Hanoi, given: &Arguments) -> Result<()> {
        HanoiTables::check(tower, &split(*tower, given)).map_err(|fault| given.error(&SPLIT, fault))
    }

    fn build(tower: &Hanoi, given: &Arguments, work: &Preparation<'_>) -> Result<Self> {
        let split = split(*tower, given);
        let bytes_to_build = HanoiTables::bytes_to_build(&split);
        let _held = (work.budget).reserve("the pattern databases", bytes_to_build)?;
        let tables = HanoiTables::cached(tower, &split, work.cache);
        let tables = tables.map_err(|fault| given.error(&SPLIT, fault))?;
        work.built(tables.preprocessing().into());
        Ok(Self {
            tables,
            bytes_to_build,
        })
    }

    fn for_query(&self, _: &Hanoi, query: Query<u64>) -> HanoiPdb {
        self.tables.heuristic(query)
    }

    fn prepare(heuristic: &HanoiPdb, direction: Direction) {
        heuristic.prepare(direction);
    }

    fn query_bytes(&self, tower: &Hanoi, query: Query<u64>, direction: Direction) -> u64 {
        u64::from(query.target(direction) != tower.goal()) * self.bytes_to_build
    }
}
