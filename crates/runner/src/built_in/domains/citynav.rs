//! City navigation.

use halfway_graphs::citynav::CityNav;

use super::network::{self, EUCLIDEAN};
use super::{DomainEntry, ZERO};
use crate::catalogue::{InstanceSet, LoadRequest, Parameter};
use crate::error::Result;

pub(super) const CITYNAV: DomainEntry = DomainEntry {
    name: "citynav",
    summary: "a generated network of cities, each a network of places with one hub",
    parameters: &[
        Parameter::size("cities", CityNav::COUNTS, "how many cities"),
        Parameter::size("places", CityNav::COUNTS, "how many places in each"),
        Parameter::size(
            "neighbours",
            CityNav::NEIGHBOURS,
            "how many of its nearest a city or place is linked to",
        )
        .default("5"),
        Parameter::size("side", CityNav::SIDES, "of the country; a city's is 1").default("100"),
    ],
    heuristics: &[EUCLIDEAN, ZERO],
    sets: &[],
    load,
};

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let domain = request.domain;
    let [cities, places, neighbours, side] =
        ["cities", "places", "neighbours", "side"].map(|name| domain.get(name));
    let sizes = CityNav::new(cities, places, neighbours, side);
    let sizes = sizes.map_err(|fault| domain.error("places", fault))?;
    let network = sizes.generate(&mut request.seed.world());
    let cases = network::cases(request, &network, Vec::new)?;
    Ok(vec![InstanceSet::new(
        request.identity(request.seed),
        network,
        cases,
    )])
}
