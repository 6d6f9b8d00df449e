//! Lattice files and generators.

use halfway_graphs::lattice::{self, Family, InvalidFamily};
use halfway_graphs::network::{Network, Node};
use halfway_graphs::text::{ReadError, Text};
use halfway_graphs::{Direction, Graph, Seed};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::saved::{assert_reads_alike, assert_refused};

const CLEAN: &str = include_str!("../samples/lattice/clean.lattice");

fn read(text: impl AsRef<[u8]>) -> Result<Network, ReadError> {
    lattice::read(Text::from_bytes("it.lattice", text.as_ref()))
}

fn written(network: &Network) -> String {
    let mut bytes = Vec::new();
    lattice::write(network, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn reachable(network: &Network, from: Node) -> Vec<Node> {
    let (mut found, mut next) = (vec![from], 0);
    while let Some(&node) = found.get(next) {
        next += 1;
        network.neighbours(node, Direction::Forward, |edge| {
            if !found.contains(&edge.to) {
                found.push(edge.to);
            }
        });
    }
    found
}

#[test]
fn a_segment_costs_its_length() {
    let network = read(CLEAN).unwrap();
    assert_eq!(network.facts().lattice_dimensions, Some(3));
    assert_eq!(network.lattice_point(network.node(4)), [-3, 7, 0, 0]);
    let mut edges = Vec::new();
    network.neighbours(network.node(3), Direction::Forward, |edge| {
        edges.push((network.number(edge.to), edge.cost));
    });
    assert_eq!(edges, [(1, 7), (3, 4), (5, 3)]);
}

#[test]
fn a_file_reads_alike_however_it_is_saved_or_ordered() {
    assert_reads_alike(CLEAN, |bytes| read(bytes).map(|network| written(&network)));
    let mut lines: Vec<_> = CLEAN.lines().collect();
    lines[2..].reverse();
    let reversed = read(lines.join("\n")).unwrap();
    assert_eq!(written(&reversed), written(&read(CLEAN).unwrap()));
}

#[test]
fn faults_are_refused_with_their_line() {
    for (from, to, line, words) in [
        ("p lattice 3", "p sp 3", 2, "expected `lattice`"),
        ("lattice 3", "lattice 5", 2, "above the limit of 4"),
        ("lattice 3", "lattice 0", 2, "at least one dimension"),
        ("3 8 7", "3 99999999 7", 2, "above the limit"),
        ("3 8 7", "3 9 7", 2, "states 9 vertices, but the file has 8"),
        ("3 8 7", "3 8 6", 17, "more segments than the 6"),
        ("v 2 4 0 0", "v 2 4 0", 4, "z is missing"),
        ("v 2 4 0 0", "v 2 4 0 0 0", 4, "end of the line"),
        ("v 2 4 0 0", "v 2 4.5 0 0", 4, "whole number"),
        ("v 2 4 0 0", "v 2 -9999999999999 0 0", 4, "beyond the limit"),
        ("v 5", "v 2", 7, "already placed on line 4"),
        ("v 5 -3 7", "v 5 4 0", 7, "2 and 5 lie at the same point"),
        ("e 4 5", "a 4 5", 15, "expected `e VERTEX VERTEX` or `v"),
        ("e 4 5", "e 4 9", 15, "out of range"),
        ("e 4 5", "e 4 5 3", 15, "end of the line"),
        ("e 4 5", "e 4 4", 15, "to itself"),
        ("e 4 5", "e 1 3", 15, "not parallel to an axis"),
        ("e 4 5", "e 3 5", 15, "passes through vertex 4"),
        ("e 4 5", "e 2 1", 15, "repeats that on line 11"),
        ("v 6 2 -1 0", "v 6 2 0 0", 16, "not parallel"),
        (
            "-1 0\nv 7 2 -1 5\nv 8 2 9 5",
            "-1 5\nv 7 2 -1 0\nv 8 2 5 0",
            17,
            "crosses that on line 11",
        ),
    ] {
        assert_refused(read(CLEAN.replace(from, to)), line, words);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// On whole coordinates, doubled, every way of touching shares a whole point.
    #[test]
    fn a_file_is_accepted_just_if_its_segments_touch_only_at_their_ends(
        drawn in prop::collection::vec(([0..3i64, 0..3i64, 0..2i64], 0..3usize, 1..4i64), 1..7),
    ) {
        let (mut points, mut inner, mut segments) = (Vec::new(), Vec::new(), String::new());
        for &(from, axis, length) in &drawn {
            let at = |step: i64| -> [i64; 3] {
                std::array::from_fn(|each| 2 * from[each] + step * i64::from(each == axis))
            };
            inner.extend((1..2 * length).map(at));
            segments += "\ne";
            for end in [at(0), at(2 * length)] {
                let known = points.iter().position(|&point| point == end);
                points.extend(known.is_none().then_some(end));
                segments.extend([" ", &known.map_or(points.len(), |id| id + 1).to_string()]);
            }
        }
        let mut lines = vec![format!("p lattice 3 {} {}{segments}", points.len(), drawn.len())];
        lines.extend(points.iter().zip(1..).map(|([x, y, z], number)| format!("v {number} {x} {y} {z}")));

        let all = [points, inner].concat();
        let distinct: std::collections::HashSet<_> = all.iter().collect();
        prop_assert_eq!(read(lines.join("\n")).is_ok(), distinct.len() == all.len());
    }
}

#[test]
fn generated_lattices_keep_the_rules_and_have_a_path() {
    let boxes = [
        Family::Random { density: 0.5 },
        Family::Random { density: 0.0 },
        Family::Maze { loops: 0.1 },
        Family::Pockets { pocket: 3 },
    ];
    let in_space = boxes
        .into_iter()
        .flat_map(|family| [2, 3, 4].map(|axes| (family, axes)));
    for (family, dimensions) in in_space.chain([(Family::Lure, 2), (Family::TwinLures, 2)]) {
        for side in 2..=5 {
            let generate = || family.generate(dimensions, side, &mut Seed(3).instance(side));
            let (network, query) = generate().unwrap();
            assert!(reachable(&network, query.start).contains(&query.goal));
            let file = written(&network);
            assert_eq!(written(&read(&file).unwrap()), file);
            assert_eq!(written(&generate().unwrap().0), file);
        }
    }
}

#[test]
fn a_maze_without_loops_is_a_spanning_tree() {
    let (maze, query) = Family::Maze { loops: 0.0 }
        .generate(3, 6, &mut Seed(1).world())
        .unwrap();
    assert_eq!(reachable(&maze, query.start).len(), 216);
    assert_eq!(maze.arc_count(), 2 * 215);
    assert!(maze.facts().least_cost < maze.facts().greatest_cost);
}

#[test]
fn impossible_families_are_refused() {
    let random = |density| Family::Random { density };
    assert_eq!(random(0.5).check(5, 3), Err(InvalidFamily::Dimensions));
    assert_eq!(random(0.5).check(4, u32::MAX), Err(InvalidFamily::Size));
    assert_eq!(random(f64::NAN).check(2, 3), Err(InvalidFamily::Chance));
    assert_eq!(
        Family::Pockets { pocket: 0 }.check(2, 3),
        Err(InvalidFamily::Size)
    );
    assert_eq!(Family::Lure.check(3, 3), Err(InvalidFamily::NotPlane));
}
