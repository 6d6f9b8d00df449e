//! Lists with columns beside the state.

use std::ops::Range;

use super::blocks::is_goal_label;
use super::entry::Entry;
use super::grammar::Grammar;
use crate::puzzle::notation;
use crate::text::{Line, ReadError, listed, plain_name};

/// What may stand between columns. A space stands for any run of spaces and tabs.
const SEPARATORS: [u8; 5] = *b";|\t ,";

/// The most columns on either side of the state, besides a goal's.
const MAX_BESIDE: usize = 16;

const ID: [&str; 9] = [
    "", "id", "no", "nr", "num", "number", "index", "instance", "problem",
];

const LENGTH: &str = "length len cost dist distance moves depth cstar c opt optimal optimum actual \
    flips optimallength optimalcost optimalmoves solutionlength solutioncost";

/// Where the state is in a line, and what the other cells are.
#[derive(Clone, Debug)]
pub(super) struct Columns {
    separator: u8,
    /// How many cells come before the state, and how many after it.
    before: usize,
    after: usize,
    /// How many cells the line has from which this was learnt.
    width: usize,
    /// These count the cells beside the state.
    id: Option<usize>,
    length: Option<usize>,
    goal: Option<Range<usize>>,
}

/// The cells of a line. Quotes and square brackets hold one together.
fn cells(line: &str, separator: u8) -> Vec<Range<usize>> {
    let (mut cells, mut start, mut depth, mut is_quoted) = (Vec::new(), 0, 0_u32, false);
    for (at, byte) in line.bytes().enumerate() {
        match byte {
            b'"' => is_quoted = !is_quoted,
            b'[' => depth += 1,
            b']' => depth = depth.saturating_sub(1),
            _ if is_quoted || depth > 0 => {}
            _ if byte == separator || separator == b' ' && byte == b'\t' => {
                cells.push(std::mem::replace(&mut start, at + 1)..at);
            }
            _ => {}
        }
    }
    cells.push(start..line.len());
    cells.retain(|cell| separator != b' ' || !cell.is_empty());
    cells
}

fn bare(cell: &str) -> &str {
    cell.trim_matches([' ', '\t', '"', ':', ',', ';', '(', ')'])
}

impl Columns {
    /// Every way in which `line` is a state with other cells beside it.
    pub(super) fn candidates(line: &str, grammar: &Grammar<'_>) -> Vec<Self> {
        let mut found = Vec::new();
        for separator in SEPARATORS {
            let cells = cells(line, separator);
            let width = cells.len();
            for before in 0..width.min(MAX_BESIDE) {
                let most_after = (width - before).min(MAX_BESIDE + grammar.numbers() + 1);
                for after in usize::from(before == 0)..most_after {
                    let span = cells[before].start..cells[width - after - 1].end;
                    let is_set_off = before + after + 1 == width && separator != b' ';
                    if (is_set_off || grammar.has_fixed_count()) && grammar.is_state(&line[span]) {
                        found.push(Self::new(separator, before, after, width));
                    }
                }
            }
        }
        found
    }

    /// The cell that holds the most numbers, if one holds several. It may be a faulty state, or one
    /// of a puzzle of another size.
    pub(super) fn fullest_cell(line: &str) -> Option<Self> {
        let of_separator = |separator| {
            let cells = cells(line, separator);
            let words = |at: &usize| notation::words(&line[cells[*at].clone()]).count();
            let before = (0..cells.len()).max_by_key(words)?;
            let columns = Self::new(separator, before, cells.len() - before - 1, cells.len());
            (cells.len() > 1 && words(&before) > 3).then(|| (words(&before), columns))
        };
        let found = SEPARATORS.into_iter().filter_map(of_separator);
        found
            .min_by_key(|&(words, _)| words)
            .map(|(_, columns)| columns)
    }

    fn new(separator: u8, before: usize, after: usize, width: usize) -> Self {
        Self {
            separator,
            before,
            after,
            width,
            id: None,
            length: None,
            goal: None,
        }
    }

