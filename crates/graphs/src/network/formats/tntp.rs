//! TNTP, the format of the Transportation Networks collection: lines `<NAME> VALUE`, then a row
//! for each link.

use halfway_text::{Line, ReadError, Text, is_among, plain_name, quoted};

use super::collector::{Collector, Ways};
use super::records::{StatedCount, node_id};
use super::{Column, ColumnChoice, Format, GraphFile, ReadOptions, Role, columns};

const COLUMNS: &str =
    "init_node term_node capacity length free_flow_time b power speed toll link_type";
const LENGTH: usize = 3;
const TIME: usize = 4;

pub(super) fn read(mut text: Text<'_>, options: &ReadOptions) -> Result<GraphFile, ReadError> {
    let mut arcs = Collector::new(&text, options, Format::Tntp)?;
    let (nodes, zones, mut tally) = metadata(&mut text, &mut arcs)?;
    let names: Vec<_> = COLUMNS.split(' ').map(str::to_owned).collect();
    // Files spell the names in several ways.
    let spelt_alike = |name: &str| {
        names
            .iter()
            .position(|known| plain_name(known) == plain_name(name))
    };
    let cost = match &options.cost {
        ColumnChoice::Given(Column::Named(name)) if spelt_alike(name).is_some() => {
            spelt_alike(name)
        }
        ColumnChoice::Given(column) => {
            Some(columns::find(column, &names, names.len()).map_err(|cause| text.error(cause))?)
        }
        ColumnChoice::Usual => Some(LENGTH),
        ColumnChoice::None => None,
    };
    let mut width = 0;
    while let Some(line) = text.next_line()? {
        if line.text().starts_with(['~', '<']) {
            continue;
        }
        tally.count(&line)?;
        let mut fields = line.fields();
        let tail = node_id(&line, &mut fields, nodes, "the first node")?;
        let head = node_id(&line, &mut fields, nodes, "the second node")?;
        let cells = line.fields().map(|field| field.trim_end_matches(';'));
        let cells: Vec<_> = cells.filter(|cell| !cell.is_empty()).collect();
        width = width.max(cells.len());
        if options.cost == ColumnChoice::Usual {
            check_one_cost(&line, &cells)?;
        }
        let missing = || line.error("the cost is missing");
        let cost = cost.map_or(Ok(""), |column| {
            cells.get(column).copied().ok_or_else(missing)
        })?;
        arcs.add(&line, [tail + 1, head + 1], cost, Ways::Usual)?;
    }
    tally.finish(&text)?;
    for (at, name) in names.into_iter().enumerate().take(width) {
        match at {
            0 => arcs.reading.columns.push((Role::From, Column::Named(name))),
            1 => arcs.reading.columns.push((Role::To, Column::Named(name))),
            _ if Some(at) == cost => arcs.reading.columns.push((Role::Cost, Column::Named(name))),
            _ => arcs.reading.ignored.push(Column::Named(name)),
        }
    }
    if zones > 0 {
        arcs.notes.push(format!(
            "no path passes through a node below {}, the first through node",
            zones + 1
        ));
    }
    arcs.numbered(&text, 1, nodes, zones)
}

/// The numbers of nodes and of those below the first through node, and the count of links.
fn metadata(
    text: &mut Text<'_>,
    arcs: &mut Collector<'_>,
) -> Result<(u32, u32, StatedCount), ReadError> {
    let (mut nodes, mut links, mut first_through) = (None, None, 1);
    while let Some(line) = text.next_line()? {
        if line.text().starts_with('~') {
            continue;
        }
        let Some((name, value)) = line.text().split_once('>') else {
            let found = quoted(line.text());
            return Err(line.error(format!("expected `<END OF METADATA>`, found {found}")));
        };
        let number = || line.unsigned(value.trim(), &quoted(name.trim_start_matches('<')));
        match (plain_name(name).as_str(), nodes, &links) {
            ("numberofnodes", ..) => nodes = Some(number()?),
            ("numberoflinks", ..) => {
                links = Some((number()?, StatedCount::new(&line, number()?, "links")));
            }
            (name, ..) if is_among("firstthrunode firstthroughnode", name) => {
                first_through = number()?;
            }
            ("endofmetadata", Some(nodes), Some((count, tally))) => {
                arcs.expect(&line, nodes, *count, Ways::Usual)?;
                let zones = first_through.saturating_sub(1).min(nodes);
                return Ok((nodes as u32, zones as u32, tally.clone()));
            }
            ("endofmetadata", ..) => break,
            _ => {}
        }
    }
    Err(text.error(
        "a TNTP network states `<NUMBER OF NODES>` and `<NUMBER OF LINKS>`, and then \
         `<END OF METADATA>`; a file of trips is not read",
    ))
}

/// Refuses a link whose length is not also its time, since either could be the cost.
fn check_one_cost(line: &Line<'_>, cells: &[&str]) -> Result<(), ReadError> {
    let value = |column: usize| Some(cells.get(column)?.parse::<f64>().ok()?.to_bits());
    if value(TIME).is_some() && value(TIME) != value(LENGTH) {
        return Err(line.error(
            "`length` or `free_flow_time` could be the cost; choose with columns = \
             { cost = \"length\" } or columns.cost = \"free_flow_time\"",
        ));
    }
    Ok(())
}
