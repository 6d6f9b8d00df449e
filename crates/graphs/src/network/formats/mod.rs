//! Graphs, coordinates and queries in whichever format people have them, known by their contents.
//!
//! A reader guesses only what one reading alone explains, and says how it read. Where two readings
//! fit, it refuses the file, and names the option that chooses.
//!
//! ```
//! use halfway_graphs::Graph;
//! use halfway_graphs::network::formats::{self, ReadOptions};
//! use halfway_graphs::text::Text;
//!
//! let text = Text::from_bytes("towns.csv", "from,to,km\nLeeds,York,38.5\nYork,Hull,61");
//! let file = formats::read_graph(text, &ReadOptions::default())?;
//! assert_eq!(
//!     file.reading.to_string(),
//!     "edge-list, directed, 3 nodes, 2 arcs; from `from`, to `to`, cost `km`"
//! );
//! let network = file.network;
//! let queries = formats::read_queries(Text::from_bytes("trips.csv", "Leeds,Hull"), &network)?;
//! assert_eq!(network.name(queries.value[0].goal), "Hull");
//! assert_eq!((network.facts().least_cost, network.facts().scale), (385, 10));
//! # Ok::<(), halfway_graphs::text::ReadError>(())
//! ```

mod attributes;
mod collector;
mod columns;
mod detect;
pub mod dimacs;
mod edge_list;
mod graphml;
mod look_alikes;
mod matrix_market;
mod metis;
mod node_table;
mod options;
mod places;
mod query_table;
mod reading;
pub(crate) mod records;
mod register;
mod scale;
mod tntp;

use halfway_text::{DecimalMark, Noted, ReadError, Text};

pub use options::{Column, ColumnChoice, Format, ReadOptions};
pub use reading::{Directedness, GraphFile, Reading, Role};

use super::{Network, Node};
use crate::Query;

/// Reads a graph. Its nodes keep their [names](Network::name), and its
/// [scale](crate::GraphFacts::scale) is the power of ten that makes its costs whole.
///
/// # Errors
/// If the file is malformed or ambiguous, is in a format that is not read, or passes a limit. If
/// it is only too large for the budget, the error's [payload](ReadError::payload) is an
/// [`OverBudget`](crate::OverBudget).
pub fn read_graph(mut text: Text<'_>, options: &ReadOptions) -> Result<GraphFile, ReadError> {
    let format = match options.format {
        Some(format) => format,
        None => detect::format(&mut text)?,
    };
    let is_given = |choice: &ColumnChoice| matches!(choice, ColumnChoice::Given(_));
    let is_for_table =
        options.from.is_some() || options.to.is_some() || is_given(&options.direction);
    let has_unknown_columns = match format {
        Format::EdgeList => false,
        Format::GraphMl | Format::Tntp => is_for_table,
        _ => is_for_table || is_given(&options.cost),
    };
    if has_unknown_columns {
        return Err(text.error(format!(
            "the format {format} has no such `columns`; leave them out, or set format = \"edge-list\""
        )));
    }
    match format {
        Format::EdgeList => edge_list::read(text, options),
        Format::Dimacs => dimacs::read_graph(text, options),
        Format::MatrixMarket => matrix_market::read(text, options),
        Format::Metis => metis::read(text, options),
        Format::GraphMl => graphml::read(text, options),
        Format::Tntp => tntp::read(text, options),
    }
}

/// Gives `network` its coordinates, from a DIMACS `.co` file or a table of names, x and y.
/// `decimal` settles a decimal mark that is in doubt.
///
/// # Errors
/// If the file is malformed, or does not place each node of the network exactly once.
pub fn read_coordinates(
    mut text: Text<'_>,
    network: Network,
    decimal: Option<DecimalMark>,
) -> Result<Noted<Network>, ReadError> {
    if detect::is_dimacs(text.preview()?.text, "v", &network) {
        return dimacs::read_coordinates(text, network, decimal);
    }
    node_table::read(text, network, decimal)
}

/// Reads queries, from a DIMACS `.p2p` file or a table of the names of starts and goals.
///
/// # Errors
/// If the file is malformed, a node is not in `network`, or there is no query.
pub fn read_queries(
    mut text: Text<'_>,
    network: &Network,
) -> Result<Noted<Vec<Query<Node>>>, ReadError> {
    if detect::is_dimacs(text.preview()?.text, "q", network) {
        return dimacs::read_queries(text, network);
    }
    query_table::read(text, network)
}
