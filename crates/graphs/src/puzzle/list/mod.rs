//! Files that list instances of a puzzle.

mod arrangement;
mod blocks;
mod columns;
mod entry;
mod grammar;

use std::collections::HashMap;

use halfway_text::{Line, Noted, ReadError, Table, Text, quoted};

use super::{Puzzle, notation, read_start};
use crate::{Cost, Query};
use arrangement::Arrangement;
use entry::{Add, Entry, list_row};
use grammar::{Grammar, split_id};

/// The most instances in one file.
const MAX_INSTANCES: usize = 10_000_000;

/// An entry of an instance list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Instance<S> {
    /// The id that the entry gives, or else its position among the instances, from 0.
    pub id: u64,
    /// From the entry's state to its goal, which is the puzzle's unless the file states another.
    pub query: Query<S>,
    /// The least number of moves, if the file states it.
    pub length: Option<Cost>,
    /// Whether the goal is stated in the file.
    pub has_own_goal: bool,
}

/// Reads states as [`Puzzle::parse_state`] does, each on one line or over several. There may be a
/// title, a header, and columns beside the state, such as an id, a goal and the optimal length.
/// `#` begins a comment.
///
/// ```
/// use halfway_graphs::pancake::Pancake;
/// use halfway_graphs::puzzle::read_list;
/// use halfway_graphs::text::Text;
///
/// let puzzle: Pancake = Pancake::new(3)?;
/// let list = read_list(&puzzle, Text::from_bytes("list", "7: [2, 0, 1]\n9 3 1 2"))?.value;
/// assert_eq!((list[0].id, list[1].id), (7, 9));
/// assert_eq!(list[0].query, list[1].query);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If an entry is no solvable state, an id is missing or repeated, or there is no instance.
pub fn read_list<P: Puzzle>(
    puzzle: &P,
    text: Text<'_>,
) -> Result<Noted<Vec<Instance<P::State>>>, ReadError> {
    let file = text.file().to_owned();
    let (mut instances, mut ids) = (Vec::new(), Ids::default());
    let mut add = |entry: Entry<'_>| {
        let instance = instance(puzzle, &entry, &mut ids, instances.len());
        instances.push(instance.map_err(|cause| ReadError::new(&file, Some(entry.line), cause))?);
        Ok(())
    };
    let parse = |text: &str| puzzle.parse_state(text).map(drop);
    let grammar = Grammar::new(&puzzle.display(puzzle.goal()), &parse);
    let note = entries(text, &grammar, &mut add)?;
    Ok(Noted::new(instances, &file, note))
}

fn instance<P: Puzzle>(
    puzzle: &P,
    entry: &Entry<'_>,
    ids: &mut Ids,
    position: usize,
) -> Result<Instance<P::State>, String> {
    if position == MAX_INSTANCES {
        return Err(format!("a list holds at most {MAX_INSTANCES} instances"));
    }
    let own = entry.goal.as_ref().map(|goal| puzzle.with_goal(goal));
    let own = own
        .transpose()
        .map_err(|fault| format!("the goal: {fault}"))?;
    let query = match &own {
        Some(own) => own.query(own.parse_state(&entry.start).map_err(|e| e.to_string())?),
        None => puzzle.query(read_start(puzzle, &entry.start)?),
    };
    let id = entry.id.map(notation::number).transpose();
    let id = id.map_err(|fault| format!("the id: {fault}"))?;
    ids.check(id, entry.line)?;
    Ok(Instance {
        id: id.unwrap_or(position as u64),
        query,
        length: entry.length.map_or(Ok(None), length)?,
        has_own_goal: own.is_some(),
    })
}

fn length(cell: &str) -> Result<Option<Cost>, String> {
    let unknown = ["", "-", "?", "-1", "na", "n/a", "nan", "none", "null"];
    if unknown.iter().any(|word| cell.eq_ignore_ascii_case(word)) {
        return Ok(None);
    }
    let refusal = |_| format!("the length must be a whole number, but is {}", quoted(cell));
    notation::number(cell).map(Some).map_err(refusal)
}

/// Hands each entry to `add`, and gives a note on the file.
fn entries(
    text: Text<'_>,
    grammar: &Grammar<'_>,
    add: &mut Add<'_>,
) -> Result<Option<String>, ReadError> {
    let (mut table, layout) = Table::open(text, grammar)?;
    // A state's own count of numbers says more about a faulty row than the table's width does.
    table.set_width(usize::MAX);
    let found = arrangement::find(&layout, grammar);
    let (mut blocks, mut count) = (blocks::Blocks::new(grammar.numbers()), 0);
    let add = &mut |entry: Entry<'_>| {
        count += 1;
        add(entry)
    };
    let mut is_at_sizes = found.sizes.is_some();
    while let Some((line, cells)) = table.next_row()? {
        let Some(row) = list_row(line.text(), cells.iter()) else {
            continue;
        };
        match &found.arrangement {
            _ if std::mem::take(&mut is_at_sizes) => {}
            Arrangement::Lines => add(plain(&line, row.content, grammar))?,
            Arrangement::Columns(columns) => add(columns.entry(&line, &row, grammar)?)?,
            Arrangement::Blocks => blocks.take(&line, row.content, add)?,
        }
    }
    blocks.finish(table.text(), add)?;
    match found.sizes.and_then(|sizes| sizes.instances) {
        _ if count == 0 => Err(table.text().error("the file lists no instance")),
        Some(stated) if stated != count => Err(layout.error(format!(
            "this line states {stated} instances, but the file has {count}"
        ))),
        _ => Ok(found.note),
    }
}

/// A line that holds a state, and before it perhaps an id.
fn plain<'a>(line: &Line<'_>, content: &'a str, grammar: &Grammar<'_>) -> Entry<'a> {
    let (id, start) = split_id(content, grammar);
    Entry {
        line: line.number(),
        id,
        start: start.into(),
        ..Entry::default()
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
    fn check(&mut self, id: Option<u64>, line: u64) -> Result<(), String> {
        let (first, expected) = *self.first.get_or_insert((line, id.is_some()));
        Err(match id {
            None if expected => format!("line {first} begins with an id, but this one does not"),
            Some(_) if !expected => {
                format!("this line has an id or a number too many: line {first} has no id")
            }
            None => return Ok(()),
            Some(id) => match self.lines.insert(id, line) {
                Some(earlier) => format!("the id {id} is already used on line {earlier}"),
                None => return Ok(()),
            },
        })
    }
}
