//! A row for each arc: CSV, TSV, and the plain lists of SNAP, KONECT and networkx.

use super::attributes::attributes;
use super::collector::{Collector, Ways};
use super::columns::{self, Candidate};
use super::{Column, Costs, ReadOptions, node_table};
use crate::network::Network;
use crate::network::dimacs::Tally;
use crate::text::{Cells, Line, Noted, ReadError, Sample, Table, Text, is_number, listed};

/// Where in a row its cost is.
enum CostAt {
    Nowhere,
    Column(usize),
    /// Under this name in the dictionary of the third cell.
    Attribute(String),
    /// No dictionary of the first rows has a cost, but a later one may have a `weight`.
    NoAttribute,
}

/// What the comments at the top of a SNAP or KONECT file say.
#[derive(Default)]
struct Declared {
    is_undirected: bool,
    /// KONECT's columns are fixed: the ends, a weight unless it is unweighted, and a time.
    konect: Option<Costs>,
}

pub(super) fn read(mut text: Text<'_>, options: &ReadOptions) -> Result<Noted<Network>, ReadError> {
    let declared = declared(text.preview()?.text).map_err(|cause| text.error(cause))?;
    let (mut table, mut sample) = Table::open(text, |cells| is_header(cells, options))?;
    let mut arcs = Collector::new(table.text(), options)?;
    arcs.notes.extend(sample.note.take());
    let (ends, cost_at) = layout(&sample, options, &declared, &mut arcs.notes)
        .map_err(|cause| table.text().error_at(sample.top_line, cause))?;
    arcs.has_costs = sample.header.is_some() && matches!(cost_at, CostAt::Column(_));
    table.limit_width(
        sample
            .width()
            .max(if sample.header.is_some() { 0 } else { 3 }),
    );
    let mut tally = counts_line(&mut table, &sample, &mut arcs.notes)?;
    let ways = if declared.is_undirected {
        Ways::Both
    } else {
        Ways::One
    };
    while let Some((line, cells)) = table.next_row()? {
        if cells.len() == 1 {
            return Err(line.error(format!(
                "expected two nodes and an optional cost, found only {}",
                listed(cells.iter())
            )));
        }
        let tail = arcs.node(&line, cells.get(ends[0]), "the node that the arc leaves")?;
        let head = arcs.node(&line, cells.get(ends[1]), "the node that the arc enters")?;
        arcs.add(&line, [tail, head], cost_at.field(&line, cells)?, ways)?;
        if let Some(tally) = &mut tally {
            tally.count(&line)?;
        }
    }
    tally.map_or(Ok(()), |tally| tally.finish(table.text()))?;
    arcs.notes.extend(table.note());
    Ok(arcs.named(table.text())?.0)
}

fn declared(start: &str) -> Result<Declared, &'static str> {
    let lines = start.lines().map(str::trim).filter(|line| !line.is_empty());
    let comments = lines.take_while(|line| line.starts_with(['#', '%']));
    for comment in comments.map(str::to_ascii_lowercase) {
        let words: Vec<_> = comment
            .split([' ', '\t', ':'])
            .filter(|w| !w.is_empty())
            .collect();
        match words[..] {
            ["%", "bip", _] => {
                return Err(
                    "this is a bipartite KONECT network, whose two sides use the same \
                            numbers; give each node a name of its own, and remove `% bip`",
                );
            }
            ["%", kind @ ("sym" | "asym"), weights] => {
                return Ok(Declared {
                    is_undirected: kind == "sym",
                    konect: Some(match weights {
                        "unweighted" | "positive" => Costs::Unit,
                        _ => Costs::In(Column::Numbered(3)),
                    }),
                });
            }
            ["#", "undirected", "graph", ..] => {
                return Ok(Declared {
                    is_undirected: true,
                    konect: None,
                });
            }
            _ => {}
        }
    }
    Ok(Declared::default())
}

