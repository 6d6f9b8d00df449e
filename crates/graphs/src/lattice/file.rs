//! The file format of lattices, in the manner of DIMACS.

use std::io::{self, BufWriter, Write};

use halfway_text::{Fields, Line, ReadError, Text};

use super::MAX_VERTICES;
use super::builder::LatticeBuilder;
use super::layout::{self, Violation};
use crate::network::Network;
use crate::network::formats::records::{StatedCount, node_id, read_header, record};
use crate::{Direction, Graph, LatticePoint, MAX_DIMENSIONS};

const MAX_COORDINATE: u64 = 1 << 40;
const COORDINATES: [&str; MAX_DIMENSIONS] = ["x", "y", "z", "w"];
const RECORDS: &str = "e VERTEX VERTEX` or `v VERTEX X Y …";

/// Reads a lattice: `p lattice DIMENSIONS VERTICES SEGMENTS`, then in any order a line
/// `v VERTEX X Y …` for each vertex, numbered from 1, and a line `e VERTEX VERTEX` for each segment.
///
/// # Errors
/// If a line is malformed, a count contradicts the header, a limit is passed, two vertices share a
/// point, or a segment is not along an axis, or touches anything between its ends.
pub fn read(mut text: Text<'_>) -> Result<Network, ReadError> {
    let header = "p lattice DIMENSIONS VERTICES SEGMENTS";
    let (dimensions, count, mut tallies) = read_header(&mut text, header, |line, fields| {
        fields.keyword("lattice")?;
        let dimensions = fields.at_most(MAX_DIMENSIONS as u64, "the number of dimensions")?;
        let vertices = fields.at_most(MAX_VERTICES.into(), "the number of vertices")?;
        if dimensions == 0 || vertices == 0 {
            return Err(line.error("a lattice has at least one dimension and one vertex"));
        }
        let most_segments = MAX_DIMENSIONS as u64 * u64::from(MAX_VERTICES);
        let segments = fields.at_most(most_segments, "the number of segments")?;
        let tallies = (
            StatedCount::new(line, vertices, "vertices"),
            StatedCount::new(line, segments, "segments"),
        );
        Ok((dimensions as usize, vertices as u32, tallies))
    })?;

    let mut builder = LatticeBuilder::new(dimensions);
    let (mut vertices, mut segment_lines) = (Vec::new(), Vec::new());
    while let Some(line) = text.next_line()? {
        let mut fields = line.fields();
        if fields
            .next()
            .is_some_and(|word| word.eq_ignore_ascii_case("v"))
        {
            tallies.0.count(&line)?;
            let id = node_id(&line, &mut fields, count, "the vertex")?;
            vertices.push((id, line.number(), read_point(&line, fields, dimensions)?));
        } else if let Some(mut fields) = record(&line, RECORDS)? {
            tallies.1.count(&line)?;
            let one = node_id(&line, &mut fields, count, "the first end")?;
            let other = node_id(&line, &mut fields, count, "the second end")?;
            fields.end()?;
            builder.join(one, other);
            segment_lines.push(line.number());
        }
    }
    tallies.0.finish(&text)?;
    tallies.1.finish(&text)?;

    vertices.sort_unstable();
    if let Some(pair) = vertices.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        let (id, first, _) = pair[0];
        let cause = format!("vertex {} was already placed on line {first}", id + 1);
        return Err(text.error_at(pair[1].1, cause));
    }
    builder.points = vertices.iter().map(|vertex| vertex.2).collect();
    if let Err(fault) = layout::check(dimensions, &builder.points, &builder.segments) {
        let (line, cause) = explain(fault, |vertex| vertices[vertex].1, &segment_lines);
        return Err(text.error_at(line, cause));
    }
    builder.build().map_err(|cause| text.error(cause))
}

fn read_point(
    line: &Line<'_>,
    mut fields: Fields<'_>,
    dimensions: usize,
) -> Result<LatticePoint, ReadError> {
    let mut point = LatticePoint::default();
    for (coordinate, name) in point.iter_mut().zip(&COORDINATES[..dimensions]) {
        *coordinate = fields.signed(name)?;
        if coordinate.unsigned_abs() > MAX_COORDINATE {
            return Err(line.error(format!("{name} is {coordinate}, beyond the limit of ±2^40")));
        }
    }
    fields.end()?;
    Ok(point)
}

/// The line at fault, and the cause.
fn explain(fault: Violation, vertex_line: impl Fn(usize) -> u64, lines: &[u64]) -> (u64, String) {
    let (segment, cause) = match fault {
        Violation::SharedPoint { vertex, earlier } => {
            let cause = format!(
                "vertices {} and {} lie at the same point",
                earlier + 1,
                vertex + 1
            );
            return (vertex_line(vertex), cause);
        }
        Violation::NoLength { segment } => (segment, "joins a vertex to itself".to_owned()),
        Violation::Slanted { segment } => (segment, "is not parallel to an axis".to_owned()),
        Violation::PassesThrough { segment, vertex } => (
            segment,
            format!("passes through vertex {}; split it there", vertex + 1),
        ),
        Violation::Repeated { segment, earlier } => (
            segment,
            format!(
                "repeats that on line {}; list it in one direction only",
                lines[earlier]
            ),
        ),
        Violation::Crossing { segment, earlier } => (
            segment,
            format!(
                "crosses that on line {}; put a vertex where they meet",
                lines[earlier]
            ),
        ),
    };
    (lines[segment], format!("the segment {cause}"))
}

/// Writes a lattice in the format of [`read`].
///
/// # Errors
/// If the network is no lattice, or writing fails.
pub fn write(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    let dimensions = network.facts().lattice_dimensions;
    let dimensions = dimensions.ok_or_else(|| io::Error::other("the graph is no lattice"))?;
    let mut out = BufWriter::new(out);
    let (vertices, segments) = (network.node_count(), network.arc_count() / 2);
    writeln!(out, "p lattice {dimensions} {vertices} {segments}")?;
    let mut ends = Vec::with_capacity(segments);
    for id in 0..vertices {
        write!(out, "v {}", id + 1)?;
        for coordinate in &network.lattice_point(network.node(id))[..dimensions] {
            write!(out, " {coordinate}")?;
        }
        writeln!(out)?;
        network.neighbours(network.node(id), Direction::Forward, |edge| {
            if id < network.id(edge.to) {
                ends.push((id + 1, network.number(edge.to)));
            }
        });
    }
    for (one, other) in ends {
        writeln!(out, "e {one} {other}")?;
    }
    out.flush()
}
