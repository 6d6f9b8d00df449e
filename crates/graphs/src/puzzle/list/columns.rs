//! Lists with columns beside the state.

use std::ops::Range;

use halfway_text::{Line, ReadError, is_among, listed, plain_name};

use super::blocks::is_goal_label;
use super::entry::{Entry, ListRow};
use super::grammar::Grammar;
use crate::puzzle::notation;

/// The most columns on either side of the state, besides a goal's.
const MAX_BESIDE: usize = 16;

const ID: &str = "id no nr num number index instance problem";

const LENGTH: &str = "length len cost dist distance moves depth cstar c opt optimal optimum actual \
    flips optimallength optimalcost optimalmoves solutionlength solutioncost";

/// What a row is divided into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Division {
    /// The table's cells. A row that is short of so many has empty ones at its end.
    Cells(usize),
    /// Its words, whatever sets them off, for a row that mixes separators.
    Words,
}

impl Division {
    fn of<'a>(self, row: &ListRow<'a>) -> Vec<&'a str> {
        let Self::Cells(width) = self else {
            return notation::words(row.content).collect();
        };
        let mut cells = row.cells.clone();
        cells.resize(width.max(cells.len()), "");
        cells
    }
}

/// Where the state is in a row, and what the other fields are.
#[derive(Clone)]
pub(super) struct Columns {
    division: Division,
    /// How many fields come before the state, and how many after it.
    before: usize,
    after: usize,
    /// How many fields the row has from which this was learnt.
    width: usize,
    /// These count the fields beside the state.
    id: Option<usize>,
    length: Option<usize>,
    goal: Option<Range<usize>>,
}

fn bare(field: &str) -> &str {
    field.trim_matches([' ', '\t', '"', ':', ',', ';', '(', ')'])
}

impl Columns {
    fn new(division: Division, before: usize, after: usize, width: usize) -> Self {
        Self {
            division,
            before,
            after,
            width,
            id: None,
            length: None,
            goal: None,
        }
    }

    /// Every way in which `row` is a state with other fields beside it.
    pub(super) fn candidates(
        row: &ListRow<'_>,
        cells: Division,
        grammar: &Grammar<'_>,
    ) -> Vec<Self> {
        let mut found = Vec::new();
        for division in [cells, Division::Words] {
            let fields = division.of(row);
            let width = fields.len();
            for before in 0..width.min(MAX_BESIDE) {
                let most_after = (width - before).min(MAX_BESIDE + grammar.numbers() + 1);
                for after in usize::from(before == 0)..most_after {
                    let state = &fields[before..width - after];
                    let is_set_off = state.len() == 1 && matches!(division, Division::Cells(1..));
                    let is_tight = !state[0].is_empty() && !state[state.len() - 1].is_empty();
                    if (is_set_off || grammar.has_fixed_count())
                        && is_tight
                        && grammar.is_state(&state.join(" "))
                    {
                        found.push(Self::new(division, before, after, width));
                    }
                }
            }
        }
        found
    }

    /// The cell that holds the most numbers, if one holds several. It may be a faulty state, or one
    /// of a puzzle of another size.
    pub(super) fn fullest_cell(row: &ListRow<'_>, division: Division) -> Option<Self> {
        let cells = division.of(row);
        let words = |at: &usize| notation::words(cells[*at]).count();
        let before = (0..cells.len()).max_by_key(words)?;
        let columns = Self::new(division, before, cells.len() - before - 1, cells.len());
        (cells.len() > 1 && words(&before) > 3).then_some(columns)
    }

    /// Whether the state is one cell, and so needs no counting to be found.
    pub(super) fn is_one_cell(&self) -> bool {
        self.before + self.after + 1 == self.width
    }

