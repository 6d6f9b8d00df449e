//! What the puzzles share: where their instances come from.

use std::path::Path;

use halfway_graphs::puzzle::{Puzzle, read_instances};
use halfway_graphs::text::Text;

use crate::catalogue::Instance;
use crate::catalogue::InstanceSource;
use crate::catalogue::space::{Space, StateOf};
use crate::catalogue::{InstanceSet, LoadRequest};
use crate::error::{Error, Result};

/// The one world of a puzzle. `set` gives the instances of the domain's named set.
pub(super) fn world<S: Space<Graph: Puzzle>>(
    request: &LoadRequest<'_>,
    space: S,
    set: impl FnOnce(&S::Graph) -> Result<Vec<Instance<StateOf<S>>>>,
) -> Result<Vec<InstanceSet>> {
    let puzzle = space.graph();
    let cases = match request.instances {
        InstanceSource::Random(count) => {
            request.random(*count, |stream| puzzle.query(puzzle.random_state(stream)))
        }
        InstanceSource::File(file) => read(request, puzzle, file)?,
        InstanceSource::Set(_) => set(puzzle)?,
        InstanceSource::Typed { goal: Some(_), .. } => {
            return Err(Error::input("a puzzle has its own goal; leave out --goal"));
        }
        InstanceSource::Typed { start, goal: None } => {
            let start = puzzle.parse_state(start);
            let start = start.map_err(|fault| Error::input(format!("--start: {fault}")))?;
            Instance::numbered([puzzle.query(start)])
        }
    };
    Ok(vec![InstanceSet::new(request.identity(()), space, cases)])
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
