//! How a grid is read, written and drawn.

use std::path::Path;

use halfway_graphs::Query;
use halfway_graphs::grid::moving_ai::{count_cells, read_map, write_map, write_scenario};
use halfway_graphs::grid::{Cell, Grid, Moves, Terrain};
use halfway_graphs::text::Text;
use halfway_report::{Backdrop, Point};

use crate::{Domain, Export, LoadRequest, Result};

/// The terrain and the legal moves.
pub(super) const BYTES_PER_CELL: u64 = 2;

/// Reads a map, and leaves its memory reserved.
pub(super) fn read_grid(request: &LoadRequest<'_>, file: &Path, moves: Moves) -> Result<Grid> {
    let bytes = count_cells(Text::open(file)?)? * BYTES_PER_CELL;
    request.budget.reserve("the graph", bytes)?.keep();
    Ok(Grid::new(read_map(Text::open(file)?)?, moves))
}

impl Domain for Grid {
    type Graph = Self;

    fn graph(&self) -> &Self {
        self
    }

    fn show(&self, cell: Cell) -> String {
        format!("{},{}", cell.x(), cell.y())
    }

    fn parse(&self, text: &str) -> Result<Cell, String> {
        let parts = text.split([',', ' ', '(', ')']);
        let numbers = parts.filter(|part| !part.is_empty()).map(str::parse);
        match numbers.collect::<Result<Vec<i64>, _>>().as_deref() {
            Ok(&[x, y]) => self.map().end_point(x, y),
            _ => Err("it must be a cell, as X,Y".to_owned()),
        }
    }

    fn backdrop(&self) -> Option<Backdrop> {
        let map = self.map();
        let cells = (0..map.height()).flat_map(|y| (0..map.width()).map(move |x| Cell::new(x, y)));
        Some(Backdrop::Grid {
            width: map.width().into(),
            blocked: cells
                .map(|cell| map.terrain(cell) == Terrain::Blocked)
                .collect(),
        })
    }

    fn point(&self, cell: Cell) -> Point {
        [cell.x().into(), cell.y().into()]
    }

    fn write_graph(&self, files: &mut Export) -> Result<()> {
        files.write("file", "map", |out| write_map(self.map(), out))
    }

    fn write_instances(&self, instances: &[(&str, Query<Cell>)], files: &mut Export) -> Result<()> {
        let rows: Vec<_> = instances.iter().map(|&(_, query)| (query, 0.0)).collect();
        let map_name = files.name("map");
        files.write("instances", "map.scen", |out| {
            write_scenario(&map_name, self.map(), &rows, out)
        })
    }
}
