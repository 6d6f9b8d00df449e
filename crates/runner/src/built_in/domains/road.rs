//! Road maps.

use std::path::PathBuf;

use halfway_graphs::network::{
    MAX_NODES, Network, RoadCost, bytes_to_generate_roads, generate_roads,
};
use halfway_graphs::siag2023;

use super::graph_file::{COLUMNS, DECIMAL, FORMAT, HEADER, UNDIRECTED, read};
use super::network;
use crate::{Digest, DomainEntry, InstanceSet, LoadRequest, Optional, Parameter, Result};

pub(super) const ROAD: DomainEntry = DomainEntry::new(
    "road",
    "a road map, or any graph: give one of graph, set and nodes",
    &[
        &GRAPH,
        &UNDIRECTED,
        &COLUMNS,
        &FORMAT,
        &HEADER,
        &DECIMAL,
        &COORDINATES,
        &SET,
        &NODES,
        &COSTS,
    ],
    load,
)
.with_ranks()
.with_sets(&["siag2023"]);

// The checksums of the files name the graph, whichever parameter led to them.
const GRAPH: Optional<PathBuf> = Parameter::file(
    "graph",
    "CSV or another edge list, DIMACS, Matrix Market, METIS, GraphML or TNTP",
)
.unkeyed()
.optional();
const COORDINATES: Optional<PathBuf> = Parameter::file(
    "coordinates",
    "a table of names, x and y, or a DIMACS .co file",
)
.unkeyed()
.optional();
/// The value is the map's abbreviation in the names of its files.
const SET: Optional<&str> = Parameter::choice(
    "set",
    "a public map",
    &[
        ("new-york", "NY"),
        ("bay-area", "BAY"),
        ("colorado", "COL"),
        ("florida", "FLA"),
        ("northwest-usa", "NW"),
        ("northeast-usa", "NE"),
        ("california", "CAL"),
        ("great-lakes", "LKS"),
        ("eastern-usa", "E"),
        ("western-usa", "W"),
        ("central-usa", "CTR"),
        ("usa", "USA"),
    ],
)
.unkeyed()
.optional();
const NODES: Optional<usize> = Parameter::size(
    "nodes",
    "generate a map of this size",
    1..=MAX_NODES as usize,
)
.optional();
const COSTS: Parameter<RoadCost> = Parameter::choice(
    "costs",
    "of a public or generated map",
    &[
        ("time", RoadCost::TravelTime),
        ("distance", RoadCost::Distance),
    ],
);

/// How many queries Siag et al. make.
const SIAG_QUERIES: u32 = 100;

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let (identity, network) = read_or_generate(request)?;
    let instances = network::instances(request, &network, || {
        let numbers = (0..SIAG_QUERIES).map(|i| siag2023::road_query(network.named_count(), i));
        let queries = numbers.map(|ends| network.query(ends.start - 1, ends.goal - 1));
        queries.collect()
    })?;
    Ok(vec![InstanceSet::new(identity, network, instances)])
}

fn read_or_generate(request: &LoadRequest<'_>) -> Result<(Digest, Network)> {
    let given = request.given;
    let costs = given.get(&COSTS);
    given.require_one_of(&[&GRAPH, &SET, &NODES])?;
    if let Some(graph) = given.get(&GRAPH) {
        given.refuse(&[&COSTS], "a `graph` file has its own costs")?;
        return read(request, &graph, given.get(&COORDINATES).as_deref());
    }
    given.refuse(
        &[&UNDIRECTED, &COLUMNS, &FORMAT, &HEADER, &DECIMAL],
        "this is for a `graph` file",
    )?;
    if let Some(place) = given.get(&SET) {
        given.refuse(&[&COORDINATES], "a public map has its own coordinates")?;
        let by_time = costs == RoadCost::TravelTime;
        if place == "COL" && !by_time {
            return Err(given.error(&COSTS, "the set `colorado` has travel times only"));
        }
        let kind = if by_time { 't' } else { 'd' };
        let graph = request.public_file(&format!("roads/USA-road-{kind}.{place}.gr.gz"))?;
        let points = request.public_file(&format!("roads/USA-road-d.{place}.co.gz"))?;
        return read(request, &graph, Some(&points));
    }
    given.refuse(&[&COORDINATES], "a generated map has its own coordinates")?;
    let nodes = given.get(&NODES).unwrap_or_default() as u32;
    let _held = (request.budget).reserve("the graph", bytes_to_generate_roads(nodes))?;
    let network = generate_roads(nodes, costs, &mut request.seed.world());
    let network = network.map_err(|fault| given.error(&NODES, fault))?;
    Ok((request.identity(request.seed), network))
}
