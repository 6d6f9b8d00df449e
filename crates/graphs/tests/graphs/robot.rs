//! The dynamic robot's moves, and its generator.

use std::collections::HashSet;

use halfway_graphs::robot::{HEADINGS, Pose, Robot, Rules, SPEEDS};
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
    for rules in [Rules::Plain, Rules::Wilt2013] {
        let robot = floor(5, 4, 25).with_rules(rules);
        let forward = edges(&robot, Direction::Forward);
        assert_eq!(forward, edges(&robot, Direction::Backward));

        let (facts, costs) = (robot.facts(), || forward.iter().map(|edge| edge.2));
        assert_eq!(costs().min(), Some(facts.least_cost));
        assert_eq!(costs().max(), Some(facts.greatest_cost));
    }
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
fn the_authors_rules_allow_these_moves_at_these_costs() {
    let robot = floor(3, 3, 0).with_rules(Rules::Wilt2013);
    // From the middle cell with a heading and speed, to the cell reached and the cost in µs.
    let step = |from: [usize; 2], to: [usize; 2]| {
        let mut found = None;
        let pose = robot.pose(1, 1, from[0], from[1]).unwrap();
        robot.neighbours(pose, Direction::Forward, |edge| {
            if [edge.to.heading(), edge.to.speed()] == to {
                assert_eq!(
                    found.replace((robot.position(edge.to.cell()), edge.cost)),
                    None
                );
            }
        });
        found
    };
    // 40 cm at 100 cm/s. Heading 2 is at 23°, still steps along the axis, and costs 1% more.
    assert_eq!(step([0, 5], [0, 5]), Some(([2, 1], 400_000)));
    assert_eq!(step([0, 5], [2, 5]), Some(([2, 1], 404_000)));
    assert_eq!(step([8, 5], [6, 5]), Some(([1, 2], 404_000)));
    // A diagonal takes 0.566 s, in which 45° can be turned but not 56°.
    assert_eq!(step([0, 5], [4, 5]), Some(([2, 2], 565_686)));
    assert_eq!(step([0, 5], [5, 5]), None);
    // From 60 to 140 cm/s takes 0.533 s. That fits in a diagonal, but it is the old step that counts.
    assert_eq!(step([2, 3], [3, 7]), None);
    assert_eq!(step([3, 3], [2, 7]), Some(([2, 1], 404_000)));
    // Stopping from 60 cm/s takes 0.4 s, or 1 s with a quarter turn. 120 cm/s is too fast.
    assert_eq!(step([0, 3], [0, 0]), Some(([1, 1], 400_000)));
    assert_eq!(step([0, 3], [8, 0]), Some(([1, 1], 1_000_000)));
    assert_eq!(step([0, 6], [0, 0]), None);
    // At rest it turns to any other heading.
    assert_eq!(step([0, 0], [16, 0]), Some(([1, 1], 2_000_000)));
    assert_eq!(step([0, 0], [31, 0]), Some(([1, 1], 122_223)));
    assert_eq!(step([0, 0], [0, 0]), None);
}

#[test]
fn the_corners_make_a_query_only_if_straight_steps_join_them() {
    let mut outcomes = HashSet::new();
    for number in 0..60 {
        let robot = Robot::generate(3, 2, 34, &mut Seed(1).instance(number)).unwrap();
        let is_free = |x, y| robot.pose(x, y, 0, 0).is_some();
        // Two of the six cells are blocked, so the way over the top is never whole.
        let is_joined = (0..3).all(|x| is_free(x, 1));
        let ends = robot.pose(0, 1, 0, 0).zip(robot.pose(2, 1, 0, 0));
        let query = robot.corner_query().map(|query| (query.start, query.goal));
        assert_eq!(query, ends.filter(|_| is_joined));
        outcomes.insert((is_joined, ends.is_some() && is_free(1, 0)));
    }
    assert!(outcomes.contains(&(true, false)) && outcomes.contains(&(false, true)));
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
