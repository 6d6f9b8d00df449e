//! Formats that are not read, but whose lines could pass for edges: adjacency lists and dense
//! matrices.

use std::collections::HashSet;
use std::path::Path;

use halfway_text::{Layout, ReadError, Row, Separator, is_number, is_quantity};

use super::columns;

/// How many lines are looked at.
const LINES: usize = 200;

/// A path as Python writes a string.
pub(super) fn python_string(file: &Path) -> String {
    let escaped = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        _ if letter.is_control() => format!("\\x{:02x}", u32::from(letter)),
        _ => letter.to_string(),
    };
    let letters: String = file.to_string_lossy().chars().map(escaped).collect();
    format!("\"{letters}\"")
}

/// If a file that begins so lists the neighbours of each node: the function of networkx that reads
/// it, which is empty unless networkx wrote it.
pub(super) fn adjacency_list_reader(start: &str) -> Option<&'static str> {
    let lines = start.lines().map(str::trim).filter(|line| !line.is_empty());
    let lines: Vec<_> = lines.take(LINES).collect();
    // networkx dates its adjacency lists, and not its edge lists.
    let is_dated = |line: &&str| line.trim_start_matches('"').starts_with("# GMT ");
    let plain = lines.iter().filter(|line| !line.starts_with(['#', '%']));
    let rows: Vec<Vec<_>> = plain
        .map(|line| line.split_ascii_whitespace().collect())
        .collect();
    if lines.get(1).is_some_and(is_dated) {
        let has_attributes = lines.iter().any(|line| line.ends_with('}'));
        return Some(if has_attributes {
            "read_multiline_adjlist"
        } else {
            "read_adjlist"
        });
    }
    (is_lgl(&lines, &rows) || has_row_for_each_node(&rows)).then_some("")
}

/// In LGL, a line `# NODE` stands above that node's neighbours, each with an optional cost.
fn is_lgl(lines: &[&str], rows: &[Vec<&str>]) -> bool {
    let nodes: Vec<_> = lines
        .iter()
        .filter_map(|line| line.strip_prefix("# "))
        .collect();
    let has_form = lines.first().is_some_and(|line| line.starts_with("# "))
        && nodes
            .iter()
            .all(|node| !node.contains([' ', '\t', ',', ';']))
        && rows
            .iter()
            .all(|row| row.len() == 2 || row.len() == 1 && !row[0].contains([',', ';', '|']));
    let is_no_edge = |row: &Vec<&str>| match row[..] {
        [name, cost] => {
            is_number(cost) && (!is_number(name) || cost.contains('.') != name.contains('.'))
        }
        _ => true,
    };
    let is_node = |node: &&str| is_number(node) || rows.iter().any(|row| row[0] == *node);
    has_form && !rows.is_empty() && (nodes.iter().any(is_node) || rows.iter().all(is_no_edge))
}

/// Whether each row begins with another node, and goes on with a varying number of nodes, or with
/// pairs such as `2,5`.
fn has_row_for_each_node(rows: &[Vec<&str>]) -> bool {
    // Lines of one number at the top may be counts.
    let counts = rows.iter().take(2).take_while(|row| row.len() == 1).count();
    let rows = &rows[counts..];
    let nodes: HashSet<_> = rows
        .iter()
        .map(|row| row[0].trim_end_matches(':'))
        .collect();
    let rest = || {
        rows.iter()
            .flat_map(|row| &row[1..])
            .filter(|word| !matches!(**word, "->" | ":"))
    };
    let neighbour = |word: &str| {
        word.split([',', ':'])
            .next()
            .unwrap_or_default()
            .trim_start_matches('(')
            .to_owned()
    };
    let is_pair = |word: &&str| {
        word.split_once([',', ':'])
            .is_some_and(|(_, cost)| is_number(cost.trim_end_matches([')', ',', ';'])))
    };
    let known = rest()
        .filter(|word| nodes.contains(&*neighbour(word)))
        .count();
    let is_ragged = rows.iter().any(|row| row.len() != rows[0].len())
        && rows.iter().any(|row| !(2..=3).contains(&row.len()));
    let has_colons = rows.iter().all(|row| row[0].ends_with(':'));
    let has_pairs = rest().all(is_pair) && !nodes.iter().any(|node| node.contains([',', ';']));
    // A table with an index also begins each row with another number, but has a header.
    let is_heading = |row: &Vec<&str>| {
        let is_unknown_word =
            |word: &&str| word.contains(char::is_alphabetic) && !nodes.contains(&*neighbour(word));
        row.len() > 1 && row[1..].iter().all(is_unknown_word)
    };
    let has_header = rows.first().is_some_and(is_heading)
        || rows
            .iter()
            .skip(1)
            .all(|row| row.len() == rows[0].len() + 1);
    nodes.len() == rows.len()
        && known > 0
        && (has_colons || has_pairs || is_ragged && !has_header && 3 * known >= 2 * rest().count())
}

