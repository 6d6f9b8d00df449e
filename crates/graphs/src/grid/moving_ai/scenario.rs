//! `.scen` files.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::grid::{Cell, Map, Moves};
use crate::text::{Line, ReadError, Text, quoted};
use crate::{Cost, Query};

/// The most rows in a scenario.
pub const MAX_PROBLEMS: usize = 1 << 22;

/// A scenario file: queries on one map, not yet checked against it.
#[derive(Clone, Debug)]
pub struct Scenario {
    file: PathBuf,
    map_name: String,
    /// Never empty.
    rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug)]
struct Row {
    line: u64,
    map_size: [u64; 2],
    start: [i64; 2],
    goal: [i64; 2],
    length: StatedLength,
}

/// A row of a scenario.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// Its two cells, which are passable.
    pub query: Query<Cell>,
    /// The optimal length that it states.
    pub length: StatedLength,
    /// Its line in the file.
    pub line: u64,
}

/// An optimal length as a scenario prints it: for eight moves, with diagonals of √2, and rounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StatedLength {
    value: f64,
    tolerance: f64,
}

impl StatedLength {
    /// The length.
    pub fn value(self) -> f64 {
        self.value
    }

    /// Whether a search that found this optimal `cost`, or no path, agrees as far as the printed
    /// digits go. It is `None` if there is nothing to compare: the moves are not the format's own,
    /// or the length is 0, which scenarios also give to rows without a path or a known length.
    pub fn agrees_with(self, moves: Moves, cost: Option<Cost>) -> Option<bool> {
        let costs = self.costs(moves)?;
        Some(cost.is_some_and(|cost| costs.contains(&cost)))
    }

    /// The optimal costs that [`agrees_with`](Self::agrees_with) accepts, if it can compare.
    pub fn costs(self, moves: Moves) -> Option<RangeInclusive<Cost>> {
        let cost = |length: f64| length * moves.straight_cost() as f64;
        let least = cost(self.value - self.tolerance).ceil() as Cost;
        let most = cost(self.value + self.tolerance) as Cost;
        (moves == Moves::default() && self.value > 0.0).then_some(least..=most)
    }

    fn parse(line: &Line<'_>, field: &str) -> Result<Self, ReadError> {
        let number = field.replace(',', ".");
        let value = number
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite() && *value >= 0.0);
        let Some(value) = value else {
            let cause = format!(
                "the length must be a number from 0 up, but is {}",
                quoted(field)
            );
            return Err(line.error(cause));
        };
        // Trailing zeros are dropped, so `12` is taken to mean 12.00.
        let decimals = number
            .split_once('.')
            .map_or(2, |(_, decimals)| decimals.len().min(9));
        // Lengths were summed in single precision by some programs.
        let tolerance = 0.5 / f64::from(10_u32.pow(decimals as u32)) + 1e-5 * value;
        Ok(Self { value, tolerance })
    }
}

impl fmt::Display for StatedLength {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(out)
    }
}

impl Scenario {
    /// Reads an optional `version 1`, then rows of
    /// `BUCKET MAP WIDTH HEIGHT START_X START_Y GOAL_X GOAL_Y LENGTH`.
    ///
    /// # Errors
    /// If a row is malformed, rows name different maps, or there are none or too many.
    pub fn read(mut text: Text<'_>) -> Result<Self, ReadError> {
        let mut map_name = String::new();
        let mut rows = Vec::new();
        while let Some(line) = text.next_line()? {
            if line.text().starts_with('#') || rows.is_empty() && is_version(&line)? {
                continue;
            }
            let (name, row) = read_row(&line)?;
            if rows.is_empty() {
                map_name = name.into();
            } else if file_name(name) != file_name(&map_name) {
                return Err(line.error(format!(
                    "this row is for the map {}, but the first is for {}; split the scenario by map",
                    quoted(name),
                    quoted(&map_name)
                )));
            } else if rows.len() == MAX_PROBLEMS {
                return Err(line.error(format!(
                    "there are more rows than the limit of {MAX_PROBLEMS}"
                )));
            }
            rows.push(row);
        }
        if rows.is_empty() {
            return Err(text.error("the scenario has no rows"));
        }
        Ok(Self {
            file: text.file().into(),
            map_name,
            rows,
        })
    }

