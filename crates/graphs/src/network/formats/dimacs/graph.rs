//! The graphs of DIMACS: `p sp` with its arcs, `p edge` with its edges, or either without a header.

use halfway_text::{Fields, Line, ReadError, Text, quoted};

use crate::network::formats::collector::{Collector, Ways};
use crate::network::formats::records::StatedCount;
use crate::network::formats::{Format, GraphFile, ReadOptions};
use crate::network::{MAX_ARCS, MAX_NODES, MAX_UNTOUCHED_NODES};

const ARC: &str = "a TAIL HEAD COST";
const EDGE: &str = "e NODE NODE";

/// The numbers that the nodes have had so far. They run from 1, unless one is 0.
#[derive(Default)]
struct NodeNumbers {
    /// The count that the header states.
    stated: Option<u64>,
    /// The highest, and the line that has it first.
    highest: (u64, u64),
    line_of_zero: Option<u64>,
}

impl NodeNumbers {
    #[inline(always)]
    fn read(
        &mut self,
        line: &Line<'_>,
        fields: &mut Fields<'_>,
        what: &str,
    ) -> Result<u32, ReadError> {
        let number = fields.unsigned(what)?;
        if number > self.highest.0 || number == 0 {
            self.widen(line, number, what)?;
        }
        Ok(number as u32)
    }

    fn widen(&mut self, line: &Line<'_>, number: u64, what: &str) -> Result<(), ReadError> {
        if number == 0 {
            self.line_of_zero.get_or_insert(line.number());
        } else {
            self.highest = (number, line.number());
        }
        let count = self.stated.unwrap_or(u64::from(MAX_NODES) - 1);
        let numbering = match self.line_of_zero {
            _ if self.highest.0 < count + u64::from(self.first()) => return Ok(()),
            Some(zero) if number > 0 => format!("from 0, as on line {zero}, to {}", count - 1),
            Some(_) => format!("from 1 to {count}, as on line {}", self.highest.1),
            None => format!("from 1 to {count}"),
        };
        Err(line.error(format!(
            "{what} is {number}, which is out of range: nodes are numbered {numbering}"
        )))
    }

    fn first(&self) -> u32 {
        self.line_of_zero.is_none().into()
    }
}

pub(in crate::network::formats) fn read(
    mut text: Text<'_>,
    options: &ReadOptions,
) -> Result<GraphFile, ReadError> {
    let mut arcs = Collector::new(&text, options, Format::Dimacs)?;
    let (mut numbers, mut tally, mut lines) = (NodeNumbers::default(), None, 0_u64);
    let mut form = ARC;
    while let Some(line) = text.next_line()? {
        let mut fields = line.fields();
        let ways = match fields.next().unwrap_or_default().as_bytes() {
            b"a" | b"A" => Ways::Usual,
            b"e" | b"E" => Ways::Both,
            [b'c' | b'C' | b'#' | b'%', ..] => continue,
            // The weight of a node.
            b"n" | b"N" if form == EDGE => continue,
            b"p" | b"P" if tally.is_none() && lines == 0 => {
                let (ways, nodes, stated) = header(&line, fields)?;
                arcs.expect(&line, nodes, stated, ways)?;
                form = if ways == Ways::Usual { ARC } else { EDGE };
                numbers.stated = Some(nodes);
                tally = Some(StatedCount::new(&line, stated, "arcs"));
                continue;
            }
            _ => {
                return Err(line.error(format!("expected `{form}`, found {}", quoted(line.text()))));
            }
        };
        lines += 1;
        if let Some(tally) = &mut tally {
            tally.count(&line)?;
        }
        let tail = numbers.read(&line, &mut fields, "the tail")?;
        let head = numbers.read(&line, &mut fields, "the head")?;
        let cost = fields.next();
        fields.end()?;
        arcs.add(&line, [tail, head], cost.unwrap_or_default(), ways)?;
    }
    tally.map_or(Ok(()), |tally| tally.finish(&text))?;
    let (first, (highest, its_line)) = (numbers.first(), numbers.highest);
    let count = numbers.stated.unwrap_or(highest + 1 - u64::from(first));
    if count == 0 {
        return Err(text.error("the header `p sp NODES ARCS` is missing, and there is no arc"));
    } else if count > 2 * lines + MAX_UNTOUCHED_NODES {
        return Err(text.error_at(its_line, format!(
            "node {highest} leaves more nodes without an arc than the limit of {MAX_UNTOUCHED_NODES}"
        )));
    }
    arcs.numbered(&text, first, count as u32, 0)
}

/// Which ways the lines lead, and the numbers of nodes and of lines.
fn header(line: &Line<'_>, mut fields: Fields<'_>) -> Result<(Ways, u64, u64), ReadError> {
    let problem = fields.word("`sp` or `edge`")?;
    let ways = match problem.to_ascii_lowercase().as_str() {
        "sp" => Ways::Usual,
        "edge" | "edges" | "col" => Ways::Both,
        _ => {
            return Err(line.error(format!(
                "expected `sp` or `edge`, found {}",
                quoted(problem)
            )));
        }
    };
    let nodes = fields.at_most(MAX_NODES.into(), "the number of nodes")?;
    let lines = fields.at_most(MAX_ARCS as u64, "the number of arcs")?;
    fields.end()?;
    Ok((ways, nodes, lines))
}
