//! Files that list instances of a puzzle, one a line.

use std::collections::HashMap;

use super::{Puzzle, StateError, notation};
use crate::Query;
use crate::text::{Line, ReadError, Text};

/// The most instances in one file.
pub const MAX_INSTANCES: usize = 10_000_000;

/// A line of an instance list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance<S> {
    /// The id that the line gives, or else its position among the instances, from 0.
    pub id: u64,
    /// From the line's state to the puzzle's goal.
    pub query: Query<S>,
}

/// Reads one state a line, as [`Puzzle::parse_state`] does. Either every line begins with an id,
/// or none does. `#` begins a comment.
///
/// ```
/// use halfway_graphs::pancake::Pancake;
/// use halfway_graphs::puzzle::read_instances;
/// use halfway_graphs::text::Text;
///
/// let puzzle: Pancake = Pancake::new(3)?;
/// let list = read_instances(&puzzle, Text::from_bytes("list", "7: [2, 0, 1]\n9 3 1 2"))?;
/// assert_eq!((list[0].id, list[1].id), (7, 9));
/// assert_eq!(list[0].query, list[1].query);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If a line is no solvable state, an id is missing or repeated, or there is no instance.
pub fn read_instances<P: Puzzle>(
    puzzle: &P,
    mut text: Text<'_>,
) -> Result<Vec<Instance<P::State>>, ReadError> {
    let mut instances = Vec::new();
    let mut ids = Ids::default();
    while let Some(line) = text.next_line()? {
        let content = without_comment(line.text());
        if notation::words(content).next().is_none() {
            continue;
        }
        if instances.len() == MAX_INSTANCES {
            return Err(line.error(format!("a list holds at most {MAX_INSTANCES} instances")));
        }
        let (id, start) = parse_line(puzzle, content).map_err(|cause| line.error(cause))?;
        ids.check(id, &line)?;
        instances.push(Instance {
            id: id.unwrap_or(instances.len() as u64),
            query: puzzle.query(start),
        });
    }
    if instances.is_empty() {
        return Err(text.error("the file lists no instance"));
    }
    Ok(instances)
}

/// What a spreadsheet puts in a broken cell is no comment: the instance would silently be lost.
fn without_comment(line: &str) -> &str {
    const BROKEN: [&str; 7] = ["N/A", "REF!", "VALUE!", "DIV/0!", "NAME?", "NUM!", "NULL!"];
    match line.split_once('#') {
        Some((content, rest)) if !BROKEN.iter().any(|cell| rest.starts_with(cell)) => content,
        _ => line,
    }
}

fn parse_line<P: Puzzle>(puzzle: &P, line: &str) -> Result<(Option<u64>, P::State), StateError> {
    let (id, state) = match line.split_once(':') {
        Some((id, state)) => (id.trim().trim_start_matches('"'), state),
        None => match puzzle.parse_state(line) {
            Err(error) if has_one_number_too_many(&error) => notation::split_first_word(line),
            whole => return Ok((None, whole?)),
        },
    };
    Ok((Some(notation::number(id)?), puzzle.parse_state(state)?))
}

fn has_one_number_too_many(error: &StateError) -> bool {
    match *error {
        StateError::WrongCount { expected, found } => found == expected + 1,
        StateError::MissingPeg(_) => true,
        _ => false,
    }
}

/// The ids so far. A lone line with a number more or less than the others is a slip, or is meant
/// for a puzzle of another size, so it is refused.
#[derive(Default)]
struct Ids {
    /// The first instance's line, and whether it has an id.
    first: Option<(u64, bool)>,
    lines: HashMap<u64, u64>,
}

impl Ids {
    fn check(&mut self, id: Option<u64>, line: &Line<'_>) -> Result<(), ReadError> {
        let (first, expected) = *self.first.get_or_insert((line.number(), id.is_some()));
        let cause = match id {
            None if expected => format!("line {first} begins with an id, but this one does not"),
            Some(_) if !expected => {
                format!("this line has an id or a number too many: line {first} has no id")
            }
            None => return Ok(()),
            Some(id) => match self.lines.insert(id, line.number()) {
                Some(earlier) => format!("the id {id} is already used on line {earlier}"),
                None => return Ok(()),
            },
        };
        Err(line.error(cause))
    }
}
