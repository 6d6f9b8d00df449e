//! A user's own graph, in any format.

use std::collections::BTreeMap;
use std::path::Path;

use halfway_graphs::OverBudget;
use halfway_graphs::network::Network;
use halfway_graphs::network::formats::{
    self, Column, ColumnChoice, Directedness, Format, ReadOptions,
};
use halfway_graphs::text::{DecimalMark, ReadError, Text};

use crate::{Digest, Error, LoadRequest, Optional, Parameter, Result};

pub(super) const UNDIRECTED: Optional<bool> = Parameter::flag(
    "undirected",
    "whether every arc of the file also leads back",
)
.optional();
pub(super) const HEADER: Optional<bool> = Parameter::flag(
    "header",
    "whether the first row is a header, if that is in doubt",
)
.optional();
pub(super) const DECIMAL: Optional<DecimalMark> = Parameter::choice(
    "decimal",
    "the decimal mark, if that is in doubt",
    &[(".", DecimalMark::Point), (",", DecimalMark::Comma)],
)
.optional();
pub(super) const COLUMNS: Optional<BTreeMap<String, String>> = Parameter::table(
    "columns",
    "names, or numbers from 1; cost = false lets every arc cost 1",
    &["from", "to", "cost", "direction"],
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
    let refusal = |fault: ReadError| match fault.payload::<OverBudget>() {
        Some(&refusal) => refusal.into(),
        None => Error::Read(fault),
    };
    let options = options(request);
    let file = formats::read_graph(Text::open(graph)?, &options).map_err(refusal)?;
    let name = graph.file_name().unwrap_or_default().display();
    request.find(|found| {
        found.reading = Some(format!("{name}: {}", file.reading));
        found.notes.extend(file.notes);
    });
    let mut network = file.network;
    if let Some(points) = points {
        let placed = formats::read_coordinates(Text::open(points)?, network, options.decimal);
        network = request.noted(placed?);
    }
    let (two_way, arcs) = (network.two_way_arc_count(), network.arc_count());
    let is_direction_open =
        options.undirected.is_none() && file.reading.directedness == Directedness::Directed;
    if is_direction_open && 2 * two_way < arcs {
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
    let choice = |key: &str| match columns.get(key) {
        None => ColumnChoice::Usual,
        Some(text) if text == "false" => ColumnChoice::None,
        Some(text) => ColumnChoice::Given(column(text)),
    };
    (options.cost, options.direction) = (choice("cost"), choice("direction"));
    options.header = request.given.get(&HEADER);
    options.decimal = request.given.get(&DECIMAL);
    options.budget = request.budget.clone();
    options
}
