//! Grids, their generators and their Moving AI files.

use std::collections::HashSet;

use halfway_graphs::grid::moving_ai::{Problem, Scenario, read_map, write_map, write_scenario};
use halfway_graphs::grid::{
    Cell, Diagonal, Grid, Mainland, Map, Moves, Terrain, generate_obstacles, generate_rooms,
};
use halfway_graphs::text::{ReadError, Text};
use halfway_graphs::{Cost, Direction, Graph, Seed};
use proptest::prelude::*;

use crate::saved::{assert_reads_alike, assert_refused};

const MAP: &str = "type octile\nheight 2\nwidth 5\nmap\n.GS@W\n..TOW\n";
const SCENARIO: &str = "version 1\n0 maps/a.map 5 2 0 0 1 1 1.41421\n1 maps/a.map 5 2 4 0 4 1 1\n";

fn map(bytes: &[u8]) -> Result<Map, ReadError> {
    read_map(Text::from_bytes("a.map", bytes))
}

fn problems(bytes: &[u8]) -> Result<Vec<Problem>, ReadError> {
    let (scenarios, map) = (
        Scenario::read(Text::from_bytes("a.scen", bytes))?,
        map(MAP.as_bytes())?,
    );
    let rows = scenarios
        .iter()
        .flat_map(|scenario| scenario.problems(&map));
    rows.map(|(_, row)| row).collect()
}

fn neighbours(grid: &Grid, cell: Cell, direction: Direction) -> HashSet<(Cell, Cost)> {
    let mut found = HashSet::new();
    grid.neighbours(cell, direction, |edge| {
        assert!(found.insert((edge.to, edge.cost)));
    });
    found
}

proptest! {
    #[test]
    fn moves_follow_the_rules_in_both_directions(
        width in 1..6_u32,
        height in 1..6_u32,
        letters in prop::collection::vec(0..6_u8, 25),
        eight: bool,
    ) {
        let terrain = |cell: Cell| match letters[usize::from(5 * cell.y() + cell.x())] {
            0 => Terrain::Blocked,
            1 => Terrain::Water,
            _ => Terrain::Land,
        };
        let map = Map::from_fn(width, height, terrain).unwrap();
        let moves = if eight { Moves::Eight(Diagonal::from_decimal(1.5).unwrap()) } else { Moves::Four };
        let grid = Grid::new(map.clone(), moves);
        let mut indices = HashSet::new();
        for from in map.passable_cells() {
            let step = |to: Cell| {
                let passed = [to, Cell::new(from.x(), to.y()), Cell::new(to.x(), from.y())];
                let free = passed.iter().all(|&cell| terrain(cell) == terrain(from));
                match (from.x().abs_diff(to.x()), from.y().abs_diff(to.y())) {
                    (0, 1) | (1, 0) if free => Some((to, if eight { 2 } else { 1 })),
                    (1, 1) if free && eight => Some((to, 3)),
                    _ => None,
                }
            };
            let expected: HashSet<_> = map.passable_cells().filter_map(step).collect();
            for direction in Direction::BOTH {
                prop_assert_eq!(&neighbours(&grid, from, direction), &expected);
                grid.neighbours(from, direction, |edge| {
                    assert_eq!(grid.index_across(grid.index(from), edge), grid.index(edge.to));
                });
            }
            prop_assert!(Some(grid.index(from)) < grid.index_bound() && indices.insert(grid.index(from)));
        }
        prop_assert_eq!(grid.facts().lattice_dimensions, (!eight).then_some(2));
    }

    #[test]
    fn generated_rooms_are_all_connected(width in 1..150_u32, height in 1..150_u32, seed: u64) {
        let map = generate_rooms(width, height, &mut Seed(seed).world()).unwrap();
        prop_assert!(map.passable_cells().eq(Mainland::of(&map).unwrap().cells().iter().copied()));
    }
}

#[test]
fn a_diagonal_is_an_exact_fraction() {
    let costs = |decimal| {
        let moves = Moves::Eight(Diagonal::from_decimal(decimal).ok()?);
        Some((moves.straight_cost(), moves.diagonal_cost()))
    };
    for (decimal, expected) in [
        (1.0, (1, 1)),
        (1.5, (2, 3)),
        (1.41, (100, 141)),
        (1.000_000_01, (100_000_000, 100_000_001)),
        (2.0, (1, 2)),
        (2.0_f64.sqrt(), (195_025, 275_807)),
    ] {
        assert_eq!(costs(decimal), Some(expected));
    }
    for decimal in [0.99, 2.01, 1.123_456_789, f64::NAN, f64::INFINITY] {
        assert_eq!(costs(decimal), None);
    }
}

