//! Every search stops at its next expansion once it is cancelled or its time is up.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use halfway_algorithms::*;
use halfway_graphs::grid::{Cell, Diagonal, Grid, Map, Moves, Terrain};
use halfway_graphs::network::Network;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::tiles::Tiles;
use halfway_graphs::{Cost, Direction, Query};
use halfway_heuristics::{BuildOptions, Heuristic, HeuristicFacts, Hierarchy, TileManhattan};

const BOARD: &str = "14 13 15 7 11 12 9 5 6 0 2 1 4 8 10 3";

/// Manhattan distance, which shows the number of each call to a hook.
struct Hooked<'a> {
    inner: TileManhattan,
    calls: AtomicU64,
    hook: &'a (dyn Fn(u64) + Sync),
}

impl Heuristic<u64> for Hooked<'_> {
    fn facts(&self) -> HeuristicFacts {
        self.inner.facts()
    }

    fn estimate(&self, board: u64, direction: Direction) -> Cost {
        (self.hook)(self.calls.fetch_add(1, Relaxed));
        self.inner.estimate(board, direction)
    }

    fn between(&self, from: u64, to: u64) -> Cost {
        (self.hook)(self.calls.fetch_add(1, Relaxed));
        self.inner.between(from, to)
    }
}

/// How the search ends, and how many calls it has made.
fn run(search: &impl Search, limits: &Limits, hook: &(dyn Fn(u64) + Sync)) -> (Status<u64>, u64) {
    let tiles = Tiles::<u64>::new(4, 4).unwrap();
    let query = tiles.query(tiles.parse_state(BOARD).unwrap());
    let (inner, calls) = (TileManhattan::new(&tiles, query), AtomicU64::new(0));
    let heuristic = Hooked { inner, calls, hook };
    let problem = Problem::new(&tiles, &heuristic, query).with_threads(2);
    let outcome = search.solve_with(problem, limits, None).unwrap();
    (outcome.status, heuristic.calls.into_inner())
}

fn check(search: &impl Search) {
    // One expansion on each thread, with ten perimeter states for each of four successors.
    const CALLS_AFTER: u64 = 45;
    let name = std::any::type_name_of_val(search);
    for last in [0, 1000, 150_000] {
        let limits = Limits::default();
        let (status, calls) = run(search, &limits, &|call| {
            if call >= last {
                limits.cancel.cancel();
            }
        });
        assert_eq!(status, Status::Cancelled, "{name}");
        assert!(calls <= last + CALLS_AFTER, "{name}: {calls} calls");
    }
    // Slow calls would take a second before a look at the clock after each 200 of them.
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_millis(30));
    let (status, calls) = run(search, &limits, &|_| {
        std::thread::sleep(Duration::from_millis(5));
    });
    assert_eq!(status, Status::Stopped(Limit::Time), "{name}");
    assert!(calls < 200, "{name}: {calls} calls");
}

#[test]
fn searches_and_covers() {
    check(&AStar::new());
    check(&IdaStar::new());
    check(&Bae::default());
    check(&Nbs::default());
    check(&Dvcbs::new());
    check(&Dbbs::new(
        BoundSet::All,
        Target::B,
        DirectionRule::Alternate,
    ));
    check(&Gbfhs::lazy());
    check(&KkAdd::adaptive());
    check(&Perimeter::new(10));
    check(&Esbs::new());
    check(&Pem::bae());
    let weight = Weight::new(1.01).unwrap();
    check(&BestFirst::xdp(weight));
    check(&Dps::new(weight));
    check(&Rectangle::new(1));
    check(&TwoLevelBae::default());
    check(&Idbihs);
    check(&Cover::Gmx);
    check(&Cover::GmxCu);
}

#[test]
fn a_search_that_turns_slow_stops_on_time() {
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_millis(300));
    let (began, slow_calls) = (std::time::Instant::now(), AtomicU64::new(0));
    let (status, _) = run(&AStar::new(), &limits, &|_| {
        if began.elapsed() > Duration::from_millis(200) {
            slow_calls.fetch_add(1, Relaxed);
            std::thread::sleep(Duration::from_millis(50));
        }
    });
    assert_eq!(status, Status::Stopped(Limit::Time));
    assert!(slow_calls.into_inner() < 20);
}

#[test]
fn specialists() {
    fn cancel_at_first<S>(limits: &Limits) -> impl FnMut(Event<'_, S>) {
        |_| limits.cancel.cancel()
    }
    let line = Network::from_arcs(50, (1..50).map(|node| (node - 1, node, 1))).unwrap();
    let hierarchy = Hierarchy::build(&line, &BuildOptions::default()).unwrap();
    let limits = Limits::default();
    let outcome = Ch::new(&hierarchy).solve_with(
        line.query(0, 49),
        &limits,
        Some(&mut cancel_at_first(&limits)),
    );
    assert_eq!(
        (outcome.status, outcome.counts.expanded),
        (Status::Cancelled, 1)
    );

    let map = Map::from_fn(9, 9, |_| Terrain::Land).unwrap();
    let grid = Grid::new(map, Moves::Eight(Diagonal::from_decimal(1.5).unwrap()));
    let (start, goal, limits) = (Cell::new(0, 0), Cell::new(8, 5), Limits::default());
    let outcome = Jps::new(&grid).unwrap().solve_with(
        Query { start, goal },
        &limits,
        Some(&mut cancel_at_first(&limits)),
    );
    assert!(outcome.status == Status::Cancelled && outcome.counts.expanded <= 1);
}

#[test]
fn each_pool_of_spare_memory_is_its_own() {
    let within = |bytes| {
        let mut limits = Limits::default();
        (limits.spare, limits.expansions) = (SpareMemory::new(bytes), Some(200_000));
        run(&AStar::new(), &limits, &|_| {});
        limits.spare
    };
    let (small, large) = (within(2 << 20), within(1 << 30));
    assert!(small.bytes() == 2 << 20 && large.bytes() > 2 << 20);
    let _held = large.budget(9 << 20).reserve("a table", 6 << 20).unwrap();
    assert_eq!(large.bytes(), 2 << 20);
    large.release();
    assert_eq!((small.bytes(), large.bytes()), (2 << 20, 0));
}
