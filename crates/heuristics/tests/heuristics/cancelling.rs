//! Every builder of tables can be cancelled, and then caches nothing.

use std::time::Duration;

use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::network::{RoadCost, generate_roads};
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::robot::Robot;
use halfway_graphs::tiles::Tiles;
use halfway_graphs::topspin::TopSpin;
use halfway_graphs::{Cancelled, Direction, Seed};
use halfway_heuristics::pdb::{HanoiTables, TilesOptions, TilesTables, TopSpinTables};
use halfway_heuristics::{
    BuildError, BuildOptions, Cache, Heuristic, Hierarchy, Landmarks, Regions, RobotTables,
    Selection,
};

/// Cancels `build` from another thread after 20 ms. Left alone, it would take far longer.
fn cancel<T>(build: impl FnOnce(&BuildOptions<'_>) -> Result<T, BuildError>) {
    let folder = tempfile::tempdir().unwrap();
    let mut options = BuildOptions::default();
    options.cache = Cache::in_folder(folder.path());
    let built = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(20));
            options.cancel.cancel();
        });
        build(&options)
    });
    assert_eq!(built.err(), Some(Cancelled.into()));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    assert_eq!(options.budget.available(), options.budget.capacity());
}

#[test]
fn pattern_databases() {
    let (tiles, patterns) = (Tiles::<u64>::new(4, 4).unwrap(), [(1..9).collect()]);
    cancel(|options| TilesTables::build(&tiles, &patterns, TilesOptions::default(), options));
    cancel(|options| HanoiTables::build(&Hanoi::new(14).unwrap(), &[14], options));
    cancel(|options| TopSpinTables::build(&TopSpin::new(16, 4).unwrap(), 8, options));
}

#[test]
fn tables_of_distances() {
    let roads = generate_roads(100_000, RoadCost::TravelTime, &mut Seed(1).world()).unwrap();
    cancel(|options| Landmarks::build(&roads, roads.nodes(), 256, Selection::Avoid, options));
    cancel(|options| Regions::build(&roads, roads.nodes(), 10_000, options));
    cancel(|options| Hierarchy::build(&roads, options));
    let robot = Robot::generate(64, 64, 5, &mut Seed(1).world()).unwrap();
    cancel(|options| RobotTables::build(&robot, options));
}

#[test]
fn tables_whose_preparation_was_cancelled_are_built_on_first_use() {
    let (tower, options) = (Hanoi::new(6).unwrap(), BuildOptions::default());
    let tables = HanoiTables::build(&tower, &[6], &options).unwrap();
    let query = tower.query(tower.parse_state("(0) 6 5 4 3 2 1").unwrap());
    let heuristic = tables.heuristic(query);
    options.cancel.cancel();
    heuristic.prepare(Direction::Backward);
    assert_eq!(heuristic.estimate(query.goal, Direction::Backward), 17);
}