#[test]
fn queries_on_random_obstacles_are_solvable() {
    let map = generate_obstacles(200, 120, 0.35, &mut Seed(1).world()).unwrap();
    assert!((15_300..15_900).contains(&map.passable_cells().count()));
    let mainland = Mainland::of(&map).unwrap();
    let grid = Grid::new(map, Moves::Four);
    let corners = mainland.corner_query();
    assert!(
        corners.start.x() < 20
            && corners.goal.x() > 180
            && corners.start.y().min(corners.goal.y()) > 100
    );

    let (mut reached, mut stack) = (HashSet::new(), vec![corners.start]);
    while let Some(cell) = stack.pop() {
        if reached.insert(cell) {
            grid.neighbours(cell, Direction::Forward, |edge| stack.push(edge.to));
        }
    }
    assert_eq!(reached, mainland.cells().iter().copied().collect());
    for mut stream in (0..20).map(|number| Seed(1).instance(number)) {
        let (any, crossing) = (
            mainland.random_query(&mut stream),
            mainland.crossing_query(&mut stream),
        );
        assert!(
            any.start != any.goal && reached.contains(&any.start) && reached.contains(&any.goal)
        );
        assert!(crossing.start.x() < 20 && crossing.goal.x() > 180);
    }
    assert!(generate_obstacles(5, 5, 1.0, &mut Seed(1).world()).is_err());
    assert!(generate_obstacles(30_000, 30_000, 0.1, &mut Seed(1).world()).is_err());
}

#[test]
fn maps_are_read_however_they_were_saved() {
    use Terrain::{Blocked, Land, Water};
    let read = map(MAP.as_bytes()).unwrap();
    let row = |y| [0, 1, 2, 3, 4].map(|x| read.terrain(Cell::new(x, y)));
    assert_eq!(row(0), [Land, Land, Land, Blocked, Water]);
    assert_eq!(row(1), [Land, Land, Blocked, Blocked, Water]);
    assert_reads_alike(MAP, map);
    assert_reads_alike("# carte à jouer\nwidth 1\nheight 1\nmap\n.\n", map);

    let mut written = Vec::new();
    write_map(&read, &mut written).unwrap();
    assert_eq!(map(&written), Ok(read));
}

#[test]
fn faulty_maps_are_refused() {
    for (text, line, words) in [
        ("", 1, "ends before its header"),
        ("type hex", 1, "use a map of the type `octile`"),
        ("height 2\nmap", 2, "expected `width COLUMNS`"),
        ("height 1\nheight 2", 2, "expected `width COLUMNS`"),
        ("height 1\nwidth 2\n..", 3, "expected `map`"),
        ("height 0\nwidth 2", 2, "outside the limits"),
        ("height 65537\nwidth 2", 2, "outside the limits"),
        ("height 30000\nwidth 30000", 2, "outside the limits"),
        (
            "height 2\nwidth 2\nmap\n..\n.",
            5,
            "1 cells, but the header states a width of 2",
        ),
        ("height 3\nwidth 2\nmap\n...", 4, "swapped"),
        ("height 2\nwidth 2\nmap\n..", 4, "ends after 1 rows"),
        ("height 1\nwidth 2\nmap\n..\n..", 5, "more rows"),
        (
            "height 1\nwidth 2\nmap\n.é",
            4,
            "`é` at x = 1 is no terrain",
        ),
    ] {
        assert_refused(map(text.as_bytes()), line, words);
    }
}

#[test]
fn scenarios_are_read_however_they_were_saved() {
    let read = |bytes: &[u8]| -> Result<Vec<_>, _> {
        let row = |problem: Problem| (problem.query.start, problem.query.goal, problem.length);
        Ok(problems(bytes)?.into_iter().map(row).collect())
    };
    let clean = read(SCENARIO.as_bytes()).unwrap();
    assert_eq!((clean[1].0, clean[1].1), (Cell::new(4, 0), Cell::new(4, 1)));
    assert_reads_alike(SCENARIO, read);
    for (old, new) in [
        ("version 1", "version 1.0"),
        ("version 1", ""),
        ("maps/", "my maps\\"),
        ("1.4", "1,4"),
    ] {
        assert_eq!(
            read(SCENARIO.replace(old, new).as_bytes()).as_ref(),
            Ok(&clean)
        );
    }
}

