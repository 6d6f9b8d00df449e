//! Matrix Market: the entry in row i and column j is the cost of an arc from i to j.

use halfway_text::{Line, ReadError, Text, quoted, short_digits};

use super::collector::{Collector, Ways};
use super::records::{StatedCount, node_id};
use super::{ColumnChoice, Format, GraphFile, ReadOptions};

const BANNER: &str = "%%MatrixMarket matrix coordinate FIELD SYMMETRY";

pub(super) fn read(mut text: Text<'_>, options: &ReadOptions) -> Result<GraphFile, ReadError> {
    let mut arcs = Collector::new(&text, options, Format::MatrixMarket)?;
    let (has_values, ways) = match text.next_line()? {
        Some(line) => banner(&line)?,
        None => return Err(text.error(format!("the header `{BANNER}` is missing"))),
    };
    let (nodes, mut tally) = sizes(&mut text, &mut arcs, ways)?;
    while let Some(line) = text.next_line()? {
        if line.text().starts_with(['%', '#']) {
            continue;
        }
        tally.count(&line)?;
        let mut fields = line.fields();
        let row = node_id(&line, &mut fields, nodes, "the row")?;
        let column = node_id(&line, &mut fields, nodes, "the column")?;
        let cost = if has_values {
            fields.word("the value")?
        } else {
            ""
        };
        fields.end()?;
        arcs.add(&line, [row + 1, column + 1], cost, ways)?;
    }
    tally.finish(&text)?;
    if has_values && options.cost != ColumnChoice::None {
        let is_symmetric = ways == Ways::Both;
        let entries = arcs.sorted_ends(|row, column| {
            if is_symmetric && row < column {
                [column, row]
            } else {
                [row, column]
            }
        });
        if let Some(pair) = entries.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(text.error(format!(
                "the entry in row {} and column {} is given twice; scipy would add the two, and a \
                 graph would keep both arcs, so give it once",
                pair[0] >> 32,
                pair[0] as u32
            )));
        }
    }
    arcs.numbered(&text, 1, nodes, 0)
}

/// Reads `ROWS COLUMNS ENTRIES`, which some collections put in the last comment.
fn sizes(
    text: &mut Text<'_>,
    arcs: &mut Collector<'_>,
    ways: Ways,
) -> Result<(u32, StatedCount), ReadError> {
    let numbers = |line: &str| -> Option<Vec<u64>> {
        line.trim_start_matches('%')
            .split_ascii_whitespace()
            .map(short_digits)
            .collect()
    };
    let lines = text
        .preview()?
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let comments = lines
        .clone()
        .take_while(|line| line.starts_with(['%', '#']));
    let mut comment_count = comments.clone().count();
    let is_sizes = |line: &str| matches!(numbers(line).as_deref(), Some([rows, columns, _]) if rows == columns);
    if comments.last().is_some_and(is_sizes)
        && lines
            .clone()
            .nth(comment_count)
            .is_some_and(|next| !is_sizes(next))
    {
        comment_count -= 1;
    } else {
        comment_count = usize::MAX;
    }
    for comments_read in 0.. {
        let Some(line) = text.next_line()? else { break };
        if comments_read < comment_count && line.text().starts_with(['%', '#']) {
            continue;
        }
        let mut fields = line.text().trim_start_matches('%').split_ascii_whitespace();
        let mut size = |what: &str| {
            let field = fields
                .next()
                .ok_or_else(|| line.error(format!("{what} is missing")))?;
            line.unsigned(field, what)
        };
        let (rows, columns) = (size("the number of rows")?, size("the number of columns")?);
        let entries = size("the number of entries")?;
        if rows != columns {
            return Err(line.error(format!(
                "the matrix of a graph is square, but this has {rows} rows and {columns} columns"
            )));
        }
        arcs.expect(&line, rows, entries, ways)?;
        return Ok((rows as u32, StatedCount::new(&line, entries, "entries")));
    }
    Err(text.error("the line `ROWS COLUMNS ENTRIES` is missing"))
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
        return Err(unread(
            layout,
            "`coordinate`: save a dense matrix as a sparse one",
        ));
    }
    let has_values = match field {
        "real" | "double" | "integer" | "unsigned-integer" => true,
        "pattern" => false,
        _ => {
            return Err(unread(
                field,
                "`real`, `integer`, `unsigned-integer` and `pattern`",
            ));
        }
    };
    match symmetry {
        "general" => Ok((has_values, Ways::Usual)),
        "symmetric" => Ok((has_values, Ways::Both)),
        _ => Err(unread(symmetry, "`general` and `symmetric`")),
    }
}
