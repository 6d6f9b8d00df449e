//! `.scen` files.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::StatedLength;
use super::row::{self, Form, Row};
use crate::Query;
use crate::grid::map::SWAPPED;
use crate::grid::{Cell, Map};
use crate::text::{ReadError, Text, quoted};

/// The most rows in a scenario.
pub const MAX_PROBLEMS: usize = 1 << 22;

/// A file that opens with so many malformed rows is no scenario.
const MAX_MALFORMED_AT_FIRST: usize = 20;

/// A scenario file: queries on one map, not yet checked against it.
#[derive(Clone, Debug)]
pub struct Scenario {
    file: PathBuf,
    map_name: String,
    /// The first line that names the map.
    map_line: u64,
    rows: Vec<Result<Row, ReadError>>,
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

impl Scenario {
    /// Reads an optional `version 1`, then rows of
    /// `BUCKET MAP WIDTH HEIGHT START_X START_Y GOAL_X GOAL_Y LENGTH`. Old files have no version,
    /// and no `WIDTH` and `HEIGHT`.
    ///
    /// # Errors
    /// If a row is malformed, rows name different maps, or there are none or too many.
    pub fn read(text: Text<'_>) -> Result<Self, ReadError> {
        let scenario = Self::read_with_faults(text)?;
        let fault = scenario.rows.iter().find_map(|row| row.as_ref().err());
        fault.cloned().map_or(Ok(scenario), Err)
    }

    /// As [`read`](Self::read), but leaves faulty rows to [`each_problem`](Self::each_problem).
    ///
    /// # Errors
    /// If there is no sound row among the first, or there are too many rows.
    pub fn read_with_faults(mut text: Text<'_>) -> Result<Self, ReadError> {
        let (mut form, mut map, mut rows) = (None, None::<(String, u64)>, Vec::new());
        while let Some(line) = text.next_line()? {
            if line.text().starts_with('#') {
                continue;
            }
            if rows.is_empty()
                && let Some(stated) = row::version(&line)?
            {
                form = Some(stated);
                continue;
            }
            if rows.len() == MAX_PROBLEMS {
                let cause = format!("there are more rows than the limit of {MAX_PROBLEMS}");
                return Err(line.error(cause));
            } else if rows.len() == MAX_MALFORMED_AT_FIRST && map.is_none() {
                break;
            }
            let row = Row::read(&line, *form.get_or_insert_with(|| Form::of(&line)));
            rows.push(row.and_then(|(name, row)| {
                let (first, _) = map.get_or_insert_with(|| (name.into(), row.line));
                if file_name(name) == file_name(first) {
                    return Ok(row);
                }
                Err(line.error(format!(
                    "this row is for the map {}, but the first is for {}; split the scenario by map",
                    quoted(name),
                    quoted(first)
                )))
            }));
        }
        let Some((map_name, map_line)) = map else {
            let fault = rows.into_iter().find_map(Result::err);
            return Err(fault.unwrap_or_else(|| text.error("the scenario has no rows")));
        };
        Ok(Self {
            file: text.file().into(),
            map_name,
            map_line,
            rows,
        })
    }

    /// The path of the map, as the file states it.
    pub fn map_name(&self) -> &str {
        &self.map_name
    }

    /// Finds the map: under its stated path from the scenario's folder, beside the scenario, under
    /// its stated path from one of the three folders above, or in a folder that is named like the
    /// scenario's, as `dao-map` is like `dao-scen`, or `maps/dao` like `scenarios/dao`.
    ///
    /// # Errors
    /// If it is in none of those places.
    pub fn find_map(&self) -> Result<PathBuf, ReadError> {
        let folder = self.file.parent().unwrap_or(Path::new(""));
        let stated = self.map_name.replace('\\', "/");
        let above = ["..", "../..", "../../.."].map(|up| folder.join(up).join(&stated));
        let alike = folders_like(folder).map(|alike| alike.join(file_name(&stated)));
        let places = self.places_in(folder).into_iter().chain(above).chain(alike);
        self.first_file(places, "is neither beside the scenario nor under that path")
    }

