//! Graphs, coordinates and queries in whichever format people have them, known by their contents.
//!
//! ```
//! use halfway_graphs::Graph;
//! use halfway_graphs::network::formats::{self, ReadOptions};
//! use halfway_graphs::text::Text;
//!
//! let text = Text::from_bytes("towns.csv", "from,to,km\nLeeds,York,38.5\nYork,Hull,61");
//! let network = formats::read_graph(text, &ReadOptions::default())?.value;
//! let queries = formats::read_queries(Text::from_bytes("trips.csv", "Leeds,Hull"), &network)?;
//! assert_eq!(network.name(queries.value[0].goal), "Hull");
//! assert_eq!((network.facts().least_cost, network.facts().scale), (385, 10));
//! # Ok::<(), halfway_graphs::text::ReadError>(())
//! ```

mod attributes;
pub(super) mod collector;
mod columns;
mod detect;
mod edge_list;
mod graphml;
mod matrix_market;
mod metis;
mod node_table;
mod options;
pub(super) mod places;
mod query_table;

pub use options::{Column, Costs, Format, ReadOptions};

use super::{Network, Node, dimacs};
use crate::Query;
use crate::text::{Noted, ReadError, Text};

/// Reads a graph. Its nodes keep their [names](Network::name), and its
/// [scale](crate::GraphFacts::scale) is the power of ten that makes its costs whole.
///
/// # Errors
/// If the file is malformed or ambiguous, is in a format that is not read, or passes a limit.
pub fn read_graph(mut text: Text<'_>, options: &ReadOptions) -> Result<Noted<Network>, ReadError> {
    let format = match options.format {
        Some(format) => format,
        None => detect::format(&mut text)?,
    };
    let has_end_columns = options.from.is_some() || options.to.is_some();
    let needs_columns = match format {
        Format::EdgeList => false,
        Format::GraphMl => has_end_columns,
        _ => has_end_columns || matches!(options.costs, Costs::In(_)),
    };
    if needs_columns {
        let name = Format::NAMES.iter().find(|&&(_, known)| known == format);
        return Err(text.error(format!(
            "the format {} has no such `columns`; leave them out, or set format = \"edge-list\"",
            name.map_or("", |(name, _)| name)
        )));
    }
    match format {
        Format::EdgeList => edge_list::read(text, options),
        Format::Dimacs => dimacs::read_graph_with(text, options),
        Format::MatrixMarket => matrix_market::read(text, options),
        Format::Metis => metis::read(text, options),
        Format::GraphMl => graphml::read(text, options),
    }
}

/// Gives `network` its coordinates, from a DIMACS `.co` file or a table of names, x and y.
///
/// # Errors
/// If the file is malformed, or does not place each node of the network exactly once.
pub fn read_coordinates(mut text: Text<'_>, network: Network) -> Result<Noted<Network>, ReadError> {
    if detect::is_dimacs(text.preview()?.text, &["v"], &network) {
        return dimacs::read_noted_coordinates(text, network);
    }
    node_table::read(text, network)
}

/// Reads queries, from a DIMACS `.p2p` file or a table of the names of starts and goals.
///
/// # Errors
/// If the file is malformed, a node is not in `network`, or there is no query.
pub fn read_queries(
    mut text: Text<'_>,
    network: &Network,
) -> Result<Noted<Vec<Query<Node>>>, ReadError> {
    if detect::is_dimacs(text.preview()?.text, &["q"], network) {
        let file = text.file().to_owned();
        return Ok(Noted::new(dimacs::read_queries(text, network)?, &file, []));
    }
    query_table::read(text, network)
}
