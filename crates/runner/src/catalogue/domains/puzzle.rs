//! What the puzzles share: where their instances come from.

use std::path::Path;

use halfway_graphs::puzzle::{Puzzle, read_instances};
use halfway_graphs::text::Text;

use crate::catalogue::space::{Space, StateOf};
use crate::catalogue::world::Case;
use crate::catalogue::{Request, World};
use crate::config::Instances;
use crate::error::{Error, Result};

/// The one world of a puzzle. `set` gives the instances of the domain's named set.
pub(super) fn world<S: Space<Graph: Puzzle>>(
    request: &Request<'_>,
    space: S,
    set: impl FnOnce(&S::Graph) -> Result<Vec<Case<StateOf<S>>>>,
) -> Result<Vec<World>> {
    let puzzle = space.graph();
    let cases = match request.instances {
        Instances::Random(count) => {
            request.random(*count, |stream| puzzle.query(puzzle.random_state(stream)))
        }
        Instances::File(file) => read(request, puzzle, file)?,
        Instances::Set(_) => set(puzzle)?,
        Instances::Typed { goal: Some(_), .. } => {
            return Err(Error::input("a puzzle has its own goal; leave out --goal"));
        }
        Instances::Typed { start, goal: None } => {
            let start = puzzle.parse_state(start);
            let start = start.map_err(|fault| Error::input(format!("--start: {fault}")))?;
            Case::numbered([puzzle.query(start)])
        }
    };
    Ok(vec![World::new(request.identity(()), space, cases)])
}

pub(super) fn read<P: Puzzle>(
    request: &Request<'_>,
    puzzle: &P,
    file: &Path,
) -> Result<Vec<Case<P::State>>> {
    let instances = read_instances(puzzle, Text::open(file)?)?.into_iter();
    request.checksum(file)?;
    Ok(instances
        .map(|each| Case::new(each.id, each.query))
        .collect())
}
