//! How time and memory grow from 10⁵ to 10⁸ states, as two plots.

use std::path::Path;

use halfway_algorithms::{AStar, Bae, Limits, Problem, Search, SpareMemory};
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::tiles::Tiles;
use halfway_heuristics::TileManhattan;
use halfway_report::LinePlot;

use crate::figures::{Figures, Target, timed};

/// The 15-puzzle turned upside down, which no search here comes near to solving.
const HARD_BOARD: &str = "15 14 13 12 11 10 9 8 7 6 5 4 3 2 1 0";
const MOST_STATES: f64 = 1e8;

struct Point {
    states: f64,
    nanoseconds_an_expansion: f64,
    bytes_a_state: f64,
}

pub fn measure(figures: &mut Figures) {
    let name = |algorithm| format!("growth: {algorithm} time an expansion, at 10⁸ states / at 10⁵");
    if !figures.wants(&name("A*")) {
        return;
    }
    let spare = SpareMemory::new(u64::MAX);
    let curves = [
        ("A*", curve(&AStar::new(), &spare)),
        ("BAE*", curve(&Bae::default(), &spare)),
    ];
    for (algorithm, points) in &curves {
        let [first, last] = [0, points.len() - 1].map(|at| points[at].nanoseconds_an_expansion);
        let detail = format!("{last:.0} ns against {first:.0} ns");
        figures.add(&name(algorithm), last / first, Target::None, &detail);
    }
    let draw = |file: &str, title: &str, unit: &str, value: fn(&Point) -> f64| {
        let mut plot = LinePlot::new(title, "states held", unit).log_x();
        for (algorithm, points) in &curves {
            plot = plot.line(
                algorithm,
                points.iter().map(|point| (point.states, value(point))),
            );
        }
        let plot = plot.note("One hard 15-puzzle, stopped after more and more expansions.");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
        std::fs::write(&path, plot.to_svg()).unwrap();
        eprintln!("wrote {}", path.display());
    };
    draw(
        "growth-time.svg",
        "Time for each expansion",
        "nanoseconds",
        |point| point.nanoseconds_an_expansion,
    );
    draw(
        "growth-memory.svg",
        "Peak memory for each state",
        "bytes",
        |point| point.bytes_a_state,
    );
}

fn curve(search: &impl Search, spare: &SpareMemory) -> Vec<Point> {
    let tiles = Tiles::<u64>::new(4, 4).unwrap();
    let query = tiles.query(tiles.parse_state(HARD_BOARD).unwrap());
    let heuristic = TileManhattan::new(&tiles, query);
    let problem = Problem::new(&tiles, &heuristic, query);
    let mut points: Vec<Point> = Vec::new();
    let mut expansions = 40_000;
    while points.last().is_none_or(|point| point.states < MOST_STATES) {
        let mut limits = Limits::default();
        limits.spare = spare.clone();
        limits.expansions = Some(expansions);
        let (outcome, seconds) = timed(|| search.solve_with(problem, &limits, None).unwrap());
        assert_eq!(outcome.counts.expanded, expansions, "the board is too easy");
        let states = outcome.counts.stored as f64;
        points.push(Point {
            states,
            nanoseconds_an_expansion: seconds * 1e9 / expansions as f64,
            bytes_a_state: outcome.peak_bytes as f64 / states,
        });
        expansions = expansions * 5 / 2;
    }
    points
}
