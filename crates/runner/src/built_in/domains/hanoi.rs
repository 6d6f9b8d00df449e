//! The Towers of Hanoi.

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::{Direction, Query, siag2023};
use halfway_heuristics::pdb::HanoiTables;
use halfway_heuristics::{Either, Heuristic, Zero};

use super::{DomainEntry, HeuristicEntry, ZERO, puzzle};
use crate::catalogue::Instance;
use crate::catalogue::space::Space;
use crate::catalogue::{Arguments, InstanceSet, LoadRequest, Parameter, Preparation};
use crate::error::Result;

pub(super) const HANOI: DomainEntry = DomainEntry {
    name: "hanoi",
    summary: "the Towers of Hanoi with four pegs",
    parameters: &[Parameter::integer("disks", 1..=32, "how many disks")],
    heuristics: &[PDB, ZERO],
    sets: &["siag2023"],
    load,
};

const PDB: HeuristicEntry = HeuristicEntry {
    name: "pdb",
    summary: "additive pattern databases",
    parameters: &[Parameter::integers(
        "split",
        1..=32,
        "the sizes of the groups of disks, largest disks first; groups of ten by default",
    )
    .optional()],
};

/// The size of a group if none is given. Its table takes a megabyte.
const USUAL_GROUP: usize = 10;

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let tower = Hanoi::new(request.domain.get("disks"));
    let tower = tower.map_err(|fault| request.domain.error("disks", fault))?;
    puzzle::world(request, tower, |&tower| {
        let queries = siag2023::hanoi_queries(tower);
        Ok(Instance::numbered(queries.take(siag2023::HANOI_INSTANCES)))
    })
}

/// The groups of disks, unless there is no heuristic.
fn split(tower: Hanoi, heuristic: &Arguments) -> Option<Vec<usize>> {
    let usual = || {
        let firsts = (0..tower.disks()).step_by(USUAL_GROUP);
        firsts
            .map(|first| USUAL_GROUP.min(tower.disks() - first))
            .collect()
    };
    (heuristic.name() == PDB.name)
        .then(|| heuristic.get::<Option<_>>("split").unwrap_or_else(usual))
}

impl Space for Hanoi {
    type Graph = Self;
    type Tables = Option<HanoiTables>;

    fn graph(&self) -> &Self {
        self
    }

    fn check(&self, heuristic: &Arguments) -> Result<()> {
        split(*self, heuristic)
            .map_or(Ok(()), |split| HanoiTables::check(self, &split))
            .map_err(|fault| heuristic.error("split", fault))
    }

    fn preprocess(&self, heuristic: &Arguments, work: &Preparation<'_>) -> Result<Self::Tables> {
        let Some(split) = split(*self, heuristic) else {
            return Ok(None);
        };
        let tables = HanoiTables::cached(self, &split, work.cache);
        let tables = tables.map_err(|fault| heuristic.error("split", fault))?;
        work.built(tables.preprocessing().into());
        Ok(Some(tables))
    }

    fn heuristic<'a>(
        &'a self,
        tables: &'a Self::Tables,
        query: Query<u64>,
        backward: bool,
    ) -> impl Heuristic<u64> + Sync + 'a {
        let Some(tables) = tables else {
            return Either::Right(Zero);
        };
        let heuristic = tables.heuristic(query);
        if backward {
            heuristic.prepare(Direction::Backward);
        }
        Either::Left(heuristic)
    }

    fn show(&self, state: u64) -> String {
        self.display(state)
    }
}
