//! A row for each edge: CSV, TSV, and the plain lists of SNAP, KONECT, igraph and networkx.

mod direction;
mod heading;
mod roles;

use halfway_text::{Cells, Contents, Layout, Line, ReadError, Table, Text, listed};

use super::attributes::{self, CostAttribute};
use super::collector::{Collector, Ways};
use super::{Column, Directedness, Format, GraphFile, ReadOptions, columns, look_alikes};
use direction::{Lead, RowDirection};
use heading::{Counts, Declared};
use roles::{CostAt, Roles};

impl Contents for ReadOptions {
    fn is_header(&self, cells: &[String]) -> bool {
        let is_there = |column: &Column| match column {
            Column::Named(name) => cells.iter().any(|cell| cell.eq_ignore_ascii_case(name)),
            Column::Numbered(_) => false,
        };
        let given = [self.from.as_ref(), self.to.as_ref(), self.cost.given()];
        cells.len() > 1
            && (given.into_iter().flatten().any(is_there) || columns::names_both_ends(cells))
    }

    fn has_header(&self) -> Option<bool> {
        let is_named = matches!(
            (&self.from, &self.to),
            (Some(Column::Named(_)), _) | (_, Some(Column::Named(_)))
        );
        self.header.or(is_named.then_some(true))
    }
}

pub(super) fn read(text: Text<'_>, options: &ReadOptions) -> Result<GraphFile, ReadError> {
    let (mut table, mut layout) = Table::open(text, options)?;
    let mut arcs = Collector::new(table.text(), options, Format::EdgeList)?;
    arcs.notes.extend(layout.note.take());
    let declared =
        Declared::find(&layout.heading).map_err(|cause| table.text().error_at(1, cause))?;
    let mut counts = Counts::take(&mut table, &mut layout, options, &mut arcs.notes)?;
    if options.format.is_none() && options.from.is_none() && declared.konect.is_none() {
        look_alikes::refuse_dense_matrix(&layout, table.text().file())?;
    }
    let roles = Roles::find(&layout, options, &declared).map_err(|cause| layout.error(cause))?;
    if layout.header.is_empty() || roles.cost == CostAt::Attribute {
        table.set_width(roles.width);
    }
    roles.describe(&layout, &mut arcs.reading);
    if let CostAt::Column(column) = roles.cost {
        arcs.numbers = layout.numbers(&[column], options.decimal);
    }
    let is_undirected = declared.is_undirected == Some(true) && options.undirected != Some(false);
    let usual = if is_undirected {
        Ways::Both
    } else {
        Ways::Usual
    };
    let mut attribute = CostAttribute::new(&options.cost);
    while let Some((line, cells)) = table.next_row()? {
        counts.count(&line)?;
        if cells.count() == 1 {
            return Err(line.error(format!(
                "expected two nodes and an optional cost, found only {}",
                listed(cells.iter())
            )));
        }
        let tail = arcs.node(
            &line,
            cells.get(roles.ends[0]),
            "the node that the arc leaves",
        )?;
        let head = arcs.node(
            &line,
            cells.get(roles.ends[1]),
            "the node that the arc enters",
        )?;
        let cost = match roles.cost {
            CostAt::Nowhere => "",
            CostAt::Column(column) => filled(&line, cells, column, "the cost")?,
            CostAt::Attribute => attribute.cost(&line, &attributes::parse(&line, cells.get(2))?)?,
        };
        add(&mut arcs, &line, cells, [tail, head], cost, &roles, usual)?;
    }
    if roles.cost == CostAt::Attribute {
        attribute
            .finish(&mut arcs.reading)
            .map_err(|cause| layout.error(cause))?;
    }
    arcs.notes.extend(table.note());
    let (mut file, _) = arcs.named(table.text())?;
    counts.finish(table.text(), file.reading.nodes)?;
    if matches!(roles.direction, RowDirection::ReverseCost { .. }) {
        file.reading.directedness = Directedness::ByEdge;
    } else if options.undirected.or(declared.is_undirected).is_none()
        && roles.direction == RowDirection::Unstated
    {
        check_direction(&file, &layout, roles.ends)?;
    }
    Ok(file)
}

#[inline]
fn filled<'a>(
    line: &Line<'_>,
    cells: &'a Cells,
    column: usize,
    what: &str,
) -> Result<&'a str, ReadError> {
    match cells.get(column) {
        "" => Err(line.error(format!(
            "{what} is missing; write inf for no arc, or let all cost 1 with columns = \
             {{ cost = false }}. An adjacency list, with a row for each node, is not read"
        ))),
        cell => Ok(cell),
    }
}

/// Adds the arcs of one row.
#[inline]
fn add(
    arcs: &mut Collector<'_>,
    line: &Line<'_>,
    cells: &Cells,
    [tail, head]: [u32; 2],
    cost: &str,
    roles: &Roles,
    usual: Ways,
) -> Result<(), ReadError> {
    let is_closed = |cost: &str| {
        cost.replace(',', ".")
            .parse()
            .is_ok_and(|cost: f64| cost < 0.0)
    };
    match roles.direction {
        RowDirection::Unstated if roles.is_pg_routing && is_closed(cost) => Ok(()),
        RowDirection::Unstated => arcs.add(line, [tail, head], cost, usual),
        RowDirection::Word { column, words } => match words.read(line, cells.get(column))? {
            Lead::Unstated => arcs.add(line, [tail, head], cost, usual),
            Lead::Forward(ways) => arcs.add(line, [tail, head], cost, ways),
            Lead::Backward => arcs.add(line, [head, tail], cost, Ways::OneWay),
        },
        RowDirection::ReverseCost { forward, reverse } => {
            let ways = [
                (forward, [tail, head], "the cost"),
                (reverse, [head, tail], "the reverse cost"),
            ];
            for (column, ends, what) in ways {
                let stated = filled(line, cells, column, what)?;
                // If another column holds the costs, these two still say which ways are open.
                let cost = if roles.cost == CostAt::Column(forward) {
                    stated
                } else {
                    cost
                };
                if !is_closed(stated) && !halfway_text::is_infinity(stated) {
                    arcs.add(line, ends, cost, Ways::OneWay)?;
                }
            }
            Ok(())
        }
    }
}

/// Refuses a list that states no direction, if it looks as if it gave each two-way edge once.
fn check_direction(file: &GraphFile, layout: &Layout, ends: [usize; 2]) -> Result<(), ReadError> {
    let names = ends.map(|end| layout.header.get(end).map_or("", String::as_str));
    if columns::are_alike(names) && file.network.two_way_arc_count() == 0 {
        return Err(layout.error(format!(
            "{} are named alike and no arc leads back, so a row could be a two-way edge or a \
             one-way arc; set undirected = true or undirected = false",
            listed(names)
        )));
    }
    Ok(())
}
