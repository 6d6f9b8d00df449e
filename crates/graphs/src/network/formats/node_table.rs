//! A table that places each node: its name, x and y.

use super::columns::is_among;
use super::places::Places;
use crate::network::Network;
use crate::text::{Noted, Occurrences, ReadError, Sample, Table, Text, listed, plain_name, quoted};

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

pub(super) fn read(text: Text<'_>, network: Network) -> Result<Noted<Network>, ReadError> {
    let (mut table, sample) = Table::open(text, |cells| axes(cells).is_some())?;
    let (name, [x, y]) =
        layout(&sample, &network).map_err(|cause| table.text().error_at(sample.top_line, cause))?;
    table.limit_width(sample.width());
    let (mut places, mut strangers) = (Places::default(), Occurrences::default());
    while let Some((line, cells)) = table.next_row()? {
        match network.named(cells.get(name)).map(|node| network.id(node)) {
            None => strangers.add(&line),
            Some(id) if places.set(&line, id, [cells.get(x), cells.get(y)])? => {}
            Some(_) => {
                let node = quoted(cells.get(name));
                return Err(line.error(format!("node {node} is placed twice")));
            }
        }
    }
    let strangers = strangers.note("a node that is not in the graph is left out");
    let notes = [sample.note, strangers, table.note()].into_iter().flatten();
    let mut placed = places.place(table.text(), network)?;
    placed
        .notes
        .extend(Noted::new((), table.file(), notes).notes);
    Ok(placed)
}

/// The columns of the names, and of x and y.
fn layout(sample: &Sample, network: &Network) -> Result<(usize, [usize; 2]), String> {
    let (header, width) = (sample.header.as_deref().unwrap_or(&[]), sample.width());
    let Some(axes) = axes(header) else {
        return match (width, header) {
            (3, _) => Ok((0, [1, 2])),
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
        let cells = sample.rows.iter().map(|row| row.cell(column));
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
