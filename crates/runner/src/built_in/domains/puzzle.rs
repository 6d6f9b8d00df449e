//! What the puzzles share: their notation, and where their instances come from.

use std::path::Path;

use halfway_graphs::puzzle::{Puzzle, read_instances};
use halfway_graphs::text::Text;

use crate::{Domain, Error, Instance, InstanceSet, InstanceSource, LoadRequest, Result};

struct PuzzleDomain<P>(P);

impl<P: Puzzle + Send + Sync + 'static> Domain for PuzzleDomain<P> {
    type Graph = P;

    fn graph(&self) -> &P {
        &self.0
    }

    fn show(&self, state: P::State) -> String {
        self.0.display(state)
    }

    fn parse(&self, text: &str) -> Result<P::State, String> {
        self.0.parse_state(text).map_err(|fault| fault.to_string())
    }
}

/// A puzzle with its instances. `named` gives those of the domain's named set.
pub(super) fn load<P: Puzzle + Send + Sync + 'static>(
    request: &LoadRequest<'_>,
    puzzle: P,
    named: impl FnOnce(&P) -> Result<Vec<Instance<P::State>>>,
) -> Result<Vec<InstanceSet>> {
    let instances = match request.instances {
        InstanceSource::Random(count) => {
            request.random(*count, |stream| puzzle.query(puzzle.random_state(stream)))
        }
        InstanceSource::File(file) => read(request, &puzzle, file)?,
        InstanceSource::Set(_) => named(&puzzle)?,
        InstanceSource::Typed { goal: Some(_), .. } => {
            return Err(Error::input("a puzzle has its own goal; leave out --goal"));
        }
        InstanceSource::Typed { start, goal: None } => {
            let start = puzzle.parse_state(start);
            let start = start.map_err(|fault| Error::input(format!("--start: {fault}")))?;
            Instance::numbered([puzzle.query(start)])
        }
    };
    let domain = PuzzleDomain(puzzle);
    Ok(vec![InstanceSet::new(
        request.identity(()),
        domain,
        instances,
    )])
}

pub(super) fn read<P: Puzzle>(
    request: &LoadRequest<'_>,
    puzzle: &P,
    file: &Path,
) -> Result<Vec<Instance<P::State>>> {
    let instances = read_instances(puzzle, Text::open(file)?)?.into_iter();
    request.checksum(file)?;
    Ok(instances
        .map(|each| Instance::new(each.id, each.query))
        .collect())
}
