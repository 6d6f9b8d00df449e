//! The pancake puzzle.

use halfway_graphs::pancake::Pancake;
use halfway_graphs::puzzle::{Bytes, Packing, Puzzle};
use halfway_graphs::{Query, siag2023};
use halfway_heuristics::{Either, Gap, Heuristic, Zero};

use super::{DomainEntry, HeuristicEntry, ZERO, puzzle};
use crate::catalogue::Instance;
use crate::catalogue::space::Space;
use crate::catalogue::{Arguments, InstanceSet, LoadRequest, Parameter, Preparation};
use crate::error::Result;

pub(super) const PANCAKE: DomainEntry = DomainEntry {
    name: "pancake",
    summary: "sort a stack by flipping its top",
    parameters: &[Parameter::integer("size", 2..=64, "how many pancakes")],
    heuristics: &[GAP, ZERO],
    sets: &["siag2023"],
    load: |request| match request.domain.get("size") {
        size if size <= Pancake::<u64>::MAX_SIZE => load::<u64>(request, size),
        size => load::<Bytes>(request, size),
    },
};

const GAP: HeuristicEntry = HeuristicEntry {
    name: "gap",
    summary: "the number of neighbours that must be parted",
    parameters: &[Parameter::integer(
        "ignore",
        0..=64,
        "GAP-k: leave out the top k pancakes of the target",
    )
    .default("0")],
};

fn load<P: Packing>(request: &LoadRequest<'_>, size: usize) -> Result<Vec<InstanceSet>> {
    let stack = Pancake::<P>::new(size).map_err(|fault| request.domain.error("size", fault))?;
    puzzle::world(request, stack, |&stack| {
        let queries = siag2023::pancake_queries(stack);
        Ok(Instance::numbered(
            queries.take(siag2023::PANCAKE_INSTANCES),
        ))
    })
}

impl<P: Packing> Space for Pancake<P> {
    type Graph = Self;
    /// How many pancakes GAP ignores, unless there is no heuristic.
    type Tables = Option<usize>;

    fn graph(&self) -> &Self {
        self
    }

    fn check(&self, heuristic: &Arguments) -> Result<()> {
        if heuristic.name() == GAP.name && heuristic.get::<usize>("ignore") > self.size() {
            let message = format!("the stack has only {} pancakes", self.size());
            return Err(heuristic.error("ignore", message));
        }
        Ok(())
    }

    fn preprocess(&self, heuristic: &Arguments, _: &Preparation<'_>) -> Result<Self::Tables> {
        Ok((heuristic.name() == GAP.name).then(|| heuristic.get("ignore")))
    }

    fn heuristic<'a>(
        &'a self,
        ignore: &'a Self::Tables,
        query: Query<P>,
        _backward: bool,
    ) -> impl Heuristic<P> + Sync + 'a {
        match *ignore {
            Some(ignore) => Either::Left(Gap::new(self, ignore, query)),
            None => Either::Right(Zero),
        }
    }

    fn show(&self, state: P) -> String {
        self.display(state)
    }
}
