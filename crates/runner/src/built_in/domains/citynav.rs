//! City navigation.

use halfway_graphs::citynav::CityNav;
use halfway_graphs::wilt2013::{self, Cities};

use super::network;
use crate::{DomainEntry, InstanceSet, InstanceSource, LoadRequest, Parameter, Result};

pub(super) const CITYNAV: DomainEntry = DomainEntry::new(
    "citynav",
    "a generated network of cities, each a network of places with one hub",
    &[&CITIES, &PLACES, &NEIGHBOURS, &SIDE],
    load,
)
.with_sets(&["wilt2013"]);

const CITIES: Parameter<usize> = Parameter::size("cities", "how many cities", CityNav::COUNTS);
const PLACES: Parameter<usize> =
    Parameter::size("places", "how many places in each", CityNav::COUNTS);
const NEIGHBOURS: Parameter<usize> = Parameter::size(
    "neighbours",
    "how many of its nearest a city or place is linked to",
    CityNav::NEIGHBOURS,
)
.default(Cities::NEIGHBOURS);
const SIDE: Parameter<usize> =
    Parameter::size("side", "of the country; a city's is 1", CityNav::SIDES).default(Cities::SIDE);

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    let [cities, places, neighbours, side] =
        [CITIES, PLACES, NEIGHBOURS, SIDE].map(|each| given.get(&each));
    if matches!(request.instances, InstanceSource::Set(_)) {
        return authors_networks(request);
    }
    let sizes = CityNav::new(cities, places, neighbours, side);
    let sizes = sizes.map_err(|fault| given.error(&PLACES, fault))?;
    let _held = (request.budget).reserve("the graph", sizes.bytes_to_generate())?;
    let network = sizes.generate(&mut request.seed.world());
    let instances = network::instances(request, &network, Vec::new)?;
    let identity = request.identity(request.seed);
    Ok(vec![InstanceSet::new(identity, network, instances)])
}

/// A network for each instance, built when its runs are made.
fn authors_networks(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let given = request.given;
    for (parameter, only) in [(&NEIGHBOURS, Cities::NEIGHBOURS), (&SIDE, Cities::SIDE)] {
        if given.get(parameter) != only {
            return Err(given.error(parameter, format!("the set `wilt2013` has {only} here")));
        }
    }
    let cities = Cities::new(given.get(&CITIES), given.get(&PLACES));
    let cities = cities.map_err(|fault| given.error(&PLACES, fault))?;
    let network = |seed: u32| {
        InstanceSet::deferred(request.identity(("wilt2013", seed)), &[seed], move || {
            let (network, query) = cities.instance(seed);
            Ok((network, vec![query]))
        })
        .needing(cities.bytes_to_generate())
    };
    Ok((0..wilt2013::INSTANCES).map(network).collect())
}
