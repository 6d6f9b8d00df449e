//! The formats of the 9th DIMACS Implementation Challenge: graphs (`.gr`), coordinates (`.co`) and
//! point-to-point queries (`.p2p`).
//!
//! ```
//! use halfway_graphs::network::dimacs;
//! use halfway_graphs::text::Text;
//!
//! let network = dimacs::read_graph(Text::from_bytes("tiny.gr", "p sp 2 1\na 1 2 7"))?;
//! let queries = dimacs::read_queries(Text::from_bytes("tiny.p2p", "q 1 2"), &network)?;
//! assert_eq!(network.number(queries[0].goal), 2);
//! # Ok::<(), halfway_graphs::text::ReadError>(())
//! ```

mod graph;

use std::io::{self, BufWriter, Write};

pub(super) use graph::read as read_graph_with;

use super::formats::ReadOptions;
use super::formats::places::Places;
use super::{Network, Node};
use crate::Query;
use crate::text::{Fields, Line, Noted, ReadError, Text, quoted};

/// How many more nodes a header may state than its arcs could touch. Without this limit, a file of
/// a few bytes could ask for gigabytes.
pub const MAX_UNTOUCHED_NODES: u64 = 1 << 22;

/// The most queries in a file.
pub const MAX_QUERIES: u64 = 1 << 26;

/// Reads a graph: `p sp NODES ARCS`, then a line `a TAIL HEAD COST` for each arc; or `p edge`, with
/// lines `e NODE NODE`. The header may be left out, nodes may count from 0, and costs may have
/// decimals. [`formats::read_graph`](super::formats::read_graph) also says what was rounded.
///
/// # Errors
/// If a line is malformed, a count contradicts the header, or a limit is passed.
pub fn read_graph(text: Text<'_>) -> Result<Network, ReadError> {
    Ok(read_graph_with(text, &ReadOptions::default())?.value)
}

/// Gives `network` its coordinates: an optional `p aux sp co NODES`, then a line `v NODE X Y` for
/// each node.
///
/// # Errors
/// If a line is malformed, or the file does not place each node of the network exactly once.
pub fn read_coordinates(text: Text<'_>, network: Network) -> Result<Network, ReadError> {
    Ok(read_noted_coordinates(text, network)?.value)
}

pub(super) fn read_noted_coordinates(
    mut text: Text<'_>,
    network: Network,
) -> Result<Noted<Network>, ReadError> {
    let (nodes, mut places, mut tally) = (network.node_count(), Places::default(), None);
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
            tally = Some(Tally::new(&line, stated, "nodes"));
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
    places.place(&text, network)
}

/// Reads queries: lines `q START GOAL`, after an optional `p aux sp p2p QUERIES`.
///
/// # Errors
/// If a line is malformed, a node is not in `network`, the count contradicts the header, or there
/// is no query.
pub fn read_queries(mut text: Text<'_>, network: &Network) -> Result<Vec<Query<Node>>, ReadError> {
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
            tally = Some(Tally::new(&line, stated, "queries"));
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
        queries.push(Query { start, goal });
    }
    tally.map_or(Ok(()), |tally| tally.finish(&text))?;
    if queries.is_empty() {
        return Err(text.error("there is no query: expected lines `q START GOAL`"));
    }
    Ok(queries)
}

/// Writes the arcs in the format of [`read_graph`]. As that format has it, nodes are called by their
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

/// Writes the coordinates in the format of [`read_coordinates`].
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

/// Writes queries in the format of [`read_queries`].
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

/// Skips comments up to the `p` line, and has `parse` read all that follows the `p`.
pub(crate) fn read_header<T>(
    text: &mut Text<'_>,
    form: &str,
    parse: impl FnOnce(&Line<'_>, &mut Fields<'_>) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    while let Some(line) = text.next_line()? {
        if let Some(mut fields) = record(&line, form)? {
            let header = parse(&line, &mut fields)?;
            fields.end()?;
            return Ok(header);
        }
    }
    Err(text.error(format!("the header `{form}` is missing")))
}

/// The fields after the letter that opens `form`, or `None` for a comment.
#[inline(always)]
pub(crate) fn record<'a>(line: &Line<'a>, form: &str) -> Result<Option<Fields<'a>>, ReadError> {
    let mut fields = line.fields();
    match fields.next().map(str::as_bytes) {
        Some([letter]) if letter.eq_ignore_ascii_case(&form.as_bytes()[0]) => Ok(Some(fields)),
        Some([b'c' | b'C' | b'#', ..]) => Ok(None),
        _ => Err(line.error(format!("expected `{form}`, found {}", quoted(line.text())))),
    }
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

#[inline(always)]
pub(crate) fn node_id(
    line: &Line<'_>,
    fields: &mut Fields<'_>,
    nodes: u32,
    what: &str,
) -> Result<u32, ReadError> {
    match fields.unsigned(what)? {
        number if (1..=nodes.into()).contains(&number) => Ok(number as u32 - 1),
        number => Err(line.error(format!(
            "{what} is {number}, which is out of range: nodes are numbered from 1 to {nodes}"
        ))),
    }
}

/// Holds a file to the count that its header states.
pub(crate) struct Tally {
    header_line: u64,
    stated: u64,
    found: u64,
    things: &'static str,
}

impl Tally {
    pub(crate) fn new(header: &Line<'_>, stated: u64, things: &'static str) -> Self {
        Self {
            header_line: header.number(),
            stated,
            found: 0,
            things,
        }
    }

    #[inline(always)]
    pub(crate) fn count(&mut self, line: &Line<'_>) -> Result<(), ReadError> {
        self.found += 1;
        if self.found <= self.stated {
            return Ok(());
        }
        Err(line.error(format!(
            "there are more {} than the {} that the header on line {} states",
            self.things, self.stated, self.header_line
        )))
    }

    pub(crate) fn finish(self, text: &Text<'_>) -> Result<(), ReadError> {
        let Self {
            header_line,
            stated,
            found,
            things,
        } = self;
        if found == stated {
            return Ok(());
        }
        let cause = format!("the header states {stated} {things}, but the file has {found}");
        Err(text.error_at(header_line, cause))
    }
}
