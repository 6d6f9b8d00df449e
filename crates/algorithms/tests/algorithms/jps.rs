//! Jump point search, against a plain Dijkstra on the grid's own moves.

use std::collections::HashSet;

use halfway_algorithms::testing::distances_from;
use halfway_algorithms::{
    AStar, Event, Jps, Limit, Limits, Needs, NotApplicable, Problem, Search, Status,
};
use halfway_graphs::grid::{Cell, Diagonal, Grid, Map, Moves, Terrain};
use halfway_graphs::{Direction, Graph, INFINITE, Query};
use halfway_heuristics::{BuildOptions, GridDistance, Landmarks, Selection};
use proptest::prelude::*;

use crate::support::seeded;

/// Maps that are square, or longer than two reads of a row in either direction; from empty to
/// nearly shut; with and without water; and with diagonals from one end of their range to the other.
fn grids() -> impl Strategy<Value = Grid> {
    let sizes = prop_oneof![
        (1..20u32, 1..20u32),
        (50..140u32, 1..6u32),
        (1..6u32, 50..140u32)
    ];
    let blocked = prop::sample::select(vec![0, 1, 4, 12, 25, 40]);
    let water = prop::sample::select(vec![0, 0, 10, 60]);
    let diagonal = prop::sample::select(vec![1.0, 1.1, std::f64::consts::SQRT_2, 1.5, 2.0]);
    (sizes, blocked, water, diagonal).prop_flat_map(
        |((width, height), blocked, water, diagonal)| {
            prop::collection::vec(0..100, (width * height) as usize).prop_map(move |draws| {
                let mut terrains = draws.into_iter().map(|draw| match draw {
                    _ if draw < blocked => Terrain::Blocked,
                    _ if draw < blocked + water => Terrain::Water,
                    _ => Terrain::Land,
                });
                let map = Map::from_fn(width, height, |_| terrains.next().unwrap()).unwrap();
                Grid::new(map, Moves::Eight(Diagonal::from_decimal(diagonal).unwrap()))
            })
        },
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn it_finds_a_shortest_path_to_every_cell(grid in grids(), start: prop::sample::Index) {
        let cells: Vec<_> = grid.map().passable_cells().collect();
        prop_assume!(!cells.is_empty());
        let (start, jps) = (*start.get(&cells), Jps::new(&grid).unwrap());
        prop_assert!(jps.bytes() <= Jps::most_bytes(&grid));
        let mut arcs = Vec::new();
        for &cell in &cells {
            grid.neighbours(cell, Direction::Forward, |edge| {
                arcs.push((grid.index(cell) as u32, grid.index(edge.to) as u32, edge.cost));
            });
        }
        let nodes = grid.index_bound().unwrap() as u32;
        let distances = distances_from(nodes, &arcs, grid.index(start) as u32);
        let options = BuildOptions::default();
        let landmarks = Landmarks::build(&grid, cells.iter().copied(), 3, Selection::Avoid, &options).unwrap();
        for goal in cells {
            let (query, mut expanded) = (Query { start, goal }, HashSet::new());
            let mut observer = |event: Event<'_, Cell>| {
                if let Event::Expanded { state, g, .. } = event {
                    assert!(expanded.insert(state), "{state} is expanded twice");
                    assert!(g >= distances[grid.index(state)]);
                }
            };
            let outcome = jps.solve_with(query, &Limits::default(), Some(&mut observer));
            prop_assert_eq!(outcome.cost().unwrap_or(INFINITE), distances[grid.index(goal)]);
            prop_assert_eq!(outcome.counts.expanded, expanded.len() as u64);
            prop_assert_eq!(outcome.counts.necessary, None);
            let guided = jps.solve_guided(query, &landmarks.heuristic(&grid, query), &Limits::default(), None);
            prop_assert_eq!(guided.cost(), outcome.cost());
            for status in [outcome.status, guided.status] {
                match status {
                    Status::Solved(path) => prop_assert_eq!(path.replay(&grid, query), Ok(())),
                    status => prop_assert_eq!(status, Status::Unreachable),
                }
            }
        }
    }
}

