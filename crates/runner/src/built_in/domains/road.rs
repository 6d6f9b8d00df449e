//! Road maps.

use std::path::{Path, PathBuf};

use halfway_graphs::network::{MAX_NODES, Network, RoadCost, dimacs, generate_roads};
use halfway_graphs::siag2023;
use halfway_graphs::text::Text;

use super::distances::{ALT, R2R};
use super::network::{self, EUCLIDEAN};
use super::{DomainEntry, ZERO};
use crate::catalogue::{InstanceSet, LoadRequest, Parameter};
use crate::digest::Digest;
use crate::error::Result;

pub(super) const ROAD: DomainEntry = DomainEntry {
    name: "road",
    summary: "a road map, or any directed graph: give one of graph, set and nodes",
    parameters: &[
        Parameter::file("graph", "a DIMACS .gr file, plain or gzip").optional(),
        Parameter::file("coordinates", "its .co file").optional(),
        Parameter::word("set", &["new-york", "colorado"], "a public map")
            .optional()
            .unkeyed(),
        Parameter::integer("nodes", 1..=MAX_NODES as u64, "generate a map of this size").optional(),
        Parameter::word(
            "costs",
            &["time", "distance"],
            "of a public or generated map",
        )
        .default("time"),
    ],
    heuristics: &[EUCLIDEAN, ALT, R2R, ZERO],
    sets: &["siag2023"],
    load,
};

/// How many queries Siag et al. make.
const SIAG_QUERIES: u32 = 100;

fn load(request: &LoadRequest<'_>) -> Result<Vec<InstanceSet>> {
    let (identity, network) = read_or_generate(request)?;
    let cases = network::cases(request, &network, || {
        let numbers = (0..SIAG_QUERIES).map(|i| siag2023::road_query(network.node_count(), i));
        let queries = numbers.map(|ends| network.query(ends.start - 1, ends.goal - 1));
        queries.collect()
    })?;
    Ok(vec![InstanceSet::new(identity, network, cases)])
}

fn read_or_generate(request: &LoadRequest<'_>) -> Result<(Digest, Network)> {
    let domain = request.domain;
    let by_time = domain.get::<&str>("costs") == "time";
    match domain.one_of(&["graph", "set", "nodes"])? {
        "graph" => {
            domain.refuse(&["costs"], "a `graph` file has its own costs")?;
            let coordinates: Option<PathBuf> = domain.get("coordinates");
            read(
                request,
                &domain.get::<PathBuf>("graph"),
                coordinates.as_deref(),
            )
        }
        "set" => {
            domain.refuse(&["coordinates"], "a public map has its own coordinates")?;
            let set: &str = domain.get("set");
            if set == "colorado" && !by_time {
                return Err(domain.error("costs", "the set `colorado` has travel times only"));
            }
            let place = if set == "colorado" { "COL" } else { "NY" };
            let kind = if by_time { 't' } else { 'd' };
            let graph = request.public_file(&format!("roads/USA-road-{kind}.{place}.gr.gz"))?;
            let points = request.public_file(&format!("roads/USA-road-d.{place}.co.gz"))?;
            read(request, &graph, Some(&points))
        }
        _ => {
            domain.refuse(&["coordinates"], "a generated map has its own coordinates")?;
            let costs = if by_time {
                RoadCost::TravelTime
            } else {
                RoadCost::Distance
            };
            let network = generate_roads(domain.get("nodes"), costs, &mut request.seed.world());
            let network = network.map_err(|fault| domain.error("nodes", fault))?;
            Ok((request.identity(request.seed), network))
        }
    }
}

fn read(
    request: &LoadRequest<'_>,
    graph: &Path,
    points: Option<&Path>,
) -> Result<(Digest, Network)> {
    let read = || {
        let network = dimacs::read_graph(Text::open(graph)?)?;
        match points {
            Some(points) => dimacs::read_coordinates(Text::open(points)?, network),
            None => Ok(network),
        }
    };
    let network = read()?;
    let files = [graph].into_iter().chain(points);
    let checksums: Result<Vec<_>> = files.map(|file| request.checksum(file)).collect();
    Ok((request.identity(checksums?), network))
}