fn is_header(cells: &[String], options: &ReadOptions) -> bool {
    let cost = match &options.costs {
        Costs::In(column) => Some(column),
        _ => None,
    };
    let is_given = |column: &Column| matches!(column, Column::Named(name) if cells.iter().any(|c| c.eq_ignore_ascii_case(name)));
    let given = [options.from.as_ref(), options.to.as_ref(), cost];
    cells.len() > 1
        && (given.into_iter().flatten().any(is_given)
            || columns::usual_ends(cells).iter().all(|end| !end.is_empty()))
}

fn layout(
    sample: &Sample,
    options: &ReadOptions,
    declared: &Declared,
    notes: &mut Vec<String>,
) -> Result<([usize; 2], CostAt), String> {
    let (names, width) = (sample.header.as_deref().unwrap_or(&[]), sample.width());
    let ends = ends(sample, options, declared)?;
    if ends[0] == ends[1] {
        return Err("`from` and `to` are the same column; give both in `columns`".into());
    }
    if names.is_empty() && sample.rows.iter().any(|row| row.cell(2).starts_with('{')) {
        return Ok((ends, attribute(sample, &options.costs, notes)?));
    }
    let mut others = (0..width).filter(|column| !ends.contains(column));
    let column = match (&options.costs, &declared.konect) {
        (Costs::Unit, _) | (Costs::Usual, Some(Costs::Unit)) => None,
        (Costs::In(column), _) => Some(columns::find(column, names, width)?),
        (Costs::Usual, _) if !names.is_empty() => {
            let candidate = |position: usize| Candidate {
                position,
                name: &names[position],
                is_numeric: sample.is_numeric(position),
            };
            let candidates: Vec<_> = others.map(candidate).collect();
            columns::choose_cost(&options.costs, names, &candidates, notes)?
        }
        (Costs::Usual, konect) if konect.is_some() || width <= 3 => others.next().or(Some(2)),
        (Costs::Usual, _) => return Err(unnamed(width)),
    };
    if let Some(column) = column.filter(|&column| column < width && names.is_empty())
        && !sample.is_numeric(column)
    {
        return Err(format!(
            "column {} holds no costs; if every arc costs 1, set columns = {{ cost = false }}, and \
             if names hold spaces, put them in double quotes",
            column + 1
        ));
    }
    if column.is_some_and(|column| ends.contains(&column)) {
        return Err("the cost is in the column of a node; give all three `columns`".into());
    }
    Ok((ends, column.map_or(CostAt::Nowhere, CostAt::Column)))
}

fn unnamed(width: usize) -> String {
    format!(
        "the rows have up to {width} cells and no header; say what they are by their numbers, as in \
         columns = {{ from = 1, to = 2, cost = 3 }}"
    )
}

fn ends(sample: &Sample, options: &ReadOptions, declared: &Declared) -> Result<[usize; 2], String> {
    let (names, width) = (sample.header.as_deref().unwrap_or(&[]), sample.width());
    let mut found = columns::usual_ends(names);
    for (found, given) in found.iter_mut().zip([&options.from, &options.to]) {
        if let Some(column) = given {
            *found = vec![columns::find(column, names, width)?];
        }
    }
    if let [&[from], &[to]] = found.each_ref().map(Vec::as_slice) {
        return Ok([from, to]);
    }
    if names.len() == 3 && node_table::axes(&names[1..]).is_some() {
        return Err(
            "this looks like a table of nodes, which is given as `coordinates`; if it is a \
                    list of edges after all, set columns = { from = 1, to = 2, cost = 3 }"
                .into(),
        );
    }
    // Without usual names, they are the only two columns that can be neither cost nor label.
    let cost = match &options.costs {
        Costs::In(column) => columns::find(column, names, width).ok(),
        _ => None,
    };
    let is_other = |name: &String| columns::is_cost(name) || columns::is_label(name);
    let could_be_end = |&at: &usize| Some(at) != cost && !names.get(at).is_some_and(is_other);
    let plain: Vec<usize> = (0..width.max(2)).filter(could_be_end).collect();
    let is_settled = width <= 3 || declared.konect.is_some() || options.costs != Costs::Usual;
    let ends = match plain[..] {
        [from, to] => Some([from, to]),
        [0, 1, ..] if width <= 3 || names.is_empty() && is_settled => Some([0, 1]),
        _ => None,
    };
    let agrees = |ends: &[usize; 2]| {
        [&options.from, &options.to]
            .iter()
            .zip(&found)
            .zip(ends)
            .all(|((given, found), end)| given.is_none() || found == &[*end])
    };
    ends.filter(agrees).ok_or_else(|| match names {
        [] => unnamed(width),
        _ => format!(
            "which of {} hold the ends of an arc? Say so with columns = {{ from = …, to = …, \
             cost = … }}",
            listed(names)
        ),
    })
}