    /// The state, and the fields beside it.
    pub(super) fn split<'a>(&self, row: &ListRow<'a>) -> Option<(String, Vec<&'a str>)> {
        let mut fields = self.division.of(row);
        let end = fields
            .len()
            .checked_sub(self.after)
            .filter(|&end| end > self.before)?;
        let state: Vec<_> = fields.drain(self.before..end).collect();
        Some((state.join(" "), fields))
    }

    /// What the first header that is long enough calls the fields beside the state, counting from
    /// both its ends.
    pub(super) fn names<'a>(&self, headers: &[Vec<&'a str>]) -> Option<Vec<&'a str>> {
        let mut names = headers
            .iter()
            .find(|names| names.len() > self.before + self.after)?
            .clone();
        let state: Vec<_> = names.drain(self.before..names.len() - self.after).collect();
        let is_misnamed = state
            .iter()
            .any(|name| is_goal_label(name) || is_length(name));
        (!is_misnamed || state.len() > 1 && !is_length(state[state.len() - 1])).then_some(names)
    }

    /// Works out what the other fields are, from the header or else from a row. It says which
    /// numbers it leaves out, or takes for lengths without a header's word.
    pub(super) fn learn(
        &mut self,
        headers: &[Vec<&str>],
        row: &ListRow<'_>,
        grammar: &Grammar<'_>,
    ) -> Option<String> {
        let (_, beside) = self.split(row)?;
        let is_number = |at: &usize| notation::number(bare(beside[*at])).is_ok();
        if let Some(names) = self.names(headers) {
            let is_id = |&at: &usize| names[at].is_empty() || is_among(ID, &plain_name(names[at]));
            self.id = (0..names.len()).filter(is_number).find(is_id);
            let goal = names.iter().position(|name| is_goal_label(name));
            let goal_end = names.iter().rposition(|name| is_goal_label(name));
            self.goal = goal.zip(goal_end).map(|(first, last)| first..last + 1);
            let lengths: Vec<_> = (0..names.len())
                .filter(|&at| is_length(names[at]))
                .collect();
            if let [only] = lengths[..] {
                self.length = Some(only);
            }
            return (lengths.len() > 1).then(|| {
                let names = listed(lengths.iter().map(|&at| names[at]));
                format!("no length is checked, since it could be any of {names}")
            });
        }
        self.id = (0..self.before)
            .find(is_number)
            .filter(|_| self.before == 1);
        let goal_fields = [1, grammar.numbers()].map(|count| self.before..self.before + count);
        let is_goal = |fields: &Range<usize>| {
            beside
                .get(fields.clone())
                .is_some_and(|goal| grammar.is_state(&goal.join(" ")))
        };
        self.goal = goal_fields.into_iter().find(is_goal);
        let rest = self.goal.as_ref().map_or(self.before, |goal| goal.end)..beside.len();
        match rest.filter(is_number).collect::<Vec<_>>()[..] {
            [] => None,
            [only] => {
                self.length = Some(only);
                Some("the number after each state is taken for its optimal length".into())
            }
            _ => Some(
                "the numbers after each state are left out; a header can call one `length`".into(),
            ),
        }
    }

    pub(super) fn entry<'a>(
        &self,
        line: &Line<'_>,
        row: &ListRow<'a>,
        grammar: &Grammar<'_>,
    ) -> Result<Entry<'a>, ReadError> {
        let (width, usual) = (self.division.of(row).len(), self.width);
        let split = self
            .split(row)
            .filter(|(start, _)| width == usual || grammar.is_state(start));
        let Some((start, beside)) = split else {
            return Err(line.error(format!(
                "this line has {width} cells, but others have {usual}"
            )));
        };
        let goal = self.goal.clone().map(|goal| beside[goal].join(" "));
        Ok(Entry {
            line: line.number(),
            id: self.id.map(|at| bare(beside[at])),
            start: start.into(),
            goal: goal.filter(|goal| !bare(goal).is_empty()).map(Into::into),
            length: self.length.map(|at| bare(beside[at])),
        })
    }
}

pub(super) fn is_length(name: &str) -> bool {
    is_among(LENGTH, &plain_name(name))
}