#[test]
fn faulty_scenarios_are_refused() {
    for (row, words) in [
        ("0 a.map 5 2 0 0 1 1", "expected the 9 fields"),
        (
            "0 a.map 5 2 9 9 1 1 1",
            "the start (9, 9) is outside the map",
        ),
        (
            "0 a.map 5 2 -1 0 1 1 1",
            "the start (-1, 0) is outside the map",
        ),
        (
            "0 a.map 5 2 3 0 1 1 1",
            "the start (3, 0) is on a blocked cell",
        ),
        (
            "0 a.map 5 2 0 0 2 1 1",
            "the goal (2, 1) is on a blocked cell",
        ),
        ("0 a.map 5 3 0 0 1 1 1", "the map is 5 wide and 2 high"),
        ("0 a.map 5 2 0 0 1 1 nan", "the length must be a number"),
    ] {
        assert_refused(problems(format!("{SCENARIO}{row}").as_bytes()), 4, words);
    }
    assert_refused(problems(b"version 2"), 1, "version 1 or 1.0");
    assert_refused(problems(b"version 1"), 1, "no rows");
}

#[test]
fn swapped_axes_are_suggested_only_if_swapping_mends_the_whole_file() {
    for (rows, is_suggested) in [
        ("0 a.map 5 2 0 0 0 2 1", true),
        ("0 a.map 2 5 0 0 1 1 1", true),
        ("0 a.map 5 2 0 0 0 2 1\n0 a.map 5 2 0 0 2 0 1", false),
        ("0 a.map 5 2 0 0 0 3 1", false),
        ("0 a.map 5 2 9 9 1 1 1", false),
    ] {
        let refusal = problems(rows.as_bytes()).unwrap_err();
        assert_eq!(refusal.cause().contains("swapped"), is_suggested, "{rows}");
    }
}

#[test]
fn faulty_rows_can_be_told_from_sound_ones() {
    let rows = "0 my a.map 0 0 2 0 2.0\n0 my a.map 3 0 0 0 1\n0 my a.map 1\n0 my a.map 1 0 0 0 1";
    let scenario = Scenario::read(Text::from_bytes("old.scen", rows))
        .unwrap()
        .remove(0);
    let map = map(MAP.as_bytes()).unwrap();
    let sound: Vec<_> = scenario
        .problems(&map)
        .map(|(_, row)| row.is_ok())
        .collect();
    assert_eq!(
        (scenario.map_name(), sound),
        ("my a.map", vec![true, false, false, true])
    );

    let first = scenario.problems(&map).next().unwrap().1.unwrap();
    let mut written = Vec::new();
    write_scenario("a.map", &map, &[(first.query, 2.0)], &mut written).unwrap();
    let again = problems(&written).unwrap()[0];
    assert_eq!(
        (again.query, again.length.to_string()),
        (first.query, "2".into())
    );
}

#[test]
fn stated_lengths_are_checked_only_under_the_formats_own_moves() {
    let agrees = |length: &str, moves, cost| {
        let row = format!("0 a.map 5 2 0 0 1 1 {length}");
        problems(row.as_bytes()).unwrap()[0]
            .length
            .agrees_with(moves, cost)
    };
    let (own, diagonal) = (Moves::default(), Some(275_807));
    for length in ["1.4", "1.41", "1.41421", "1.41421356"] {
        assert_eq!(agrees(length, own, diagonal), Some(true));
    }
    for length in ["1", "2", "1.5", "1.415", "1.50"] {
        assert_eq!(agrees(length, own, diagonal), Some(false), "{length}");
    }
    assert_eq!(agrees("1.41", own, None), Some(false));
    assert_eq!(agrees("0", own, None), None);
    assert_eq!(agrees("1.41", Moves::Four, Some(2)), None);
}

#[test]
fn a_scenarios_map_is_found_beside_it_or_under_its_stated_path() {
    for place in [
        "my scenarios/a.map",
        "my scenarios/a.map.gz",
        "my scenarios/maps/a.map",
        "maps/a.map",
        "my maps/a.map",
    ] {
        let root = tempfile::tempdir().unwrap();
        let (file, expected) = (
            root.path().join("my scenarios/a.scen"),
            root.path().join(place),
        );
        for path in [&file, &expected] {
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        }
        let scenario = Scenario::read(Text::from_bytes(file, SCENARIO))
            .unwrap()
            .remove(0);
        assert_refused(scenario.find_map(), 2, "neither beside the scenario");
        std::fs::write(&expected, MAP).unwrap();
        let found = scenario.find_map().unwrap();
        assert_eq!(
            found.canonicalize().unwrap(),
            expected.canonicalize().unwrap()
        );
    }
}