    /// The path of the map, as the file states it.
    pub fn map_name(&self) -> &str {
        &self.map_name
    }

    /// Finds the map: under its stated path from the scenario's folder, beside the scenario, or
    /// under its stated path from one of the three folders above.
    ///
    /// # Errors
    /// If it is in none of those places.
    pub fn find_map(&self) -> Result<PathBuf, ReadError> {
        let folder = self.file.parent().unwrap_or(Path::new(""));
        let stated = self.map_name.replace('\\', "/");
        let near = [folder.join(&stated), folder.join(file_name(&stated))];
        let above = ["..", "../..", "../../.."].map(|up| folder.join(up).join(&stated));
        let packed = |path: &Path| {
            let mut name = path.as_os_str().to_owned();
            name.push(".gz");
            PathBuf::from(name)
        };
        let mut places = near
            .into_iter()
            .chain(above)
            .flat_map(|path| [path.clone(), packed(&path)]);
        places.find(|path| path.is_file()).ok_or_else(|| {
            let name = quoted(&self.map_name);
            let cause =
                format!("the map {name} is neither beside the scenario nor under that path");
            ReadError::new(&self.file, Some(self.rows[0].line), cause)
        })
    }

    /// The rows in the file's order, as queries on `map`.
    ///
    /// # Errors
    /// If a row states another size than the map has, or has an end outside it or on a blocked cell.
    pub fn problems(&self, map: &Map) -> Result<Vec<Problem>, ReadError> {
        let problem = |row: &Row| {
            let query = row
                .query(map)
                .map_err(|cause| ReadError::new(&self.file, Some(row.line), cause))?;
            Ok(Problem {
                query,
                length: row.length,
                line: row.line,
            })
        };
        self.rows.iter().map(problem).collect()
    }
}

impl Row {
    fn query(&self, map: &Map) -> Result<Query<Cell>, String> {
        let end = |what, [x, y]: [i64; 2]| {
            map.end_point(x, y)
                .map_err(|fault| format!("{what} {fault}"))
        };
        let [width, height] = self.map_size;
        let size = [map.width(), map.height()].map(u64::from);
        if size != self.map_size {
            let hint = if size == [height, width] {
                "; are x and y swapped?"
            } else {
                ""
            };
            return Err(format!(
                "the row is for a map {width} wide and {height} high, but the map is {} wide and {} high{hint}",
                size[0], size[1]
            ));
        }
        Ok(Query {
            start: end("the start", self.start)?,
            goal: end("the goal", self.goal)?,
        })
    }
}

fn is_version(line: &Line<'_>) -> Result<bool, ReadError> {
    let mut fields = line.fields();
    if !fields.word("a row")?.eq_ignore_ascii_case("version") {
        return Ok(false);
    }
    match fields.word("the version")? {
        "1" | "1.0" | "1,0" => fields.end().map(|()| true),
        other => Err(line.error(format!(
            "expected version 1 or 1.0, found {}",
            quoted(other)
        ))),
    }
}

/// The map's name may hold spaces, so the numbers are counted from the end.
fn read_row<'a>(line: &Line<'a>) -> Result<(&'a str, Row), ReadError> {
    let malformed = || {
        line.error(format!(
            "expected the 9 fields `BUCKET MAP WIDTH HEIGHT START_X START_Y GOAL_X GOAL_Y LENGTH`, found {}",
            line.fields().count()
        ))
    };
    let (bucket, mut rest) = line.text().split_once([' ', '\t']).ok_or_else(malformed)?;
    let mut numbers = [""; 7];
    for number in numbers.iter_mut().rev() {
        (rest, *number) = rest
            .trim_ascii()
            .rsplit_once([' ', '\t'])
            .ok_or_else(malformed)?;
    }
    let name = rest.trim_ascii().trim_matches('"');
    if name.contains('\t') {
        return Err(malformed());
    }
    line.unsigned(bucket, "the bucket")?;
    let [width, height, start_x, start_y, goal_x, goal_y, length] = numbers;
    let row = Row {
        line: line.number(),
        map_size: [
            line.unsigned(width, "the width")?,
            line.unsigned(height, "the height")?,
        ],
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

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