/// Refuses a square of numbers that has the marks of a matrix: zeros on its diagonal, the same
/// names on its rows and columns, or more columns than an edge has.
pub(super) fn refuse_dense_matrix(layout: &Layout, file: &Path) -> Result<(), ReadError> {
    let (mut names, mut rows) = (&layout.header[..], &layout.rows[..]);
    if let ([], [first, rest @ ..]) = (names, rows)
        && !first.cells.iter().any(|cell| is_number(cell))
    {
        (names, rows) = (&first.cells, rest);
    }
    let first = usize::from(layout.has_index || !layout.is_numeric(0));
    let side = layout.width.saturating_sub(first);
    let is_entry = |cell: &str| is_quantity(cell) || matches!(cell, "" | "-" | "NA");
    let has_entries = |row: &Row| row.cells.iter().skip(first).all(|cell| is_entry(cell));
    let is_square = side > 1 && (rows.len() == side || !layout.is_whole && rows.len() < side);
    let has_edge_names = names.iter().any(|name| columns::is_cost(name))
        || columns::names_both_ends(names) && names.iter().any(|name| name.len() > 1);
    if !is_square || has_edge_names || !rows.iter().all(has_entries) {
        return Ok(());
    }
    let is_zero = |cell: &str| {
        !cell
            .split(['e', 'E'])
            .take(1)
            .any(|digits| digits.contains(|digit| matches!(digit, '1'..='9')))
    };
    let has_zero_diagonal = (first..).zip(rows).all(|(at, row)| is_zero(row.cell(at)));
    let is_labelled = first == 1
        && names
            .iter()
            .skip(1)
            .map(String::as_str)
            .eq(layout.cells(0).skip(layout.rows.len() - rows.len()));
    // As a matrix or as edges, `0 1` and `1 0` are the same graph.
    let is_one_edge = side == 2
        && rows.iter().all(|row| {
            matches!(row.cell(first), "0" | "1") && matches!(row.cell(first + 1), "0" | "1")
        });
    if side > 3 || !names.is_empty() && is_labelled || has_zero_diagonal && !is_one_edge {
        let file = python_string(file);
        let (loader, key) = if first == 0 && names.is_empty() {
            ("numpy.loadtxt", "delimiter")
        } else {
            ("pandas.read_csv", "sep")
        };
        let separator = match layout.separator {
            Separator::Mark(mark) => format!(", {key}={:?}", char::from(mark)),
            Separator::Spaces if key == "sep" => ", sep=r'\\s+'".to_owned(),
            Separator::Spaces => String::new(),
        };
        let index = if first == 1 { ", index_col=0" } else { "" };
        return Err(layout.error(format!(
            "this may be a dense matrix, which is not read; give a row for each arc or a sparse \
             Matrix Market file, or if it is a list of edges after all, set format = \"edge-list\"; \
             or in Python: halfway.Graph.from_scipy(scipy.sparse.csr_array({loader}({file}{separator}{index})))"
        )));
    }
    Ok(())
}