    /// Whether the state is one cell, and so needs no counting to be found.
    pub(super) fn is_one_cell(&self) -> bool {
        self.before + self.after + 1 == self.width
    }

    /// The state, and where the cells beside it are.
    pub(super) fn split<'a>(&self, line: &'a str) -> Option<(&'a str, Vec<Range<usize>>)> {
        let mut cells = cells(line, self.separator);
        if self.is_one_cell() && self.separator != b' ' && cells.len() < self.width {
            cells.resize(self.width, line.len()..line.len());
        }
        let end = cells
            .len()
            .checked_sub(self.after)
            .filter(|&end| end > self.before)?;
        let state = &line[cells[self.before].start..cells[end - 1].end];
        cells.drain(self.before..end);
        Some((state, cells))
    }

    /// What `header` calls the cells beside the state, counting from both its ends.
    fn names<'a>(&self, header: &'a str) -> Option<Vec<&'a str>> {
        let by = |separator| {
            cells(header, separator)
                .into_iter()
                .map(|cell| bare(&header[cell]))
        };
        let far_apart = header
            .split('\t')
            .flat_map(|part| part.split("  "))
            .map(bare);
        let ways: [Vec<_>; 3] = [
            far_apart.filter(|name| !name.is_empty()).collect(),
            by(self.separator).collect(),
            by(b' ').collect(),
        ];
        let mut ways = ways.into_iter().skip(usize::from(self.separator != b' '));
        let mut names = ways.find(|names| names.len() > self.before + self.after)?;
        let state: Vec<_> = names.drain(self.before..names.len() - self.after).collect();
        (!state
            .iter()
            .any(|name| is_goal_label(name) || is_length(name))
            || state.len() > 1 && !is_length(state[state.len() - 1]))
        .then_some(names)
    }

    pub(super) fn agrees_with(&self, header: &str) -> bool {
        self.names(header).is_some()
    }

    /// Works out what the other cells are, from the header or else from a line. It says what it
    /// had to assume.
    pub(super) fn learn(
        &mut self,
        header: Option<&str>,
        line: &str,
        grammar: &Grammar<'_>,
    ) -> Option<String> {
        let (_, beside) = self.split(line)?;
        let is_number = |at: &usize| notation::number(bare(&line[beside[*at].clone()])).is_ok();
        if let Some(names) = header.and_then(|header| self.names(header)) {
            let is_id = |&at: &usize| ID.contains(&plain_name(names[at]).as_str());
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
        let goal_cells = [1, grammar.numbers()].map(|cells| self.before..self.before + cells);
        self.goal = goal_cells.into_iter().find(|cells| {
            cells.end <= beside.len()
                && grammar.is_state(&line[beside[cells.start].start..beside[cells.end - 1].end])
        });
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
        content: &'a str,
        grammar: &Grammar<'_>,
    ) -> Result<Entry<'a>, ReadError> {
        let width = cells(content, self.separator).len();
        let is_miscounted = |start: &str| width != self.width && !grammar.is_state(start);
        let split = self
            .split(content)
            .filter(|(start, _)| !is_miscounted(start));
        let Some((start, beside)) = split else {
            let usual = self.width;
            return Err(line.error(format!(
                "this line has {width} cells, but others have {usual}"
            )));
        };
        let cell = |at: usize| bare(&content[beside[at].clone()]);
        let goal = self.goal.as_ref().map(|goal| {
            let cells = beside[goal.clone()]
                .iter()
                .map(|cell| &content[cell.clone()]);
            cells.collect::<Vec<_>>().join(" ")
        });
        Ok(Entry {
            line: line.number(),
            id: self.id.map(cell),
            start: start.into(),
            goal: goal.filter(|goal| !bare(goal).is_empty()).map(Into::into),
            length: self.length.map(cell),
        })
    }
}

pub(super) fn is_length(name: &str) -> bool {
    let name = plain_name(name);
    LENGTH.split(' ').any(|known| known == name)
}
