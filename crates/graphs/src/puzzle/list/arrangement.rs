//! How the states of an instance list are arranged in its rows.

use halfway_text::{Contents, Layout, Row, Separator, is_among, plain_name};

use super::blocks::{is_goal_label, split_label};
use super::columns::{Columns, Division, is_length};
use super::entry::{ListRow, list_row};
use super::grammar::{Grammar, is_permutation, split_id};
use crate::puzzle::notation;

/// Longer lines are taken as they are, without a search for columns.
const MAX_SEARCHED_BYTES: usize = 4096;

pub(super) enum Arrangement {
    /// A state on each line, perhaps after an id.
    Lines,
    Columns(Columns),
    /// A state over several lines.
    Blocks,
}

pub(super) struct Found {
    pub(super) arrangement: Arrangement,
    pub(super) sizes: Option<Sizes>,
    pub(super) note: Option<String>,
}

/// A first row that gives the puzzle's size, the number of instances, or both.
pub(super) struct Sizes {
    pub(super) instances: Option<u64>,
}

impl Contents for Grammar<'_> {
    fn is_header(&self, cells: &[String]) -> bool {
        let has = |names: &str| cells.iter().any(|cell| is_among(names, &plain_name(cell)));
        // `goal state` and the like are labels between the states.
        let names_state = if cells.iter().any(|cell| is_goal_label(cell)) {
            has("start initial startstate initialstate")
        } else {
            has("board state puzzle stack permutation")
        };
        cells.len() > 1
            && !cells.concat().contains(':')
            && (names_state || cells.iter().any(|cell| is_length(cell)))
    }

    fn is_heading(&self, row: &Row) -> Option<bool> {
        Some(self.is_title(&row.text))
    }
}

pub(super) fn find(layout: &Layout, grammar: &Grammar<'_>) -> Found {
    let rows = layout
        .rows
        .iter()
        .filter_map(|row| list_row(&row.text, row.cells.iter().map(String::as_str)));
    let rows: Vec<_> = rows.collect();
    let lines: Vec<_> = rows.iter().map(|row| row.content).collect();
    let sizes = lines
        .split_first()
        .and_then(|(first, rest)| sizes(first, rest, grammar));
    let first = usize::from(sizes.is_some());
    let (mut arrangement, mut note) = (Arrangement::Lines, None);
    let headers = headers(layout);
    let cells = Division::Cells(if layout.separator == Separator::Spaces {
        0
    } else {
        layout.width
    });
    if is_blocks(&lines[first..], grammar) {
        arrangement = Arrangement::Blocks;
    } else if let Some((mut columns, row)) = columns(&rows[first..], &headers, cells, grammar) {
        note = columns.learn(&headers, row, grammar);
        arrangement = Arrangement::Columns(columns);
    }
    Found {
        arrangement,
        sizes,
        note,
    }
}

/// The ways to read the header, the likeliest first. A state of many cells may have a name of
/// several words, so the line above the rows counts even if it is not as wide as they are.
fn headers(layout: &Layout) -> Vec<Vec<&str>> {
    let own = layout.header.iter().map(String::as_str).collect();
    let line = layout.heading.last().map_or("", String::as_str);
    let comment = line.strip_prefix('#');
    if layout.separator != Separator::Spaces && !layout.header.is_empty()
        || comment.is_some_and(|text| !notation::words(text).any(is_length))
        || layout.has_index
    {
        return vec![own];
    }
    let line = comment.unwrap_or(line);
    let far_apart = line
        .split('\t')
        .flat_map(|part| part.split("  "))
        .map(str::trim);
    vec![
        far_apart.filter(|name| !name.is_empty()).collect(),
        own,
        notation::words(line).collect(),
    ]
}

/// The numbers of the first state, if it runs over several lines.
fn first_block(lines: &[&str], grammar: &Grammar<'_>) -> Option<String> {
    let mut block = String::new();
    for line in lines {
        block.extend([split_label(line).1, " "]);
        match notation::words(&block).count().cmp(&grammar.numbers()) {
            std::cmp::Ordering::Less => {}
            std::cmp::Ordering::Equal => return Some(block),
            std::cmp::Ordering::Greater => break,
        }
    }
    None
}