    /// Finds the map in `folder`: under its stated path, or else by its name alone.
    ///
    /// # Errors
    /// If it is not there.
    pub fn find_map_in(&self, folder: &Path) -> Result<PathBuf, ReadError> {
        let fault = format!("is not in the folder {}", folder.display());
        self.first_file(self.places_in(folder).into_iter(), &fault)
    }

    fn places_in(&self, folder: &Path) -> [PathBuf; 2] {
        let stated = self.map_name.replace('\\', "/");
        [folder.join(&stated), folder.join(file_name(&stated))]
    }

    fn first_file(
        &self,
        places: impl Iterator<Item = PathBuf>,
        fault: &str,
    ) -> Result<PathBuf, ReadError> {
        let packed = |path: &Path| {
            let mut name = path.as_os_str().to_owned();
            name.push(".gz");
            PathBuf::from(name)
        };
        let mut places = places.flat_map(|path| [path.clone(), packed(&path)]);
        places.find(|path| path.is_file()).ok_or_else(|| {
            let cause = format!("the map {} {fault}", quoted(&self.map_name));
            ReadError::new(&self.file, Some(self.map_line), cause)
        })
    }

    /// The rows in the file's order, as queries on `map`.
    ///
    /// # Errors
    /// If a row states another size than the map has, or has an end outside it or on a blocked cell.
    pub fn problems(&self, map: &Map) -> Result<Vec<Problem>, ReadError> {
        self.each_problem(map).collect()
    }

    /// Each row as a query on `map`, or what is wrong with it.
    pub fn each_problem(&self, map: &Map) -> impl Iterator<Item = Result<Problem, ReadError>> {
        let is_swapped = self.rows.iter().flatten().all(|row| row.fits_swapped(map));
        let hint = if is_swapped { SWAPPED } else { "" };
        self.rows.iter().map(move |row| {
            let row = row.as_ref().map_err(ReadError::clone)?;
            let refusal = |cause| ReadError::new(&self.file, Some(row.line), cause + hint);
            Ok(Problem {
                query: row.query(map).map_err(refusal)?,
                length: row.length,
                line: row.line,
            })
        })
    }

    /// Whether no row states the size that `map` has, so that it is surely the wrong one.
    pub fn is_for_another_map(&self, map: &Map) -> bool {
        (self.rows.iter().flatten()).all(|row| row.misfit(map).is_some())
    }
}

/// Writes queries on `map`, whose file is `map_name`, in the format of [`Scenario::read`]. Each has
/// its optimal length, or 0 if that is not known.
///
/// # Errors
/// If writing fails.
pub fn write_scenario(
    map_name: &str,
    map: &Map,
    rows: &[(Query<Cell>, f64)],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(out, "version 1")?;
    for (Query { start, goal }, length) in rows {
        write!(out, "{}\t{map_name}", (length / 4.0) as u64)?;
        for number in [
            map.width(),
            map.height(),
            start.x(),
            start.y(),
            goal.x(),
            goal.y(),
        ] {
            write!(out, "\t{number}")?;
        }
        writeln!(out, "\t{length:.8}")?;
    }
    out.flush()
}

/// `folder` with `map` for `scen` in its own name, and the same in its parent's.
fn folders_like(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let folder = std::path::absolute(folder.join(".")).unwrap_or_default();
    let renamed = |folder: &Path| {
        let name = folder
            .file_name()?
            .to_str()
            .filter(|name| name.contains("scen"))?;
        Some(folder.with_file_name(name.replace("scenario", "map").replace("scen", "map")))
    };
    let by_parent = folder.parent().and_then(renamed).zip(folder.file_name());
    let by_parent = by_parent.map(|(parent, name)| parent.join(name));
    renamed(&folder).into_iter().chain(by_parent)
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
