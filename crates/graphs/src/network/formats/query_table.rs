//! A table of queries: the names of a start and a goal in each row.

use super::columns::{is_label, usual_ends};
use crate::Query;
use crate::network::dimacs::MAX_QUERIES;
use crate::network::{Network, Node};
use crate::text::{Noted, ReadError, Sample, Table, Text, listed};

pub(super) fn read(
    text: Text<'_>,
    network: &Network,
) -> Result<Noted<Vec<Query<Node>>>, ReadError> {
    let is_header = |cells: &[String]| {
        let are_nodes = cells.iter().all(|cell| network.named(cell).is_some());
        !are_nodes && usual_ends(cells).iter().all(|end| !end.is_empty())
    };
    let (mut table, sample) = Table::open(text, is_header)?;
    let [start, goal] =
        ends(&sample).map_err(|cause| table.text().error_at(sample.top_line, cause))?;
    table.limit_width(sample.width().max(2));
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
        queries.push(Query {
            start: node("the start", start)?,
            goal: node("the goal", goal)?,
        });
    }
    if queries.is_empty() {
        return Err(table
            .text()
            .error("there is no query: expected rows `START,GOAL`"));
    }
    let notes = sample.note.into_iter().chain(table.note());
    Ok(Noted::new(queries, table.file(), notes))
}

fn ends(sample: &Sample) -> Result<[usize; 2], String> {
    let (header, width) = (sample.header.as_deref().unwrap_or(&[]), sample.width());
    let could_be_end = |&at: &usize| header.get(at).is_none_or(|name| !is_label(name));
    let plain: Vec<usize> = (0..width.max(2)).filter(could_be_end).collect();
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
