//! The instances on which speed is measured.

use std::path::{Path, PathBuf};

use halfway_algorithms::Problem;
use halfway_graphs::grid::{Cell, Diagonal, Grid, Moves, moving_ai};
use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::network::Network;
use halfway_graphs::network::formats::{self, ReadOptions};
use halfway_graphs::pancake::Pancake;
use halfway_graphs::text::Text;
use halfway_graphs::tiles::Tiles;
use halfway_graphs::{Direction, Graph, Query, puzzle, siag2023};
use halfway_heuristics::pdb::HanoiTables;
use halfway_heuristics::{EuclideanTable, Gap, GridDistance, Heuristic, TileManhattan};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Workload {
    /// Korf's 15-puzzles 2, 5 and 6.
    Tiles,
    /// Instances 0 to 5 of 14 pancakes, with GAP-2.
    Pancakes,
    /// Instances 0 to 9 of Hanoi with 12 disks, with tables 10+2.
    Hanoi,
    /// All 3,149 instances on the maps of Dragon Age: Origins.
    Dao,
    /// 100 queries on the travel times of New York.
    Roads,
}

impl Workload {
    pub fn name(self) -> &'static str {
        match self {
            Self::Tiles => "tiles",
            Self::Pancakes => "pancakes",
            Self::Hanoi => "Hanoi",
            Self::Dao => "DAO",
            Self::Roads => "New York",
        }
    }
}

/// Something to do with each workload, whatever its types.
pub trait Visitor {
    fn visit<G: Graph, H: Heuristic<G::State>>(
        &mut self,
        workload: Workload,
        problems: &[Problem<'_, G, H>],
    );
}

/// Loads the workloads that are wanted, one at a time.
pub fn visit(visitor: &mut impl Visitor, is_wanted: impl Fn(Workload) -> bool) {
    let tiles = Tiles::<u64>::new(4, 4).unwrap();
    if is_wanted(Workload::Tiles)
        && let Some(text) = public_text("tiles/korf100.txt")
    {
        let korf = puzzle::read_list(&tiles, text).unwrap().value;
        let queries = [2, 5, 6].map(|number| (&tiles, korf[number - 1].query));
        hand_over(visitor, Workload::Tiles, queries, TileManhattan::new);
    }

    if is_wanted(Workload::Pancakes) {
        let pancake = Pancake::<u64>::new(14).unwrap();
        let queries = siag2023::pancake_queries(pancake)
            .take(6)
            .map(|query| (&pancake, query));
        hand_over(visitor, Workload::Pancakes, queries, |pancake, query| {
            Gap::new(pancake, 2, query)
        });
    }

    if is_wanted(Workload::Hanoi) {
        let hanoi = Hanoi::new(12).unwrap();
        let tables = HanoiTables::new(&hanoi, &[10, 2]).unwrap();
        let queries = siag2023::hanoi_queries(hanoi)
            .take(10)
            .map(|query| (&hanoi, query));
        hand_over(visitor, Workload::Hanoi, queries, |_, query| {
            let heuristic = tables.heuristic(query);
            heuristic.prepare(Direction::Backward);
            heuristic
        });
    }

    if is_wanted(Workload::Dao)
        && let Some(folder) = public_path("dao")
    {
        let maps = dao_maps(&folder);
        let queries = maps
            .iter()
            .flat_map(|(grid, queries)| queries.iter().map(move |&query| (grid, query)));
        hand_over(visitor, Workload::Dao, queries, GridDistance::octile);
    }

    if is_wanted(Workload::Roads)
        && let Some(network) = new_york()
    {
        let table = EuclideanTable::new(&network).unwrap();
        let queries = (0..100).map(|number| {
            let Query { start, goal } = siag2023::road_query(network.node_count(), number);
            (&network, network.query(start - 1, goal - 1))
        });
        hand_over(visitor, Workload::Roads, queries, |_, query| {
            table.heuristic(query)
        });
    }
}

/// Each map, with the paper's queries on it.
fn dao_maps(folder: &Path) -> Vec<(Grid, Vec<Query<Cell>>)> {
    let mut files: Vec<_> = folder
        .read_dir()
        .unwrap()
        .map(|file| file.unwrap().path())
        .collect();
    files.retain(|file| {
        file.extension()
            .is_some_and(|extension| extension == "scen")
    });
    files.sort();
    let moves = Moves::Eight(Diagonal::from_decimal(1.5).unwrap());
    let load = |file: &PathBuf| {
        let map = moving_ai::read_map(Text::open(file.with_extension("")).unwrap()).unwrap();
        let scenario = moving_ai::Scenario::read(Text::open(file).unwrap()).unwrap();
        let problems = scenario[0].problems(&map).map(|(_, row)| row.unwrap());
        let problems: Vec<_> = problems.collect();
        let rows = siag2023::scenario_rows(problems.len()).map(|row| &problems[row]);
        let queries = rows
            .filter(|row| row.length.value() > 0.0)
            .map(|row| row.query);
        (Grid::new(map, moves), queries.collect())
    };
    files.iter().map(load).collect()
}

/// The travel times of New York, with coordinates.
pub fn new_york() -> Option<Network> {
    let graph = public_text("roads/USA-road-t.NY.gr.gz")?;
    let network = formats::read_graph(graph, &ReadOptions::default())
        .unwrap()
        .network;
    let points = public_text("roads/USA-road-d.NY.co.gz")?;
    Some(
        formats::read_coordinates(points, network, None)
            .unwrap()
            .value,
    )
}

fn hand_over<'g, G: Graph + 'g, H: Heuristic<G::State>>(
    visitor: &mut impl Visitor,
    workload: Workload,
    queries: impl IntoIterator<Item = (&'g G, Query<G::State>)>,
    heuristic: impl Fn(&'g G, Query<G::State>) -> H,
) {
    let with_heuristic = |(graph, query)| (graph, heuristic(graph, query), query);
    let parts: Vec<_> = queries.into_iter().map(with_heuristic).collect();
    let problems = parts
        .iter()
        .map(|(graph, heuristic, query)| Problem::new(*graph, heuristic, *query));
    visitor.visit(workload, &problems.collect::<Vec<_>>());
}

/// A file or folder of the public data, or a note that what needs it is skipped.
pub fn public_path(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("HALFWAY_DATA").map(|folder| PathBuf::from(folder).join(name));
    let path = path.filter(|path| path.exists());
    if path.is_none() {
        eprintln!("skipped: HALFWAY_DATA does not hold {name}");
    }
    path
}

pub fn public_text(name: &str) -> Option<Text<'static>> {
    public_path(name).map(|path| Text::open(&path).unwrap())
}
