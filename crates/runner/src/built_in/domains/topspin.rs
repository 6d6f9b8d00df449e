//! TopSpin.

use halfway_graphs::Query;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::topspin::TopSpin;
use halfway_heuristics::pdb::TopSpinTables;
use halfway_heuristics::{Either, Heuristic, Zero};

use super::{DomainEntry, HeuristicEntry, ZERO, puzzle};
use crate::catalogue::space::Space;
use crate::catalogue::{Arguments, InstanceSet, LoadRequest, Parameter, Preparation};
use crate::error::Result;

pub(super) const TOPSPIN: DomainEntry = DomainEntry {
    name: "topspin",
    summary: "sort a ring of disks by reversing a few neighbours at a time",
    parameters: &[
        Parameter::integer("size", 3..=16, "how many disks"),
        Parameter::integer("turnstile", 2..=15, "how many a move reverses").default("4"),
    ],
    heuristics: &[PDB, ZERO],
    sets: &[],
    load,
};

const PDB: HeuristicEntry = HeuristicEntry {
    name: "pdb",
    summary: "a pattern database",
    parameters: &[Parameter::integer(
        "disks",
        2..=16,
        "how many disks it follows; half of them by default, and at most 7",
    )
    .optional()],
};

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let domain = request.domain;
    let ring = TopSpin::new(domain.get("size"), domain.get("turnstile"));
    let ring = ring.map_err(|fault| domain.error("turnstile", fault))?;
    puzzle::world(request, ring, |_| {
        Err(request.error("TopSpin has no named set of instances"))
    })
}

/// The size of the pattern, unless there is no heuristic.
fn disks(ring: &TopSpin, heuristic: &Arguments) -> Option<usize> {
    let usual = ring.size().div_ceil(2).min(7);
    (heuristic.name() == PDB.name).then(|| heuristic.get::<Option<_>>("disks").unwrap_or(usual))
}

impl Space for TopSpin {
    type Graph = Self;
    type Tables = Option<TopSpinTables>;

    fn graph(&self) -> &Self {
        self
    }

    fn check(&self, heuristic: &Arguments) -> Result<()> {
        disks(self, heuristic)
            .map_or(Ok(()), |disks| TopSpinTables::check(self, disks))
            .map_err(|fault| heuristic.error("disks", fault))
    }

    fn preprocess(&self, heuristic: &Arguments, work: &Preparation<'_>) -> Result<Self::Tables> {
        let Some(disks) = disks(self, heuristic) else {
            return Ok(None);
        };
        let tables = TopSpinTables::cached(self, disks, work.cache);
        let tables = tables.map_err(|fault| heuristic.error("disks", fault))?;
        work.built(tables.preprocessing().into());
        Ok(Some(tables))
    }

    fn heuristic<'a>(
        &'a self,
        tables: &'a Self::Tables,
        query: Query<u64>,
        _backward: bool,
    ) -> impl Heuristic<u64> + Sync + 'a {
        match tables {
            Some(tables) => Either::Left(tables.heuristic(query)),
            None => Either::Right(Zero),
        }
    }

    fn show(&self, state: u64) -> String {
        self.display(state)
    }
}
