//! METIS: a header `NODES EDGES [FORMAT [WEIGHTS]]`, then a line of neighbours for each node.

use std::collections::HashSet;

use halfway_text::{Line, Preview, ReadError, Text, quoted};

use super::collector::{Collector, Ways};
use super::records::node_id;
use super::{Directedness, Format, GraphFile, ReadOptions};
use crate::Graph;

struct Header {
    line: u64,
    nodes: u64,
    edges: u64,
    /// How many numbers about the node itself open its line.
    own_numbers: u64,
    has_costs: bool,
}

impl Header {
    fn read(text: &mut Text<'_>) -> Result<Self, ReadError> {
        while let Some(line) = text.next_line()? {
            if line.text().starts_with('%') {
                continue;
            }
            let mut fields = line.fields();
            let nodes = fields.unsigned("the number of nodes")?;
            let edges = fields.unsigned("the number of edges")?;
            let format = fields.next().unwrap_or("0");
            if format.len() > 3 || format.contains(|flag| !matches!(flag, '0' | '1')) {
                let found = quoted(format);
                return Err(line.error(format!(
                    "expected METIS's flags, such as 001, found {found}"
                )));
            }
            let is_set = |place| format.bytes().nth_back(place) == Some(b'1');
            let weights = fields.next();
            let weights = weights.map(|count| line.unsigned(count, "the number of weights"));
            // As in METIS itself, a count of 0 means 1.
            let weights = weights.transpose()?.unwrap_or(1).max(1) * u64::from(is_set(1));
            fields.end()?;
            return Ok(Self {
                line: line.number(),
                nodes,
                edges,
                own_numbers: weights.saturating_add(is_set(2).into()),
                has_costs: is_set(0),
            });
        }
        Err(text.error("the header `NODES EDGES` is missing"))
    }

    /// Visits each arc with its cost, and gives the counts of nodes' lines and of arcs.
    fn arcs(
        &self,
        text: &mut Text<'_>,
        mut visit: impl FnMut(&Line<'_>, [u32; 2], &str) -> Result<(), ReadError>,
    ) -> Result<(u64, u64), ReadError> {
        let (nodes, mut lines, mut arcs) = (self.nodes.min(u32::MAX.into()), 0, 0);
        // A blank line is a node without neighbours.
        while let Some(line) = text.next_raw_line()? {
            let mut fields = line.fields();
            match fields.clone().next() {
                Some(first) if first.starts_with('%') => continue,
                None => {}
                Some(_) if lines >= nodes => {
                    return Err(line.error(format!(
                        "read as METIS, the file has more lines than the {nodes} nodes that line {} \
                         states, since a blank line is a node too; for a row to each arc, set \
                         format = \"edge-list\"",
                        self.line
                    )));
                }
                Some(_) => (0..self.own_numbers)
                    .try_for_each(|_| fields.unsigned("the node's weight").map(drop))?,
            }
            while fields.clone().next().is_some() {
                let head = node_id(&line, &mut fields, nodes as u32, "METIS's neighbour")?;
                let cost = if self.has_costs {
                    fields.word("the last neighbour's cost")?
                } else {
                    ""
                };
                visit(&line, [lines as u32, head], cost)?;
                arcs += 1;
            }
            lines += 1;
        }
        Ok((lines, arcs))
    }
}

pub(super) fn read(mut text: Text<'_>, options: &ReadOptions) -> Result<GraphFile, ReadError> {
    // Each edge is listed from both ends, so no arc is added for the way back.
    let mut arcs = Collector::new(&text, options, Format::Metis)?;
    arcs.reading.directedness = Directedness::Undirected;
    let header = Header::read(&mut text)?;
    let (nodes, stated) = (header.nodes, header.edges.saturating_mul(2));
    arcs.expect(&text.last_line(), nodes, stated, Ways::OneWay)?;
    let (_, found) = header.arcs(&mut text, |line, ends, cost| {
        arcs.add(line, ends.map(|id| id + 1), cost, Ways::OneWay)
    })?;
    let refusal = |cause: &str| text.error_at(header.line, format!("read as METIS, {cause}"));
    if found != stated {
        return Err(refusal(&format!(
            "the header states {} edges, so {stated} neighbours, but the file has {found}",
            header.edges
        )));
    }
    let file = arcs.numbered(&text, 1, nodes as u32, 0)?;
    if !file.network.facts().undirected {
        return Err(refusal(
            "some edge is not listed from both its ends at one cost",
        ));
    }
    Ok(file)
}

pub(super) fn has_header(start: &str) -> bool {
    Header::read(&mut Text::from_bytes("", start)).is_ok()
}

/// Whether nothing in the start of a file speaks against METIS.
pub(super) fn fits(start: Preview<'_>) -> bool {
    let mut text = Text::from_bytes("", start.text);
    let Ok(header) = Header::read(&mut text) else {
        return false;
    };
    let mut seen = HashSet::new();
    let counts = header.arcs(&mut text, |_, ends, _| {
        seen.insert(ends);
        Ok(())
    });
    counts.is_ok_and(|(lines, arcs)| {
        let has_twin = |&[tail, head]: &[u32; 2]| {
            seen.contains(&[head, tail]) || !start.is_whole && u64::from(head) >= lines
        };
        let is_complete = arcs == header.edges.saturating_mul(2) && lines > 0;
        seen.iter().all(has_twin) && (is_complete || !start.is_whole)
    })
}
