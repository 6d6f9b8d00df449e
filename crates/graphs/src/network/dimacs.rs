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

use std::io::{self, BufWriter, Write};

use super::{MAX_ARCS, MAX_NODES, Network, NetworkBuilder, Node};
use crate::text::{Fields, Line, ReadError, Text, quoted};
use crate::{MAX_PATH_COST, Query};

/// How many more nodes a header may state than its arcs could touch. Without this limit, a file of
/// a few bytes could ask for gigabytes.
pub const MAX_UNTOUCHED_NODES: u64 = 1 << 22;

/// The most queries in a file.
pub const MAX_QUERIES: u64 = 1 << 26;

/// Reads a graph: `p sp NODES ARCS`, then a line `a TAIL HEAD COST` for each arc.
///
/// # Errors
/// If a line is malformed, a count contradicts the header, or a limit is passed.
pub fn read_graph(mut text: Text<'_>) -> Result<Network, ReadError> {
    let (mut builder, nodes, mut arcs) =
        read_header(&mut text, "p sp NODES ARCS", |line, fields| {
            fields.keyword("sp")?;
            let nodes = fields.at_most(MAX_NODES.into(), "the number of nodes")?;
            let arcs = fields.at_most(MAX_ARCS as u64, "the number of arcs")?;
            if nodes > 2 * arcs + MAX_UNTOUCHED_NODES {
                return Err(line.error(format!(
                "{nodes} nodes and {arcs} arcs leave more nodes without an arc than the limit of \
                 {MAX_UNTOUCHED_NODES}"
            )));
            }
            let builder = NetworkBuilder::new(nodes as u32).map_err(|cause| line.error(cause))?;
            Ok((builder, nodes as u32, Tally::new(line, arcs, "arcs")))
        })?;
    let (mut greatest_cost, mut its_line) = (0, arcs.header_line);
    while let Some(line) = text.next_line()? {
        let Some(mut fields) = record(&line, "a TAIL HEAD COST")? else {
            continue;
        };
        arcs.count(&line)?;
        let tail = node_id(&line, &mut fields, nodes, "the tail")?;
        let head = node_id(&line, &mut fields, nodes, "the head")?;
        let cost = fields.at_most(MAX_PATH_COST, "the cost")?;
        fields.end()?;
        builder
            .add_arc(tail, head, cost)
            .map_err(|cause| line.error(cause))?;
        if cost > greatest_cost {
            (greatest_cost, its_line) = (cost, line.number());
        }
    }
    arcs.finish(&text)?;
    builder
        .build()
        .map_err(|cause| text.error_at(its_line, cause))
}

/// Gives `network` its coordinates: `p aux sp co NODES`, then a line `v NODE X Y` for each node.
///
/// # Errors
/// If a line is malformed, or the file does not place each node of the network exactly once.
pub fn read_coordinates(mut text: Text<'_>, network: Network) -> Result<Network, ReadError> {
    let nodes = network.node_count();
    let mut tally = read_header(&mut text, "p aux sp co NODES", |line, fields| {
        ["aux", "sp", "co"]
            .into_iter()
            .try_for_each(|word| fields.keyword(word))?;
        match fields.unsigned("the number of nodes")? {
            stated if stated == nodes.into() => Ok(Tally::new(line, stated, "nodes")),
            stated => Err(line.error(format!(
                "the header states {stated} nodes, but the graph has {nodes}"
            ))),
        }
    })?;
    let mut points = vec![[0; 2]; nodes as usize];
    let mut placed = vec![false; nodes as usize];
    while let Some(line) = text.next_line()? {
        let Some(mut fields) = record(&line, "v NODE X Y")? else {
            continue;
        };
        let id = node_id(&line, &mut fields, nodes, "the node")? as usize;
        if std::mem::replace(&mut placed[id], true) {
            return Err(line.error(format!("node {} is placed twice", id + 1)));
        }
        tally.count(&line)?;
        for (coordinate, axis) in points[id].iter_mut().zip(["x", "y"]) {
            let value = fields.signed(axis)?;
            *coordinate = i32::try_from(value)
                .map_err(|_| line.error(format!("{axis} must fit in 32 bits, but is {value}")))?;
        }
        fields.end()?;
    }
    tally.finish(&text)?;
    network
        .with_coordinates(&points)
        .map_err(|cause| text.error(cause))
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
        let start = node_id(&line, &mut fields, network.node_count(), "the start")?;
        let goal = node_id(&line, &mut fields, network.node_count(), "the goal")?;
        fields.end()?;
        queries.push(network.query(start, goal));
    }
    tally.map_or(Ok(()), |tally| tally.finish(&text))?;
    if queries.is_empty() {
        return Err(text.error("there is no query: expected lines `q START GOAL`"));
    }
    Ok(queries)
}

/// Writes the arcs in the format of [`read_graph`].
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
