//! The sliding-tile puzzle.

use halfway_graphs::puzzle::{Bytes, Puzzle, Word};
use halfway_graphs::tiles::{HeavyTiles, Tiles};

use super::puzzle::{self, Costs};
use crate::{DomainEntry, Instance, InstanceSet, InstanceSource, LoadRequest, Parameter, Result};

pub(super) const TILES: DomainEntry = DomainEntry::new(
    "tiles",
    "the sliding-tile puzzle, of up to 64 cells",
    &[&WIDTH, &HEIGHT, &COSTS, &puzzle::GOAL],
    load,
)
.with_sets(&["korf100", "korf24", "siag2023"]);

const WIDTH: Parameter<usize> =
    Parameter::size("width", "the number of columns", 2..=12).default(4);
const HEIGHT: Parameter<usize> = Parameter::size("height", "the number of rows", 2..=12).default(4);
const COSTS: Parameter<Costs> = Parameter::choice(
    "costs",
    "a heavy tile costs its number to move",
    &[("unit", Costs::Unit), ("heavy", Costs::Heavy)],
);

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    let cells = given.get(&WIDTH) * given.get(&HEIGHT);
    let is_small = cells <= Tiles::<u64>::MAX_CELLS;
    match given.get(&COSTS) {
        Costs::Unit if is_small => with_instances(request, board::<u64>(request)?),
        Costs::Unit if cells <= Tiles::<u128>::MAX_CELLS => {
            with_instances(request, board::<u128>(request)?)
        }
        Costs::Unit => with_instances(request, board::<Bytes>(request)?),
        Costs::Heavy if is_small => with_instances(request, HeavyTiles::new(board(request)?)),
        Costs::Heavy => Err(given.error(&COSTS, "heavy tiles have at most 16 cells")),
    }
}

fn board<W: Word>(request: &LoadRequest<'_>) -> Result<Tiles<W>> {
    let given = request.given;
    Tiles::new(given.get(&WIDTH), given.get(&HEIGHT)).map_err(|fault| given.error(&WIDTH, fault))
}

fn with_instances<P: Puzzle + Send + Sync + 'static>(
    request: &LoadRequest<'_>,
    board: P,
) -> Result<Vec<InstanceSet>> {
    puzzle::load(request, board, |board| {
        let (side, file) = match request.instances {
            InstanceSource::Set(set) if *set == "korf24" => (5, "tiles/korf24.txt"),
            _ => (4, "tiles/korf100.txt"),
        };
        if [&WIDTH, &HEIGHT].map(|each| request.given.get(each)) != [side; 2] {
            return Err(request.error(format!("these boards have a width and height of {side}")));
        }
        let file = request.public_file(file)?;
        let numbered = puzzle::read(request, board, &file)?.into_iter().zip(1..);
        Ok(numbered
            .map(|(each, id)| Instance::new(id, each.query))
            .collect())
    })
}
