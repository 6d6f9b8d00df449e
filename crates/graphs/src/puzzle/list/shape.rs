//! What the first lines of an instance list say about its shape.

use super::blocks::{is_goal_label, split_label};
use super::columns::{Columns, is_length};
use super::entry::content;
use super::grammar::{Grammar, is_permutation, split_id};
use crate::puzzle::notation;

const SAMPLE_LINES: usize = 200;

/// Longer lines are taken as they are, without a search for columns.
const MAX_SEARCHED_BYTES: usize = 4096;

pub(super) enum Shape {
    /// A state on each line, perhaps after an id.
    Lines,
    Columns(Columns),
    /// A state over several lines.
    Blocks,
}

pub(super) struct Found {
    pub(super) shape: Shape,
    /// Where the instances begin.
    pub(super) first_line: u64,
    pub(super) header: Option<String>,
    pub(super) notes: Vec<String>,
}

pub(super) fn find(start: &str, grammar: &Grammar<'_>) -> Found {
    let numbered = (1_u64..).zip(start.lines());
    let lines = numbered.filter_map(|(number, line)| Some((number, content(line)?)));
    let (numbers, lines): (Vec<_>, Vec<_>) = lines.take(SAMPLE_LINES).unzip();
    // If no line is like a state, the first is refused.
    let title = lines
        .iter()
        .position(|line| !grammar.is_title(line))
        .unwrap_or(0);
    let mut body = &lines[title..];
    if let [first, rest @ ..] = body
        && is_size_line(first, rest, grammar)
    {
        body = rest;
    }
    let mut found = Found {
        shape: Shape::Lines,
        first_line: numbers.get(lines.len() - body.len()).copied().unwrap_or(1),
        header: None,
        notes: Vec::new(),
    };
    if is_blocks(body, grammar) {
        found.shape = Shape::Blocks;
        return found;
    }
    found.header = title.checked_sub(1).map(|last| lines[last].to_owned());
    let header = found
        .header
        .as_deref()
        .or_else(|| commented_header(start, found.first_line));
    if let Some((mut columns, line)) = columns(body, header, grammar) {
        found.notes.extend(columns.learn(header, line, grammar));
        found.shape = Shape::Columns(columns);
    }
    found
}

/// The comment just above the instances, if it names a length as a header would.
fn commented_header(start: &str, first_line: u64) -> Option<&str> {
    let comment = start.lines().nth(first_line.checked_sub(2)? as usize)?;
    let header = comment.trim().strip_prefix('#')?.trim();
    notation::words(header).any(is_length).then_some(header)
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

/// Whether a line gives the size, as `4 4` or `4` does above a 15-puzzle.
fn is_size_line(line: &str, below: &[&str], grammar: &Grammar<'_>) -> bool {
    let sizes: Result<Vec<_>, _> = notation::words(line).map(notation::number).collect();
    let size = grammar.numbers() as u64;
    let is_size = match sizes.as_deref() {
        Ok(&[side]) => side == size || side.saturating_mul(side) == size,
        Ok(&[width, height]) => width.saturating_mul(height) == size,
        _ => return false,
    };
    let opens_state = |lines| first_block(lines, grammar).is_some_and(|b| grammar.is_state(&b));
    let is_above_label = below
        .first()
        .is_some_and(|next| next.starts_with(char::is_alphabetic));
    let all = [&[line], below].concat();
    !opens_state(&all) && (is_above_label || is_size && opens_state(below))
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

/// The columns that explain more lines than a plain reading does, and one such line.
fn columns<'a>(
    lines: &[&'a str],
    header: Option<&str>,
    grammar: &Grammar<'_>,
) -> Option<(Columns, &'a str)> {
    const TRIED_LINES: usize = 3;
    const JUDGED_LINES: usize = 40;
    let short = lines
        .iter()
        .copied()
        .filter(|line| line.len() <= MAX_SEARCHED_BYTES);
    let lines: Vec<_> = short.take(JUDGED_LINES).collect();
    let is_plain = |line: &&&str| {
        let (id, state) = split_id(line, grammar);
        id.is_none_or(|id| notation::number(id).is_ok()) && grammar.is_state(state)
    };
    let plain = lines.iter().filter(is_plain).count();
    let names_length = header.is_some_and(|header| notation::words(header).any(is_length));
    if plain == lines.len() && !names_length {
        return None;
    }
    let is_too_large = |line: &&str| {
        grammar.is_larger_state(line) || grammar.is_larger_state(notation::split_first_word(line).1)
    };
    if lines.iter().all(is_too_large) && !names_length {
        return None;
    }
    let merit = |columns: &Columns| {
        let holds_state = |line: &&&str| {
            columns
                .split(line)
                .is_some_and(|(s, _)| grammar.is_state(s))
        };
        let agrees = header.is_some_and(|header| columns.agrees_with(header));
        (
            lines.iter().filter(holds_state).count(),
            agrees,
            columns.is_one_cell(),
        )
    };
    let candidates = lines.iter().take(TRIED_LINES).flat_map(|&line| {
        let found = Columns::candidates(line, grammar).into_iter();
        found.map(move |columns| (columns, line))
    });
    let best = candidates.min_by_key(|(columns, _)| std::cmp::Reverse(merit(columns)));
    match best {
        Some(best) => {
            let (count, agrees, _) = merit(&best.0);
            let wins_tie = agrees && names_length || best.1 == lines[0] && !is_plain(&&lines[0]);
            (count > plain || count == plain && wins_tie).then_some(best)
        }
        None if plain > 0 || !grammar.has_fixed_count() => None,
        None => Some((Columns::fullest_cell(lines.first()?)?, lines[0])),
    }
}