fn attribute(sample: &Sample, costs: &Costs, notes: &mut Vec<String>) -> Result<CostAt, String> {
    const MAX_ATTRIBUTES: usize = 256;
    let (mut names, mut numeric) = (Vec::<String>::new(), Vec::new());
    let dictionaries = sample.rows.iter().filter_map(|row| attributes(row.cell(2)));
    for (name, value) in dictionaries.flatten() {
        if names.len() < MAX_ATTRIBUTES && !names.iter().any(|known| known == name) {
            names.push(name.to_owned());
            numeric.push(is_number(value));
        }
    }
    let candidate = |position: usize| Candidate {
        position,
        name: &names[position],
        is_numeric: numeric[position],
    };
    let candidates: Vec<_> = (0..names.len()).map(candidate).collect();
    Ok(
        match columns::choose_cost(costs, &names, &candidates, notes)? {
            Some(position) => CostAt::Attribute(names.swap_remove(position)),
            None if *costs == Costs::Unit => CostAt::Nowhere,
            None => CostAt::NoAttribute,
        },
    )
}

impl CostAt {
    #[inline]
    fn field<'a>(&self, line: &Line<'_>, cells: &'a Cells) -> Result<&'a str, ReadError> {
        let is_wanted = |name: &str| match self {
            Self::Attribute(wanted) => name == wanted,
            _ => name == "weight",
        };
        match self {
            Self::Nowhere => Ok(""),
            Self::Column(column) => Ok(cells.get(*column)),
            _ if cells.get(2).is_empty() => Ok(""),
            _ => {
                let pairs = attributes(cells.get(2)).ok_or_else(|| {
                    line.error("expected attributes after the two nodes, as in {'weight': 3}")
                })?;
                let found = pairs.into_iter().find(|(name, _)| is_wanted(name));
                Ok(found.map_or("", |(_, value)| value))
            }
        }
    }
}

/// Takes a first row `NODES ARCS` above rows of three, which would pass for an arc without a cost.
fn counts_line(
    table: &mut Table<'_>,
    sample: &Sample,
    notes: &mut Vec<String>,
) -> Result<Option<Tally>, ReadError> {
    let (None, [first, rest @ ..]) = (&sample.header, &sample.rows[..]) else {
        return Ok(None);
    };
    let counts: Option<Vec<u64>> = first.cells.iter().map(|cell| cell.parse().ok()).collect();
    let is_above_triples = !rest.is_empty() && rest.iter().all(|row| row.cells.len() == 3);
    let (Some(&[_, arcs]), true) = (counts.as_deref(), is_above_triples) else {
        return Ok(None);
    };
    if arcs < rest.len() as u64 {
        return Ok(None);
    }
    notes.push(format!(
        "line {} is taken for the numbers of nodes and arcs",
        first.line
    ));
    let row = table.next_row()?;
    Ok(row.map(|(line, _)| Tally::new(&line, arcs, "arcs")))
}
