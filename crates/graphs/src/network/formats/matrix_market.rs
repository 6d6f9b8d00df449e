//! Matrix Market: the entry in row i and column j is the cost of an arc from i to j.

use super::ReadOptions;
use super::collector::{Collector, Ways};
use crate::network::Network;
use crate::network::dimacs::{Tally, node_id};
use crate::text::{Line, Noted, ReadError, Text, quoted};

const BANNER: &str = "%%MatrixMarket matrix coordinate FIELD SYMMETRY";

pub(super) fn read(mut text: Text<'_>, options: &ReadOptions) -> Result<Noted<Network>, ReadError> {
    let mut arcs = Collector::new(&text, options)?;
    let (has_values, ways) = match text.next_line()? {
        Some(line) => banner(&line)?,
        None => return Err(text.error(format!("the header `{BANNER}` is missing"))),
    };
    let mut sizes = None;
    while let Some(line) = text.next_line()? {
        if line.text().starts_with(['%', '#']) {
            continue;
        }
        let mut fields = line.fields();
        let Some((nodes, tally)) = &mut sizes else {
            let rows = fields.unsigned("the number of rows")?;
            let columns = fields.unsigned("the number of columns")?;
            let entries = fields.unsigned("the number of entries")?;
            fields.end()?;
            if rows != columns {
                return Err(line.error(format!(
                    "the matrix of a graph is square, but this has {rows} rows and {columns} columns"
                )));
            }
            arcs.expect(&line, rows, entries, ways)?;
            sizes = Some((rows as u32, Tally::new(&line, entries, "entries")));
            continue;
        };
        tally.count(&line)?;
        let row = node_id(&line, &mut fields, *nodes, "the row")?;
        let column = node_id(&line, &mut fields, *nodes, "the column")?;
        let cost = if has_values {
            fields.word("the value")?
        } else {
            ""
        };
        fields.end()?;
        arcs.add(&line, [row + 1, column + 1], cost, ways)?;
    }
    let missing = || text.error("the line `ROWS COLUMNS ENTRIES` is missing");
    let (nodes, tally) = sizes.ok_or_else(missing)?;
    tally.finish(&text)?;
    arcs.numbered(&text, 1, nodes)
}

/// Whether entries have values, and which ways they lead.
fn banner(line: &Line<'_>) -> Result<(bool, Ways), ReadError> {
    let lower = line.text().to_ascii_lowercase();
    let words: Vec<_> = lower.trim_start_matches('%').split_whitespace().collect();
    let ["matrixmarket", "matrix", layout, field, symmetry] = words[..] else {
        let found = quoted(line.text());
        return Err(line.error(format!("expected `{BANNER}`, found {found}")));
    };
    let unread = |word: &str, known: &str| {
        line.error(format!(
            "Matrix Market's {} is not read, only {known}",
            quoted(word)
        ))
    };
    if layout != "coordinate" {
        return Err(unread(layout, "`coordinate`"));
    }
    let has_values = match field {
        "real" | "double" | "integer" => true,
        "pattern" => false,
        _ => return Err(unread(field, "`real`, `integer` and `pattern`")),
    };
    match symmetry {
        "general" => Ok((has_values, Ways::One)),
        "symmetric" => Ok((has_values, Ways::Both)),
        _ => Err(unread(symmetry, "`general` and `symmetric`")),
    }
}
