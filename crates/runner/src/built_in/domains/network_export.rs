//! A network, as other programs get it.

use std::io::{self, Write};

use halfway_graphs::network::Network;
use halfway_graphs::network::formats::dimacs;
use halfway_graphs::{Direction, Graph, lattice};

use crate::results::scaled_cost_text;
use crate::{Error, Export, Result};

/// DIMACS has only numbers from 1 and whole costs. What that loses is written beside it.
pub(super) fn write(network: &Network, files: &mut Export) -> Result<()> {
    if network.named_count() < network.node_count() {
        return Err(Error::input(
            "other programs cannot be given this graph, since their formats have no first through \
             node; set `<FIRST THRU NODE>` to 1 if paths may pass through its zones",
        ));
    }
    files.write("file", "gr", |out| dimacs::write_graph(network, out))?;
    let facts = network.facts();
    files.state("scale", facts.scale);
    if network.coordinates().is_some() {
        files.write("coordinates_file", "co", |out| {
            dimacs::write_coordinates(network, out)
        })?;
    }
    if facts.lattice_dimensions.is_some() {
        files.write("lattice_file", "lattice", |out| {
            lattice::write(network, out)
        })?;
    }
    let names = || (0..network.node_count()).map(|id| network.name(network.node(id)));
    let has_names = !names().eq((1..=network.node_count()).map(|number| number.to_string()));
    if has_names {
        files.write("names_file", "names", |out| {
            names().try_for_each(|name| writeln!(out, "{name}"))
        })?;
    }
    if has_names || facts.scale > 1 {
        files.write("edges_file", "csv", |out| write_edges(network, out))?;
    }
    Ok(())
}

fn write_edges(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let (mut csv, scale) = (csv::Writer::from_writer(out), network.facts().scale);
    csv.write_record(["from", "to", "cost"])?;
    let mut edges = Vec::new();
    for node in (0..network.node_count()).map(|id| network.node(id)) {
        network.neighbours(node, Direction::Forward, |edge| edges.push(edge));
        let from = network.name(node);
        for edge in edges.drain(..) {
            let cells = [
                &from,
                &network.name(edge.to),
                &scaled_cost_text(edge.cost, scale),
            ];
            csv.write_record(cells.map(|cell| Export::csv_cell(cell).into_owned()))?;
        }
    }
    csv.flush()
}
