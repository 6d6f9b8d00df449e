//! The Towers of Hanoi.

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::{siag2023, wilt2013};

use super::puzzle;
use crate::{DomainEntry, Instance, InstanceSet, InstanceSource, LoadRequest, Parameter, Result};

pub(super) const HANOI: DomainEntry = DomainEntry::new(
    "hanoi",
    "the Towers of Hanoi with four pegs",
    &[&DISKS, &puzzle::GOAL],
    load,
)
.with_sets(&["siag2023", "wilt2013"]);

const DISKS: Parameter<usize> = Parameter::size("disks", "how many disks", 1..=32);

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    let tower = Hanoi::new(given.get(&DISKS)).map_err(|fault| given.error(&DISKS, fault))?;
    puzzle::load(request, tower, |&tower| {
        if *request.instances == InstanceSource::Set("wilt2013") {
            let query = |seed| wilt2013::hanoi_query(tower, seed);
            return Ok(Instance::numbered((0..wilt2013::INSTANCES).map(query)));
        }
        let queries = siag2023::hanoi_queries(tower);
        Ok(Instance::numbered(queries.take(siag2023::HANOI_INSTANCES)))
    })
}
