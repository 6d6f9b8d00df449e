//! Edges that list their own attributes, as those of GraphML and networkx do.

use halfway_text::{Line, ReadError, listed, quoted};

use super::columns::{self, Values};
use super::{Column, ColumnChoice, Reading, Role};

/// The most names among the attributes of a file's edges.
const MAX_ATTRIBUTES: usize = 256;

/// Chooses the attribute that holds the costs, and chooses again whenever an edge brings a new one.
pub(super) struct CostAttribute<'a> {
    choice: &'a ColumnChoice,
    seen: Vec<(String, Values)>,
    chosen: Option<usize>,
}

impl<'a> CostAttribute<'a> {
    pub(super) fn new(choice: &'a ColumnChoice) -> Self {
        Self {
            choice,
            seen: Vec::new(),
            chosen: None,
        }
    }

    /// The cost among an edge's names and values. It is empty if there is none.
    pub(super) fn cost<'b>(
        &mut self,
        line: &Line<'_>,
        values: &[(&str, &'b str)],
    ) -> Result<&'b str, ReadError> {
        let mut is_new = false;
        for &(name, value) in values {
            match self.seen.iter().position(|(known, _)| known == name) {
                Some(at)
                    if self.seen[at].1 >= Values::Numbers
                        || Values::of(value) <= self.seen[at].1 =>
                {
                    continue;
                }
                Some(at) => self.seen[at].1 = Values::of(value),
                None if self.seen.len() == MAX_ATTRIBUTES => {
                    return Err(line.error(format!(
                        "edges have more attributes than the limit of {MAX_ATTRIBUTES}"
                    )));
                }
                None => self.seen.push((name.to_owned(), Values::of(value))),
            }
            is_new = true;
        }
        if is_new {
            self.choose().map_err(|cause| line.error(cause))?;
        }
        let chosen = self.chosen.map(|at| &*self.seen[at].0);
        let found = values.iter().find(|(name, _)| Some(*name) == chosen);
        Ok(found.map_or("", |(_, value)| value))
    }

    fn names(&self) -> Vec<String> {
        self.seen.iter().map(|(name, _)| name.clone()).collect()
    }

    fn choose(&mut self) -> Result<(), String> {
        let candidates: Vec<_> = self
            .seen
            .iter()
            .map(|(name, values)| (&**name, *values))
            .collect();
        let chosen = match self.choice {
            ColumnChoice::Usual => columns::usual_cost(&candidates)?,
            ColumnChoice::Given(column) => columns::find(column, &self.names(), 0).ok(),
            ColumnChoice::None => None,
        };
        match std::mem::replace(&mut self.chosen, chosen).zip(chosen) {
            Some((old, new)) if old != new => Err(format!(
                "the cost could be {}, which only some edges have, or {}; choose with columns.cost",
                quoted(candidates[new].0),
                quoted(candidates[old].0)
            )),
            _ => Ok(()),
        }
    }

    /// Enters the choice in `reading`, and refuses a given attribute that no edge has.
    pub(super) fn finish(&self, reading: &mut Reading) -> Result<(), String> {
        if self.chosen.is_none() && self.choice.given().is_some() {
            let names = listed(self.names());
            return Err(format!(
                "columns.cost must name an attribute of the edges, which have {names}"
            ));
        }
        for (at, name) in self.names().into_iter().enumerate() {
            if Some(at) == self.chosen {
                reading.columns.push((Role::Cost, Column::Named(name)));
            } else {
                reading.ignored.push(Column::Named(name));
            }
        }
        Ok(())
    }
}

/// The names and values in what networkx writes after an edge: `{'weight': 3.5, 'name': 'High St'}`.
pub(super) fn parse<'a>(
    line: &Line<'_>,
    cell: &'a str,
) -> Result<Vec<(&'a str, &'a str)>, ReadError> {
    let pairs = if cell.is_empty() {
        Some(Vec::new())
    } else {
        dictionary(cell)
    };
    pairs.ok_or_else(|| line.error("expected attributes after the two nodes, as in {'weight': 3}"))
}

fn dictionary(cell: &str) -> Option<Vec<(&str, &str)>> {
    let inside = cell.strip_prefix('{')?.strip_suffix('}')?;
    let (mut pairs, mut start, mut depth) = (Vec::new(), 0, 0_u32);
    let (mut quote, mut is_escaped, mut colon) = (None, false, None);
    for (at, byte) in inside.bytes().chain([b',']).enumerate() {
        match (quote, byte) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), b'\\') => is_escaped = true,
            (Some(open), _) if open == byte => quote = None,
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.checked_sub(1)?,
            (None, b':') if depth == 0 => colon = colon.or(Some(at)),
            (None, b',') if depth == 0 => {
                if !inside[start..at].trim().is_empty() {
                    let colon = colon.take()?;
                    pairs.push((bare(&inside[start..colon]), bare(&inside[colon + 1..at])));
                }
                start = at + 1;
            }
            _ => {}
        }
    }
    (start > inside.len()).then_some(pairs)
}

/// Without quotes, or the type that NumPy puts round a number: `np.float64(3.5)`.
fn bare(value: &str) -> &str {
    let value = value.trim();
    let wrapped = value
        .strip_prefix("np.")
        .and_then(|call| call.strip_suffix(')'));
    let number = wrapped.and_then(|call| Some(call.split_once('(')?.1));
    number.unwrap_or(value).trim_matches(['\'', '"'])
}
