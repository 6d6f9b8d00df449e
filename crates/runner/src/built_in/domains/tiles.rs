//! The sliding-tile puzzle.

use halfway_graphs::puzzle::Word;
use halfway_graphs::tiles::Tiles;

use super::puzzle;
use crate::{DomainEntry, Instance, InstanceSet, LoadRequest, Parameter, Result};

pub(super) const TILES: DomainEntry = DomainEntry::new(
    "tiles",
    "the sliding-tile puzzle, of up to 25 cells",
    &[&WIDTH, &HEIGHT, &puzzle::GOAL],
    |request| match [request.given.get(&WIDTH), request.given.get(&HEIGHT)] {
        [width, height] if width * height <= Tiles::<u64>::MAX_CELLS => {
            load::<u64>(request, width, height)
        }
        [width, height] => load::<u128>(request, width, height),
    },
)
.with_sets(&["korf100", "siag2023"]);

const WIDTH: Parameter<usize> =
    Parameter::size("width", "the number of columns", 2..=12).default(4);
const HEIGHT: Parameter<usize> = Parameter::size("height", "the number of rows", 2..=12).default(4);

fn load<W: Word>(
    request: &LoadRequest<'_>,
    width: usize,
    height: usize,
) -> Result<Vec<InstanceSet>> {
    let board = Tiles::<W>::new(width, height).map_err(|e| request.given.error(&WIDTH, e))?;
    puzzle::load(request, board, |board| {
        if (width, height) != (4, 4) {
            return Err(request.error("Korf's instances are for a board of 4 by 4"));
        }
        let file = request.public_file("tiles/korf100.txt")?;
        let numbered = puzzle::read(request, board, &file)?.into_iter().zip(1..);
        Ok(numbered
            .map(|(each, id)| Instance::new(id, each.query))
            .collect())
    })
}
