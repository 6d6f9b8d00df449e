//! A table of queries: the names of a start and a goal in each row.

use halfway_text::{Contents, Layout, Noted, ReadError, Row, Table, Text, listed};

use super::columns::{is_label, names_both_ends, usual_ends};
use crate::Query;
use crate::network::{MAX_QUERIES, Network, Node};

struct QueryTable<'a>(&'a Network);

impl Contents for QueryTable<'_> {
    fn is_header(&self, cells: &[String]) -> bool {
        names_both_ends(cells) && !cells.iter().all(|cell| self.is_name(cell))
    }

    fn is_heading(&self, row: &Row) -> Option<bool> {
        // A lone number counts the queries.
        let is_count = matches!(&row.cells[..], [only] if only.parse::<u64>().is_ok());
        let are_nodes = row.cells.iter().all(|cell| self.is_name(cell));
        (is_count || are_nodes).then_some(is_count)
    }

    fn is_name(&self, cell: &str) -> bool {
        self.0.named(cell).is_some()
    }
}

pub(super) fn read(
    text: Text<'_>,
    network: &Network,
) -> Result<Noted<Vec<Query<Node>>>, ReadError> {
    let contents = QueryTable(network);
    let (mut table, layout) = Table::open(text, &contents)?;
    let [start, goal] = ends(&layout).map_err(|cause| layout.error(cause))?;
    let mut queries = Vec::new();
    while let Some((line, cells)) = table.next_row()? {
        if queries.len() as u64 == MAX_QUERIES {
            return Err(line.error(format!(
                "there are more queries than the limit of {MAX_QUERIES}"
            )));
        }
        let node = |what: &str, column| match cells.get(column) {
            "" => Err(line.error(format!("{what} is missing"))),
            name => {
                (network.end_point(name)).map_err(|fault| line.error(format!("{what} {fault}")))
            }
        };
        let ends = [node("the start", start)?, node("the goal", goal)?].map(|end| network.id(end));
        queries.push(network.query(ends[0], ends[1]));
    }
    if queries.is_empty() {
        return Err(table
            .text()
            .error("there is no query: expected rows `START,GOAL`"));
    }
    Ok(Noted::new(queries, table.text().file(), layout.note))
}

fn ends(layout: &Layout) -> Result<[usize; 2], String> {
    let (header, width) = (&layout.header[..], layout.width);
    let could_be_end = |&at: &usize| header.get(at).is_none_or(|name| !is_label(name));
    let plain: Vec<usize> = (layout.has_index.into()..width.max(2))
        .filter(could_be_end)
        .collect();
    match (usual_ends(header).each_ref().map(Vec::as_slice), &plain[..]) {
        ([&[start], &[goal]], _) | (_, &[start, goal]) => Ok([start, goal]),
        _ if header.is_empty() => Err(format!(
            "the rows have {width} cells; add a header that calls two of the columns start and goal"
        )),
        _ => Err(format!(
            "call one column start and one goal; the columns are {}",
            listed(header)
        )),
    }
}
