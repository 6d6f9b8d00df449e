//! A user's own graph, in any format.

use std::collections::BTreeMap;
use std::path::Path;

use halfway_graphs::network::Network;
use halfway_graphs::network::formats::{self, Column, Costs, Format, ReadOptions};
use halfway_graphs::text::{ReadError, Text};

use crate::{Digest, Error, LoadRequest, Optional, Parameter, Result};

pub(super) const UNDIRECTED: Parameter<bool> =
    Parameter::flag("undirected", "every arc of the file also leads back");
pub(super) const COLUMNS: Optional<BTreeMap<String, String>> = Parameter::table(
    "columns",
    "names, or numbers from 1; cost = false lets every arc cost 1",
    &["from", "to", "cost"],
)
.optional();
pub(super) const FORMAT: Optional<Format> =
    Parameter::choice("format", "if the contents leave it open", Format::NAMES).optional();

/// The graph in a file, placed by the file `points`, and its identity.
pub(super) fn read(
    request: &LoadRequest<'_>,
    graph: &Path,
    points: Option<&Path>,
) -> Result<(Digest, Network)> {
    let refusal = |fault: ReadError| fault.over_budget().map_or(Error::Read(fault), Error::from);
    let read = formats::read_graph(Text::open(graph)?, &options(request));
    let mut network = request.noted(read.map_err(refusal)?);
    if let Some(points) = points {
        network = request.noted(formats::read_coordinates(Text::open(points)?, network)?);
    }
    let (two_way, arcs) = (network.two_way_arc_count(), network.arc_count());
    if 2 * two_way < arcs {
        request.explain_missing_paths(format!(
            "only {two_way} of the graph's {arcs} arcs have one that leads back; if each is meant \
             as a two-way edge, set undirected = true in the domain"
        ));
    }
    let files = [graph].into_iter().chain(points);
    let checksums: Result<Vec<_>> = files.map(|file| request.checksum(file)).collect();
    Ok((request.identity(checksums?), network))
}

fn options(request: &LoadRequest<'_>) -> ReadOptions {
    let columns = request.given.get(&COLUMNS).unwrap_or_default();
    let column = |text: &String| {
        (text.parse()).map_or_else(|_| Column::Named(text.clone()), Column::Numbered)
    };
    let mut options = ReadOptions::default();
    options.format = request.given.get(&FORMAT);
    options.undirected = request.given.get(&UNDIRECTED);
    options.from = columns.get("from").map(column);
    options.to = columns.get("to").map(column);
    options.costs = match columns.get("cost") {
        None => Costs::Usual,
        Some(text) if text == "false" => Costs::Unit,
        Some(text) => Costs::In(column(text)),
    };
    options.budget = request.budget.clone();
    options
}
