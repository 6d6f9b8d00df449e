//! The heuristic of TopSpin.

use halfway_graphs::Query;
use halfway_graphs::topspin::TopSpin;
use halfway_heuristics::pdb::{TopSpinPdb, TopSpinTables};

use crate::{Arguments, HeuristicEntry, HeuristicFamily, Optional, Parameter, Preparation, Result};

pub(crate) const PDB: HeuristicEntry = HeuristicEntry::new("pdb", "a pattern database", &[&DISKS]);

const DISKS: Optional<usize> = Parameter::size(
    "disks",
    "how many disks it follows; half of them by default, and at most 7",
    2..=16,
)
.optional();

fn disks(ring: &TopSpin, given: &Arguments) -> usize {
    given.get(&DISKS).unwrap_or(ring.size().div_ceil(2).min(7))
}

pub(crate) struct Heuristics(TopSpinTables);

impl HeuristicFamily for Heuristics {
    type Graph = TopSpin;
    type ForQuery<'a> = TopSpinPdb;

    fn check(ring: &TopSpin, given: &Arguments) -> Result<()> {
        TopSpinTables::check(ring, disks(ring, given)).map_err(|fault| given.error(&DISKS, fault))
    }

    fn build(ring: &TopSpin, given: &Arguments, work: &Preparation<'_>) -> Result<Self> {
        let tables = TopSpinTables::build(ring, disks(ring, given), work)?;
        work.built(tables.preprocessing().into());
        Ok(Self(tables))
    }

    fn for_query(&self, _: &TopSpin, query: Query<u64>) -> TopSpinPdb {
        self.0.heuristic(query)
    }
}
