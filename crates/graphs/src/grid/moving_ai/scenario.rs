//! `.scen` files.

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use halfway_text::{ReadError, Text, quoted};

use super::StatedLength;
use super::map_file::read_header;
use super::row::{self, Form, Row};
use crate::Query;
use crate::grid::map::SWAPPED;
use crate::grid::{Cell, Map};

/// The most rows in a scenario.
pub const MAX_PROBLEMS: usize = 1 << 22;

/// A file that opens with so many malformed rows is no scenario.
const MAX_MALFORMED_AT_FIRST: usize = 20;

/// The rows of a scenario file that are for one map, not yet checked against it.
#[derive(Clone, Debug)]
pub struct Scenario {
    file: PathBuf,
    map_name: String,
    /// The first line that names the map.
    map_line: u64,
    /// Each with its place among all the file's rows, from 0.
    rows: Vec<(usize, Result<Row, ReadError>)>,
}

/// A row of a scenario.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Problem {
    /// Its two cells, which are passable.
    pub query: Query<Cell>,
    /// The optimal length that it states.
    pub length: StatedLength,
    /// The group of rows with similar lengths that it is in.
    pub bucket: u64,
    /// Its line in the file.
    pub line: u64,
}

impl Scenario {
    /// Reads an optional `version 1`, then rows of
    /// `BUCKET MAP WIDTH HEIGHT START_X START_Y GOAL_X GOAL_Y LENGTH`, and gives a scenario for each
    /// map that they name. Old files have no version, and no `WIDTH` and `HEIGHT`. A malformed row
    /// goes with the one above it, and is refused by [`problems`](Self::problems).
    ///
    /// # Errors
    /// If there is no sound row among the first, or there are too many rows.
    pub fn read(mut text: Text<'_>) -> Result<Vec<Self>, ReadError> {
        let (mut form, mut scenarios, mut of_name) = (None, Vec::<Self>::new(), HashMap::new());
        let (mut count, mut current, mut unassigned) = (0, None, Vec::new());
        let file = text.file().to_owned();
        while let Some(line) = text.next_line()? {
            if line.text().starts_with('#') {
                continue;
            }
            // Files that were joined repeat their version.
            if let Some(stated) = row::version(&line)? {
                form = Some(stated);
                continue;
            }
            if count == MAX_PROBLEMS {
                let cause = format!("there are more rows than the limit of {MAX_PROBLEMS}");
                return Err(line.error(cause));
            } else if count == MAX_MALFORMED_AT_FIRST && current.is_none() {
                break;
            }
            let row = Row::read(&line, *form.get_or_insert_with(|| Form::of(&line)));
            if let Ok((name, _)) = row {
                let name = name.replace('\\', "/");
                current = Some(*of_name.entry(name).or_insert_with_key(|name| {
                    let (file, map_name, rows) =
                        (file.clone(), name.clone(), std::mem::take(&mut unassigned));
                    scenarios.push(Self {
                        file,
                        map_name,
                        map_line: line.number(),
                        rows,
                    });
                    scenarios.len() - 1
                }));
            }
            let rows = current.map_or(&mut unassigned, |at| &mut scenarios[at].rows);
            rows.push((count, row.map(|(_, row)| row)));
            count += 1;
        }
        if scenarios.is_empty() {
            let fault = unassigned.into_iter().find_map(|(_, row)| row.err());
            return Err(fault.unwrap_or_else(|| text.error("the scenario has no rows")));
        }
        Ok(scenarios)
    }

    /// The path of the map, as the file states it.
    pub fn map_name(&self) -> &str {
        &self.map_name
    }

    /// Whether its map has the same file name as that of `other`.
    pub fn has_map_of(&self, other: &Self) -> bool {
        file_name(&self.map_name) == file_name(&other.map_name)
    }

