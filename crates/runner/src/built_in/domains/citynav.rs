//! City navigation.

use halfway_graphs::citynav::CityNav;

use super::network;
use crate::{DomainEntry, InstanceSet, LoadRequest, Parameter, Result};

pub(super) const CITYNAV: DomainEntry = DomainEntry::new(
    "citynav",
    "a generated network of cities, each a network of places with one hub",
    &[&CITIES, &PLACES, &NEIGHBOURS, &SIDE],
    load,
);

const CITIES: Parameter<usize> = Parameter::size("cities", "how many cities", CityNav::COUNTS);
const PLACES: Parameter<usize> =
    Parameter::size("places", "how many places in each", CityNav::COUNTS);
const NEIGHBOURS: Parameter<usize> = Parameter::size(
    "neighbours",
    "how many of its nearest a city or place is linked to",
    CityNav::NEIGHBOURS,
)
.default(5);
const SIDE: Parameter<usize> =
    Parameter::size("side", "of the country; a city's is 1", CityNav::SIDES).default(100);

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    let [cities, places, neighbours, side] =
        [CITIES, PLACES, NEIGHBOURS, SIDE].map(|each| given.get(&each));
    let sizes = CityNav::new(cities, places, neighbours, side);
    let sizes = sizes.map_err(|fault| given.error(&PLACES, fault))?;
    let network = sizes.generate(&mut request.seed.world());
    let instances = network::instances(request, &network, Vec::new)?;
    let identity = request.identity(request.seed);
    Ok(vec![InstanceSet::new(identity, network, instances)])
}
