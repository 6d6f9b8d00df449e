//! A row of a scenario.

use halfway_text::{Line, ReadError, is_number, quoted};

use super::StatedLength;
use crate::Query;
use crate::grid::{Cell, Map};

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) line: u64,
    pub(super) bucket: u64,
    /// The old rows do not state it.
    map_size: Option<[u64; 2]>,
    start: [i64; 2],
    goal: [i64; 2],
    pub(super) length: StatedLength,
}

/// Which fields a file's rows have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Version 1.
    WithSize,
    /// Without the map's width and height.
    Old,
}

impl Form {
    /// That of a file without a version, by its first row.
    pub(super) fn of(line: &Line<'_>) -> Self {
        let from_end = line.text().split_ascii_whitespace().rev();
        match from_end.take_while(|field| is_number(field)).count() {
            5 => Self::Old,
            _ => Self::WithSize,
        }
    }
}

impl Row {
    /// The map's name and the row. The name may hold spaces, so numbers are counted from the end.
    pub(super) fn read<'a>(line: &Line<'a>, form: Form) -> Result<(&'a str, Self), ReadError> {
        let (count, size) = match form {
            Form::WithSize => (7, "WIDTH HEIGHT "),
            Form::Old => (5, ""),
        };
        let malformed = || {
            line.error(format!(
                "expected the {} fields `BUCKET MAP {size}START_X START_Y GOAL_X GOAL_Y LENGTH`, \
                 found {}",
                count + 2,
                line.fields().count()
            ))
        };
        let (bucket, mut rest) = line.text().split_once([' ', '\t']).ok_or_else(malformed)?;
        let mut numbers = [""; 7];
        for number in numbers.iter_mut().rev().take(count) {
            (rest, *number) = rest
                .trim_ascii()
                .rsplit_once([' ', '\t'])
                .ok_or_else(malformed)?;
        }
        let name = rest.trim_ascii().trim_matches('"');
        if name.contains('\t') {
            return Err(malformed());
        }
        let [width, height, start_x, start_y, goal_x, goal_y, length] = numbers;
        let row = Self {
            line: line.number(),
            bucket: line.unsigned(bucket, "the bucket")?,
            map_size: match form {
                Form::Old => None,
                Form::WithSize => Some([
                    line.unsigned(width, "the width")?,
                    line.unsigned(height, "the height")?,
                ]),
            },
            start: [
                line.signed(start_x, "the start's x")?,
                line.signed(start_y, "the start's y")?,
            ],
            goal: [
                line.signed(goal_x, "the goal's x")?,
                line.signed(goal_y, "the goal's y")?,
            ],
            length: StatedLength::parse(line, length)?,
        };
        Ok((name, row))
    }

    /// Says how the size that it states differs from a map's width and height, if it does.
    pub(super) fn misfit(&self, size: [u16; 2]) -> Option<String> {
        let size = size.map(u64::from);
        let [width, height] = self.map_size.filter(|&stated| stated != size)?;
        Some(format!(
            "the row is for a map {width} wide and {height} high, but the map is {} wide and {} high",
            size[0], size[1]
        ))
    }

    pub(super) fn query(&self, map: &Map) -> Result<Query<Cell>, String> {
        let end = |what, [x, y]: [i64; 2]| {
            map.open_cell(x, y)
                .map_err(|fault| format!("{what} {fault}"))
        };
        self.misfit([map.width(), map.height()])
            .map_or(Ok(()), Err)?;
        Ok(Query {
            start: end("the start", self.start)?,
            goal: end("the goal", self.goal)?,
        })
    }

    /// Whether it would be a query on `map` if it gave y before x.
    pub(super) fn fits_swapped(&self, map: &Map) -> bool {
        let size = [map.width(), map.height()].map(u64::from);
        (self.map_size).is_none_or(|[a, b]| size == [a, b] || size == [b, a])
            && [self.start, self.goal]
                .iter()
                .all(|&[y, x]| map.open_cell(x, y).is_ok())
    }
}

/// The form of the rows, if this is the line that gives the version.
pub(super) fn version(line: &Line<'_>) -> Result<Option<Form>, ReadError> {
    let mut fields = line.fields();
    if !fields.word("a row")?.eq_ignore_ascii_case("version") {
        return Ok(None);
    }
    let form = match fields.word("the version")? {
        "1" | "1.0" | "1,0" => Form::WithSize,
        "0" | "0.0" => Form::Old,
        other => {
            let found = quoted(other);
            return Err(line.error(format!("expected version 1 or 1.0, found {found}")));
        }
    };
    fields.end().map(|()| Some(form))
}