    /// Finds the map: under its stated path from the scenario's folder, beside the scenario, under
    /// its stated path from one of the three folders above, or in a folder that is named like the
    /// scenario's, as `dao-map` is like `dao-scen`, or `maps/dao` like `scenarios/dao`. It takes
    /// the first that has the stated size, or else the first.
    ///
    /// # Errors
    /// If it is in none of those places.
    pub fn find_map(&self) -> Result<PathBuf, ReadError> {
        let folder = self.file.parent().unwrap_or(Path::new(""));
        let above = ["..", "../..", "../../.."].map(|up| folder.join(up).join(&self.map_name));
        let alike = folders_like(folder)
            .into_iter()
            .map(|alike| alike.join(file_name(&self.map_name)));
        let places = self.places_in(folder).into_iter().chain(above).chain(alike);
        self.best_file(places, "is neither beside the scenario nor under that path")
    }

    /// Finds the map in `folder`: under its stated path, or else by its name alone.
    ///
    /// # Errors
    /// If it is not there.
    pub fn find_map_in(&self, folder: &Path) -> Result<PathBuf, ReadError> {
        let fault = format!("is not in the folder {}", folder.display());
        self.best_file(self.places_in(folder).into_iter(), &fault)
    }

    fn places_in(&self, folder: &Path) -> [PathBuf; 2] {
        [&self.map_name, file_name(&self.map_name)].map(|name| folder.join(name))
    }

    fn best_file(
        &self,
        places: impl Iterator<Item = PathBuf>,
        fault: &str,
    ) -> Result<PathBuf, ReadError> {
        let packed = |path: &Path| {
            let mut name = path.as_os_str().to_owned();
            name.push(".gz");
            PathBuf::from(name)
        };
        let places = places.flat_map(|path| [path.clone(), packed(&path)]);
        let files: Vec<_> = places.filter(|path| path.is_file()).collect();
        let has_stated_size = |file: &&PathBuf| {
            let size = Text::open(file).and_then(|mut text| read_header(&mut text));
            size.is_ok_and(|(width, height)| {
                self.sound_rows()
                    .any(|row| row.misfit([width, height]).is_none())
            })
        };
        let best = files.iter().find(has_stated_size).or(files.first());
        best.cloned().ok_or_else(|| {
            let cause = format!("the map {} {fault}", quoted(&self.map_name));
            ReadError::new(&self.file, Some(self.map_line), cause)
        })
    }

    fn sound_rows(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter_map(|(_, row)| row.as_ref().ok())
    }

    /// Each row's place among the file's rows, from 0, and the row as a query on `map`. A row is
    /// refused if it is malformed, states another size than the map has, or has an end outside it
    /// or on a blocked cell.
    pub fn problems(&self, map: &Map) -> impl Iterator<Item = (usize, Result<Problem, ReadError>)> {
        let is_swapped = self.sound_rows().all(|row| row.fits_swapped(map));
        let hint = if is_swapped { SWAPPED } else { "" };
        let problem = move |row: Row| {
            let refusal = |cause| ReadError::new(&self.file, Some(row.line), cause + hint);
            Ok(Problem {
                query: row.query(map).map_err(refusal)?,
                length: row.length,
                bucket: row.bucket,
                line: row.line,
            })
        };
        self.rows
            .iter()
            .map(move |(place, row)| (*place, row.clone().and_then(problem)))
    }

    /// Whether no row states the size that `map` has, so that it is surely the wrong one.
    pub fn is_for_another_map(&self, map: &Map) -> bool {
        self.sound_rows()
            .all(|row| row.misfit([map.width(), map.height()]).is_some())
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

/// The folders where the maps of the scenarios in `folder` may be. For it and for the two above it
/// that have `scen` in their names, they are the one with `map` in its place and each of its
/// subfolders on the way to `folder`, and a folder of maps beside it.
fn folders_like(folder: &Path) -> Vec<PathBuf> {
    let folder = std::path::absolute(folder.join(".")).unwrap_or_default();
    let mut found = Vec::new();
    for above in folder.ancestors().take(3) {
        let name = above
            .file_name()
            .and_then(|name| name.to_str())
            .unwrap_or_default();
        if name.contains("scen") {
            let renamed =
                above.with_file_name(name.replace("scenario", "map").replace("scen", "map"));
            let below = folder.strip_prefix(above).unwrap_or(Path::new(""));
            found.extend(below.ancestors().map(|below| renamed.join(below)));
            found.extend(
                ["", "maps", "mapf-map", "../mapf-map"].map(|maps| above.with_file_name(maps)),
            );
        }
    }
    found
}

fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}
