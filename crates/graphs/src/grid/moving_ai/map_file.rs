//! `.map` files.

use std::io::{self, BufWriter, Write};

use halfway_text::{Line, ReadError, Text, quoted};

use crate::grid::map::checked_size;
use crate::grid::{Cell, Map, Terrain};

/// Reads a map: the lines `type octile`, `height H`, `width W` and `map`, then a line for each row.
///
/// `.`, `G` (ground) and `S` (swamp) are land, `W` is water, and `@`, `O` and `T` block.
///
/// # Errors
/// If the header is malformed or beyond the limits, the rows contradict it, or a letter is unknown.
pub fn read_map(mut text: Text<'_>) -> Result<Map, ReadError> {
    let (width, height) = read_header(&mut text)?;
    let mut terrain = Vec::new();
    for row in 0..height {
        let Some(line) = text.next_line()? else {
            let cause = format!(
                "the map ends after {row} rows, but the header states a height of {height}"
            );
            return Err(text.error(cause));
        };
        read_row(&line, &mut terrain)?;
        let cells = line.text().len();
        if cells != usize::from(width) {
            let swapped = row == 0 && cells == usize::from(height);
            let hint = if swapped {
                "; are width and height swapped?"
            } else {
                ""
            };
            return Err(line.error(format!(
                "the row has {cells} cells, but the header states a width of {width}{hint}"
            )));
        }
    }
    match text.next_line()? {
        None => Ok(Map::from_rows(width, height, terrain)),
        Some(line) => Err(line.error(format!(
            "the map has more rows than the height of {height} that the header states"
        ))),
    }
}

/// How many cells the header of a map states, for a caller that must first find room for them.
///
/// # Errors
/// If the header is malformed or beyond the limits.
pub fn count_cells(mut text: Text<'_>) -> Result<u64, ReadError> {
    read_header(&mut text).map(|(width, height)| u64::from(width) * u64::from(height))
}

/// Writes a map in the format of [`read_map`].
///
/// # Errors
/// If writing fails.
pub fn write_map(map: &Map, out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writeln!(
        out,
        "type octile\nheight {}\nwidth {}\nmap",
        map.height(),
        map.width()
    )?;
    for y in 0..map.height() {
        let letter = |x| match map.terrain(Cell::new(x, y)) {
            Terrain::Blocked => '@',
            Terrain::Land => '.',
            Terrain::Water => 'W',
        };
        writeln!(out, "{}", (0..map.width()).map(letter).collect::<String>())?;
    }
    out.flush()
}

pub(super) fn read_header(text: &mut Text<'_>) -> Result<(u16, u16), ReadError> {
    let (mut width, mut height) = (None, None);
    while let Some(line) = text.next_line()? {
        let mut fields = line.fields();
        match (
            fields.word("a keyword")?.to_ascii_lowercase().as_str(),
            width,
            height,
        ) {
            (comment, ..) if comment.starts_with('#') => continue,
            ("type", ..) => match fields.word("the type")? {
                kind if kind.eq_ignore_ascii_case("octile") => {}
                kind => return Err(line.error(format!(
                    "maps of the type {} are not read; use a map of the type `octile`, whose letters \
                     are cells and not corners or weights, or give the graph to the domain `road`",
                    quoted(kind)
                ))),
            },
            ("voxel", ..) => return Err(line.error(
                "voxel maps are not read, since a grid has two dimensions; give the graph to the \
                 domain `road` as a list of edges",
            )),
            ("width", None, _) => width = Some(fields.unsigned("the width")?),
            ("height", _, None) => height = Some(fields.unsigned("the height")?),
            ("map", Some(width), Some(height)) => {
                fields.end()?;
                return Ok((width as u16, height as u16));
            }
            _ => {
                let expected = match (width, height) {
                    (_, None) => "height ROWS",
                    (None, _) => "width COLUMNS",
                    _ => "map",
                };
                return Err(line.error(format!(
                    "expected `{expected}`, found {}",
                    quoted(line.text())
                )));
            }
        }
        fields.end()?;
        if let (Some(width), Some(height)) = (width, height) {
            checked_size(width, height).map_err(|cause| line.error(cause))?;
        }
    }
    Err(text.error(
        "the file ends before its header does: expected `height ROWS`, `width COLUMNS` and `map`",
    ))
}

fn read_row(line: &Line<'_>, terrain: &mut Vec<Terrain>) -> Result<(), ReadError> {
    for (x, letter) in line.text().chars().enumerate() {
        terrain.push(match letter.to_ascii_uppercase() {
            '.' | 'G' | 'S' => Terrain::Land,
            '@' | 'O' | 'T' => Terrain::Blocked,
            'W' => Terrain::Water,
            _ => {
                return Err(line.error(format!(
                    "{} at x = {x} is no terrain: expected one of . G S W @ O T",
                    quoted(&letter.to_string())
                )));
            }
        });
    }
    Ok(())
}
