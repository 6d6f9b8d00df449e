//! The formats of the 9th DIMACS Implementation Challenge: graphs (`.gr`), coordinates (`.co`) and
//! point-to-point queries (`.p2p`).
//! The functions of [`formats`](super) read them, and those here write them.

mod graph;

use std::io::{self, BufWriter, Write};

pub(super) use graph::read as read_graph;
use halfway_text::{DecimalMark, Fields, Line, Noted, Numbers, ReadError, Text};

use super::places::Places;
use super::records::{StatedCount, record};
use crate::Query;
use crate::network::{MAX_QUERIES, Network, Node};

/// Gives `network` its coordinates: an optional `p aux sp co NODES`, then a line `v NODE X Y` for
/// each node.
pub(super) fn read_coordinates(
    mut text: Text<'_>,
    network: Network,
    decimal: Option<DecimalMark>,
) -> Result<Noted<Network>, ReadError> {
    let (nodes, mut places, mut tally) = (
        network.named_count(),
        Places::new(Numbers::new(decimal)),
        None,
    );
    while let Some(line) = text.next_line()? {
        let mut header = line.fields();
        if tally.is_none() && places.is_empty() && matches!(header.next(), Some("p" | "P")) {
            ["aux", "sp", "co"]
                .into_iter()
                .try_for_each(|word| header.keyword(word))?;
            let stated = header.unsigned("the number of nodes")?;
            header.end()?;
            if stated != nodes.into() {
                return Err(line.error(format!(
                    "the header states {stated} nodes, but the graph has {nodes}"
                )));
            }
            tally = Some(StatedCount::new(&line, stated, "nodes"));
            continue;
        }
        let Some(mut fields) = record(&line, "v NODE X Y")? else {
            continue;
        };
        let node = named_node(&line, &mut fields, &network, "the node")?;
        let point = [fields.word("x")?, fields.word("y")?];
        fields.end()?;
        if !places.set(&line, network.id(node), point)? {
            return Err(line.error(format!("node {} is placed twice", network.name(node))));
        }
        if let Some(tally) = &mut tally {
            tally.count(&line)?;
        }
    }
    tally.map_or(Ok(()), |tally| tally.finish(&text))?;
    Ok(Noted::new(places.place(&text, network)?, text.file(), []))
}

/// Reads queries: lines `q START GOAL`, after an optional `p aux sp p2p QUERIES`.
pub(super) fn read_queries(
    mut text: Text<'_>,
    network: &Network,
) -> Result<Noted<Vec<Query<Node>>>, ReadError> {
    let mut tally = None;
    let mut queries = Vec::new();
    while let Some(line) = text.next_line()? {
        let mut header = line.fields();
        if tally.is_none() && queries.is_empty() && matches!(header.next(), Some("p" | "P")) {
            ["aux", "sp", "p2p"]
                .into_iter()
                .try_for_each(|word| header.keyword(word))?;
            let stated = header.at_most(MAX_QUERIES, "the number of queries")?;
            header.end()?;
            tally = Some(StatedCount::new(&line, stated, "queries"));
            continue;
        }
        let Some(mut fields) = record(&line, "q START GOAL")? else {
            continue;
        };
        if let Some(tally) = &mut tally {
            tally.count(&line)?;
        } else if queries.len() as u64 == MAX_QUERIES {
            return Err(line.error(format!(
                "there are more queries than the limit of {MAX_QUERIES}"
            )));
        }
        let start = named_node(&line, &mut fields, network, "the start")?;
        let goal = named_node(&line, &mut fields, network, "the goal")?;
        fields.end()?;
        queries.push(network.query(network.id(start), network.id(goal)));
    }
    tally.map_or(Ok(()), |tally| tally.finish(&text))?;
    if queries.is_empty() {
        return Err(text.error("there is no query: expected lines `q START GOAL`"));
    }
    Ok(Noted::new(queries, text.file(), []))
}

/// Writes `p sp NODES ARCS`, then a line `a TAIL HEAD COST` for each arc. Nodes are called by their
/// [numbers](Network::number), and costs are whole: in units of 1 / [scale](crate::GraphFacts::scale).
///
/// # Errors
/// If writing fails.
pub fn write_graph(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "p sp {} {}", network.node_count(), network.arc_count())?;
    for id in 0..network.node_count() {
        for (head, cost) in network.arcs[0].of(network.node(id).0) {
            writeln!(out, "a {} {} {cost}", id + 1, network.number(Node(head)))?;
        }
    }
    out.flush()
}

/// Writes `p aux sp co NODES`, then a line `v NODE X Y` for each node.
///
/// # Errors
/// If the network has none, or writing fails.
pub fn write_coordinates(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let points =
        (network.coordinates()).ok_or_else(|| io::Error::other("the graph has no coordinates"))?;
    let mut out = BufWriter::new(out);
    writeln!(out, "p aux sp co {}", network.node_count())?;
    for id in 0..network.node_count() {
        let [x, y] = points[network.node(id).index()];
        writeln!(out, "v {} {x} {y}", id + 1)?;
    }
    out.flush()
}

/// Writes `p aux sp p2p QUERIES`, then a line `q START GOAL` for each query.
///
/// # Errors
/// If writing fails.
pub fn write_queries(
    network: &Network,
    queries: &[Query<Node>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "p aux sp p2p {}", queries.len())?;
    for query in queries {
        writeln!(
            out,
            "q {} {}",
            network.number(query.start),
            network.number(query.goal)
        )?;
    }
    out.flush()
}

#[inline]
fn named_node(
    line: &Line<'_>,
    fields: &mut Fields<'_>,
    network: &Network,
    what: &str,
) -> Result<Node, ReadError> {
    let node = network.end_point(fields.word(what)?);
    node.map_err(|fault| line.error(format!("{what} {fault}")))
}
