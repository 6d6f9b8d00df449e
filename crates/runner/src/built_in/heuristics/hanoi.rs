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

pub(crate) struct Heuristics(HanoiTables);

impl HeuristicFamily for Heuristics {
    type Graph = Hanoi;
    type ForQuery<'a> = HanoiPdb;

    fn check(tower: &Hanoi, given: &Arguments) -> Result<()> {
        HanoiTables::check(tower, &split(*tower, given)).map_err(|fault| given.error(&SPLIT, fault))
    }

    fn build(tower: &Hanoi, given: &Arguments, work: &Preparation<'_>) -> Result<Self> {
        let tables = HanoiTables::build(tower, &split(*tower, given), work)?;
        work.built(tables.preprocessing().into());
        Ok(Self(tables))
    }

    fn for_query(&self, _: &Hanoi, query: Query<u64>) -> HanoiPdb {
        self.0.heuristic(query)
    }

    fn prepare(heuristic: &HanoiPdb, direction: Direction) {
        heuristic.prepare(direction);
    }

    fn query_bytes(&self, tower: &Hanoi, query: Query<u64>, direction: Direction) -> u64 {
        u64::from(query.target(direction) != tower.goal()) * self.0.bytes_per_query()
    }
}