/// ```text
/// S . # . G
/// . . # . .
/// . . . . .
/// ```
fn wall(moves: Moves) -> (Grid, Query<Cell>) {
    let terrain = |cell: Cell| match (cell.x(), cell.y()) {
        (2, 0 | 1) => Terrain::Blocked,
        _ => Terrain::Land,
    };
    let (start, goal) = (Cell::new(0, 0), Cell::new(4, 0));
    (
        Grid::new(Map::from_fn(5, 3, terrain).unwrap(), moves),
        Query { start, goal },
    )
}

#[test]
fn it_expands_only_the_start_and_the_corners() {
    let (grid, query) = wall(Moves::default());
    let mut expanded = Vec::new();
    let mut observer = |event: Event<'_, Cell>| {
        if let Event::Expanded { state, .. } = event {
            expanded.push((state.x(), state.y()));
        }
    };
    (Jps::new(&grid).unwrap()).solve_with(query, &Limits::default(), Some(&mut observer));
    assert_eq!(expanded, [(0, 0), (1, 2), (3, 2)]);
}

#[test]
fn it_keeps_its_limits_and_leaves_nothing_behind() {
    let (grid, query) = wall(Moves::default());
    let jps = Jps::new(&grid).unwrap();
    let whole = jps.solve(query);
    let [mut few, mut small] = [Limits::default(), Limits::default()];
    (few.expansions, small.memory) = (Some(2), Some(whole.peak_bytes - 1));
    for (limits, limit) in [(few, Limit::Expansions), (small, Limit::Memory)] {
        assert_eq!(
            jps.solve_with(query, &limits, None).status,
            Status::Stopped(limit)
        );
        assert_eq!(jps.solve(query).counts, whole.counts);
    }
}

#[test]
fn no_path_leads_to_a_wall_or_off_the_map() {
    let (grid, Query { start, .. }) = wall(Moves::default());
    for goal in [Cell::new(2, 0), Cell::new(8, 0), Cell::new(0, 999)] {
        let outcome = Jps::new(&grid).unwrap().solve(Query { start, goal });
        assert_eq!(outcome.status, Status::Unreachable);
    }
}

#[test]
fn it_needs_diagonals() {
    let refusal = Jps::new(&wall(Moves::Four).0).unwrap_err();
    assert_eq!(refusal, NotApplicable(Needs::EightMoves));
}

#[test]
fn runs_that_are_put_off_on_a_wide_open_map_lose_no_path() {
    let is_rock = |x: u32, y: u32| (x / 3 * 7919 + y / 2 * 104_729).is_multiple_of(1543);
    let terrain = |cell: Cell| {
        if is_rock(cell.x().into(), cell.y().into()) {
            Terrain::Blocked
        } else {
            Terrain::Land
        }
    };
    let grid = Grid::new(Map::from_fn(700, 200, terrain).unwrap(), Moves::default());
    let (search, start) = (Jps::new(&grid).unwrap(), Cell::new(350, 100));
    for goal in grid.map().passable_cells().step_by(397) {
        let query = Query { start, goal };
        let outcome = search.solve(query);
        let plain = AStar::new().solve(Problem::new(
            &grid,
            &GridDistance::octile(&grid, query),
            query,
        ));
        assert_eq!(outcome.cost(), plain.unwrap().cost());
        outcome.path().unwrap().replay(&grid, query).unwrap();
    }
}

#[test]
fn a_near_goal_takes_the_same_work_on_any_size_of_map() {
    let generated = [1000, 2000].map(|side| {
        // Each of these rocks is in sight of the start's diagonals.
        let terrain = |cell: Cell| match (cell.x(), cell.y() % 4) {
            (1, 0) => Terrain::Blocked,
            _ => Terrain::Land,
        };
        let grid = Grid::new(Map::from_fn(1200, side, terrain).unwrap(), Moves::default());
        let [start, goal] = [Cell::new(600, 500), Cell::new(603, 501)];
        Jps::new(&grid)
            .unwrap()
            .solve(Query { start, goal })
            .counts
            .generated
    });
    assert!(
        generated[0] == generated[1] && generated[0] < 10,
        "{generated:?}"
    );
}
