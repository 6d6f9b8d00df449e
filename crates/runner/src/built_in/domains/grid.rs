//! Grids and their heuristics. [`grid_maps`](super::grid_maps) finds the maps and instances.

use halfway_graphs::Query;
use halfway_graphs::grid::{Cell, Grid, MAX_SIDE, Terrain};
use halfway_heuristics::{Either, GridDistance, Heuristic, Zero};
use halfway_report::{Backdrop, Point};

use super::distances::{ALT, DistanceTables, R2R};
use super::{DomainEntry, HeuristicEntry, ZERO, grid_maps};
use crate::catalogue::space::Space;
use crate::catalogue::{Arguments, Parameter, Preparation};
use crate::error::Result;

pub(super) const GRID: DomainEntry = DomainEntry {
    name: "grid",
    summary: "square cells: give map, set or width, or a scenario that names its map",
    parameters: &[
        Parameter::word("moves", &["4", "8"], "how many neighbours a cell has").default("8"),
        Parameter::number("diagonal", 1.0..=2.0, "a diagonal's cost; √2 by default").optional(),
        Parameter::file("map", "a Moving AI .map file").optional(),
        Parameter::word("set", &["dao"], "public maps")
            .optional()
            .unkeyed(),
        Parameter::integer("width", 1..=MAX_SIDE as u64, "generate maps this wide").optional(),
        Parameter::integer(
            "height",
            1..=MAX_SIDE as u64,
            "and this high; square by default",
        )
        .optional(),
        Parameter::number(
            "blocked",
            0.0..=0.99,
            "the share of cells blocked at random; rooms and corridors by default",
        )
        .optional(),
        Parameter::integer("maps", 1..=100_000, "how many maps to generate")
            .default("1")
            .unkeyed(),
    ],
    heuristics: &[OCTILE, MANHATTAN, ALT, R2R, ZERO],
    sets: &["siag2023", "corners", "crossing"],
    load: grid_maps::load,
};

const OCTILE: HeuristicEntry = HeuristicEntry {
    name: "octile",
    summary: "the distance if nothing were blocked",
    parameters: &[],
};

const MANHATTAN: HeuristicEntry = HeuristicEntry {
    name: "manhattan",
    summary: "rows plus columns; for four moves",
    parameters: &[],
};

pub(crate) enum Tables {
    Zero,
    /// Where Manhattan distance applies, it is the same.
    Octile,
    Distances(DistanceTables),
}

impl Space for Grid {
    type Graph = Self;
    type Tables = Tables;

    fn graph(&self) -> &Self {
        self
    }

    fn check(&self, heuristic: &Arguments) -> Result<()> {
        if heuristic.name() == MANHATTAN.name && !GridDistance::manhattan_applies(self.moves()) {
            let message = "`manhattan` overestimates diagonal moves; use `octile`, or moves = 4";
            return Err(heuristic.error("name", message));
        }
        DistanceTables::check(self, || self.map().passable_cells().count(), heuristic)
    }

    fn preprocess(&self, heuristic: &Arguments, work: &Preparation<'_>) -> Result<Tables> {
        Ok(match heuristic.name() {
            "octile" | "manhattan" => Tables::Octile,
            "alt" | "r2r" => {
                let cells = self.map().passable_cells();
                Tables::Distances(DistanceTables::build(self, cells, heuristic, work)?)
            }
            _ => Tables::Zero,
        })
    }

    fn heuristic<'a>(
        &'a self,
        tables: &'a Tables,
        query: Query<Cell>,
        _backward: bool,
    ) -> impl Heuristic<Cell> + Sync + 'a {
        match tables {
            Tables::Octile => Either::Left(GridDistance::octile(self, query)),
            Tables::Distances(tables) => Either::Right(Either::Left(tables.heuristic(self, query))),
            Tables::Zero => Either::Right(Either::Right(Zero)),
        }
    }

    fn show(&self, cell: Cell) -> String {
        format!("{},{}", cell.x(), cell.y())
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
}