/// A line such as `4`, `4 4` or `4 4 100` above 15-puzzles.
fn sizes(line: &str, below: &[&str], grammar: &Grammar<'_>) -> Option<Sizes> {
    let numbers: Result<Vec<_>, _> = notation::words(line).map(notation::number).collect();
    let size = grammar.numbers() as u64;
    let is_side = |side: u64| side == size || side.saturating_mul(side) == size;
    let (is_size, instances) = match *numbers.ok()? {
        [side] if is_side(side) => (true, None),
        [width, height] if width.saturating_mul(height) == size => (true, None),
        [count] => (true, Some(count)),
        [side, count] => (is_side(side), is_side(side).then_some(count)),
        [width, height, count] if width.saturating_mul(height) == size => (true, Some(count)),
        _ => return None,
    };
    let opens_state = |lines| first_block(lines, grammar).is_some_and(|b| grammar.is_state(&b));
    let is_above_label = below
        .first()
        .is_some_and(|next| next.starts_with(char::is_alphabetic));
    let all = [&[line], below].concat();
    let has_id = below
        .first()
        .is_some_and(|next| grammar.is_state(split_id(next, grammar).1));
    let is_sizes =
        !opens_state(&all) && (is_above_label || is_size && (has_id || opens_state(below)));
    is_sizes.then_some(Sizes {
        instances: instances.filter(|_| !is_above_label),
    })
}

fn is_blocks(lines: &[&str], grammar: &Grammar<'_>) -> bool {
    let Some(first) = lines.first().filter(|_| grammar.has_fixed_count()) else {
        return false;
    };
    let has_label = |wanted: fn(&str) -> bool| {
        (lines.iter().take(grammar.numbers() + 2))
            .any(|line| split_label(line).0.is_some_and(wanted))
    };
    let (label, numbers) = split_label(first);
    let count = notation::words(numbers).count();
    if count >= grammar.numbers() {
        return count == grammar.numbers() && has_label(is_goal_label);
    }
    // Short lines may also be the states of a smaller puzzle, or lack a number.
    let is_row = count > 0 && grammar.numbers().is_multiple_of(count);
    first_block(lines, grammar).is_some_and(|block| grammar.is_state(&block))
        || label.is_some() && count == 0
        || is_row
            && lines.len() > 1
            && (count == 1
                || !lines[..2]
                    .iter()
                    .all(|line| is_permutation(notation::words(line))))
}

/// The columns that explain more rows than a plain reading does, and one such row.
fn columns<'a>(
    rows: &'a [ListRow<'a>],
    headers: &[Vec<&str>],
    cells: Division,
    grammar: &Grammar<'_>,
) -> Option<(Columns, &'a ListRow<'a>)> {
    const TRIED_ROWS: usize = 3;
    const JUDGED_ROWS: usize = 40;
    let short = rows
        .iter()
        .filter(|row| row.content.len() <= MAX_SEARCHED_BYTES);
    let rows: Vec<_> = short.take(JUDGED_ROWS).collect();
    let is_plain = |row: &ListRow<'_>| {
        let (id, state) = split_id(row.content, grammar);
        id.is_none_or(|id| notation::number(id).is_ok()) && grammar.is_state(state)
    };
    let is_too_large = |row: &&ListRow<'_>| {
        let without_first = notation::split_first_word(row.content).1;
        grammar.is_larger_state(row.content) || grammar.is_larger_state(without_first)
    };
    let plain = rows.iter().filter(|row| is_plain(row)).count();
    let names_length = headers.iter().flatten().any(|name| is_length(name));
    if !names_length && (plain == rows.len() || rows.iter().all(is_too_large)) {
        return None;
    }
    let merit = |columns: &Columns| {
        let holds_state = |row: &&&ListRow<'_>| {
            columns
                .split(row)
                .is_some_and(|(state, _)| grammar.is_state(&state))
        };
        (
            rows.iter().filter(holds_state).count(),
            columns.names(headers).is_some(),
            columns.is_one_cell(),
        )
    };
    let candidates = rows.iter().take(TRIED_ROWS).flat_map(|&row| {
        let found = Columns::candidates(row, cells, grammar).into_iter();
        found.map(move |columns| (columns, row))
    });
    match candidates.min_by_key(|(columns, _)| std::cmp::Reverse(merit(columns))) {
        Some(best) => {
            let (count, agrees, _) = merit(&best.0);
            let wins_tie =
                agrees && names_length || std::ptr::eq(best.1, rows[0]) && !is_plain(rows[0]);
            (count > plain || count == plain && wins_tie).then_some(best)
        }
        None if plain > 0 || !grammar.has_fixed_count() => None,
        None => Some((Columns::fullest_cell(rows.first()?, cells)?, rows[0])),
    }
}
