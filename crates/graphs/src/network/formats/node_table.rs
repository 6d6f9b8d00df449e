//! A table that places each node: its name, x and y.

use halfway_text::{
    Contents, DecimalMark, Layout, Noted, Occurrences, ReadError, Row, Table, Text, is_among,
    listed, plain_name, quoted,
};

use super::places::Places;
use crate::network::Network;

/// What x and y are called, the likeliest first.
const AXES: [&str; 2] = [
    "x xcoord xcoordinate posx lon long lng longitude easting east stoplon",
    "y ycoord ycoordinate posy lat latitude northing north stoplat",
];

const NAME: &str = "node nodeid id name osmid vertex label";

/// Where x and y are among `names`.
pub(super) fn axes<S: AsRef<str>>(names: &[S]) -> Option<[usize; 2]> {
    let names: Vec<_> = names.iter().map(|name| plain_name(name.as_ref())).collect();
    let position = |word| names.iter().position(|name| name == word);
    let [x, y] = AXES.map(|words| words.split(' ').find_map(position));
    Some([x?, y?])
}

struct NodeTable<'a>(&'a Network);

impl Contents for NodeTable<'_> {
    fn is_header(&self, cells: &[String]) -> bool {
        axes(cells).is_some()
    }

    fn is_heading(&self, row: &Row) -> Option<bool> {
        (row.cells.len() < 3).then(|| !self.is_name(row.cell(0)))
    }

    fn is_name(&self, cell: &str) -> bool {
        self.0.named(cell).is_some()
    }
}

pub(super) fn read(
    text: Text<'_>,
    network: Network,
    decimal: Option<DecimalMark>,
) -> Result<Noted<Network>, ReadError> {
    let contents = NodeTable(&network);
    let (mut table, layout) = Table::open(text, &contents)?;
    let (name, [x, y]) = columns(&layout, &network).map_err(|cause| layout.error(cause))?;
    let mut places = Places::new(layout.numbers(&[x, y], decimal));
    let mut unknown = Occurrences::default();
    while let Some((line, cells)) = table.next_row()? {
        match network.named(cells.get(name)).map(|node| network.id(node)) {
            None => unknown.add(&line),
            Some(id) if places.set(&line, id, [cells.get(x), cells.get(y)])? => {}
            Some(_) => {
                let node = quoted(cells.get(name));
                return Err(line.error(format!("node {node} is placed twice")));
            }
        }
    }
    let notes = [
        layout.note,
        unknown.note("a node that is not in the graph is left out"),
    ];
    let text = table.into_text();
    let network = places.place(&text, network)?;
    Ok(Noted::new(
        network,
        text.file(),
        notes.into_iter().flatten(),
    ))
}

/// The columns of the names, and of x and y.
fn columns(layout: &Layout, network: &Network) -> Result<(usize, [usize; 2]), String> {
    let (header, width) = (&layout.header[..], layout.width);
    let first = usize::from(layout.has_index && width > 3);
    let Some(axes) = axes(header) else {
        return match (width - first, header) {
            (3, _) => Ok((first, [first + 1, first + 2])),
            (_, []) => Err(format!(
                "expected rows `NODE X Y`, or a header that names the columns x and y; found \
                 {width} columns"
            )),
            _ => Err(format!(
                "call the coordinates x and y; the columns are {}",
                listed(header)
            )),
        };
    };
    // A table often has both ids and names, and the graph may use either.
    let merit = |&column: &usize| {
        let cells = layout.cells(column);
        let known = cells.filter(|cell| network.named(cell).is_some()).count();
        let is_usual = is_among(NAME, &plain_name(&header[column]));
        (
            known > 0 && is_usual,
            known > 0 && !header[column].is_empty(),
            known,
        )
    };
    let others = (0..width).rev().filter(|column| !axes.contains(column));
    let name = others.max_by_key(merit);
    Ok((name.ok_or("there is no column for the nodes' names")?, axes))
}
