//! The dynamic robot's moves, and its generator.

use std::collections::HashSet;

use halfway_graphs::robot::{HEADINGS, Pose, Robot, SPEEDS};
use halfway_graphs::{Cost, Direction, Graph, Seed};

fn floor(width: usize, height: usize, percent_blocked: usize) -> Robot {
    Robot::generate(width, height, percent_blocked, &mut Seed(1).world()).unwrap()
}

/// Each edge as `(from, to, cost)`, as `direction` lists them, sorted.
fn edges(robot: &Robot, direction: Direction) -> Vec<(Pose, Pose, Cost)> {
    let mut edges = Vec::new();
    for [x, y] in (0..robot.free_cells()).map(|cell| robot.position(cell)) {
        for motion in 0..HEADINGS * SPEEDS {
            let pose = robot.pose(x, y, motion / SPEEDS, motion % SPEEDS).unwrap();
            assert!(Some(robot.index(pose)) < robot.index_bound());
            robot.neighbours(pose, direction, |edge| {
                let mut ends = [pose, edge.to];
                ends.rotate_left(direction.index());
                edges.push((ends[0], ends[1], edge.cost));
            });
        }
    }
    edges.sort_unstable();
    edges
}

#[test]
fn backward_moves_are_the_forward_moves_reversed() {
    let robot = floor(5, 4, 25);
    let forward = edges(&robot, Direction::Forward);
    assert_eq!(forward, edges(&robot, Direction::Backward));

    let (facts, costs) = (robot.facts(), || forward.iter().map(|edge| edge.2));
    assert_eq!(costs().min(), Some(facts.least_cost));
    assert_eq!(costs().max(), Some(facts.greatest_cost));
}

#[test]
fn the_moves_are_exactly_those_that_physics_allows() {
    let robot = floor(3, 3, 0);
    let all = edges(&robot, Direction::Forward);
    let in_the_middle = |motion| robot.pose(1, 1, motion / SPEEDS, motion % SPEEDS).unwrap();
    let poses = || (0..HEADINGS * SPEEDS).map(in_the_middle);
    let mut expected = Vec::new();
    for (from, choice) in poses().flat_map(|from| poses().map(move |choice| (from, choice))) {
        let degrees = 11.25 * from.heading().abs_diff(choice.heading()) as f64;
        let degrees = degrees.min(360.0 - degrees);
        let [before, after] = [from, choice].map(|pose| 20.0 * pose.speed() as f64);
        if before + after == 0.0 {
            expected.extend(
                (1.0..12.0)
                    .contains(&degrees)
                    .then_some((from, choice, 0.125)),
            );
            continue;
        }
        let bearing = (45.0 * (choice.heading() as f64 / 4.0).round()).to_radians();
        let [dx, dy] = [bearing.cos(), bearing.sin()].map(f64::round);
        let seconds = 40.0 * dx.hypot(dy) / f64::midpoint(before, after);
        if (after - before).abs() <= 150.0 * seconds + 1e-9 && degrees <= 90.0 * seconds + 1e-9 {
            let [x, y] = [dx, dy].map(|step| (1.0 + step) as usize);
            let to = robot.pose(x, y, choice.heading(), choice.speed());
            expected.push((from, to.unwrap(), seconds));
        }
    }
    expected.sort_by_key(|&(from, to, _)| (from, to));
    let found = all
        .iter()
        .filter(|edge| robot.position(edge.0.cell()) == [1, 1]);
    assert_eq!(found.clone().count(), expected.len());
    for (&(from, to, cost), (expected_from, expected_to, seconds)) in found.zip(expected) {
        assert_eq!((from, to), (expected_from, expected_to));
        assert!((cost as f64 - 1e6 * seconds).abs() < 1.1);
    }
}

#[test]
fn random_queries_are_at_rest_and_can_be_solved() {
    for robot in [
        floor(1, 1, 90),
        floor(2, 1, 0),
        floor(1, 4, 0),
        floor(8, 8, 65),
    ] {
        for number in 0..4 {
            let query = robot.random_query(&mut Seed(3).instance(number));
            assert_eq!((query.start.speed(), query.goal.speed()), (0, 0));
            let (mut seen, mut waiting) = (HashSet::from([query.start]), vec![query.start]);
            while let Some(pose) = waiting.pop() {
                robot.neighbours(pose, Direction::Forward, |edge| {
                    waiting.extend(seen.insert(edge.to).then_some(edge.to));
                });
            }
            assert!(seen.contains(&query.goal));
        }
    }
}

#[test]
fn sizes_and_poses_beyond_the_limits_are_refused() {
    for [width, height, blocked] in [[0, 5, 0], [5, 501, 0], [5, 5, 91]] {
        assert!(Robot::generate(width, height, blocked, &mut Seed(1).world()).is_err());
    }
    let robot = floor(2, 2, 0);
    for [x, y, heading, speed] in [[2, 0, 0, 0], [0, 2, 0, 0], [0, 0, 32, 0], [0, 0, 0, 16]] {
        assert_eq!(robot.pose(x, y, heading, speed), None);
    }
    assert_eq!(floor(50, 50, 35).free_cells(), 1625);
}
