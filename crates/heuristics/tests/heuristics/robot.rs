//! What the heuristics of the robot and of city navigation state of themselves, on every state of a
//! small instance. An estimate that is consistent, and zero at its target, is admissible too.

use halfway_graphs::citynav::CityNav;
use halfway_graphs::robot::{HEADINGS, Pose, Robot, Rules, SPEEDS};
use halfway_graphs::{Direction, Graph, INFINITE, Query, Seed};
use halfway_heuristics::{EuclideanTable, Heuristic, HeuristicFacts, RobotTables};

fn check_facts<G: Graph>(
    graph: &G,
    states: &[G::State],
    query: Query<G::State>,
    heuristic: &impl Heuristic<G::State>,
) {
    assert_eq!(
        heuristic.facts(),
        HeuristicFacts::CONSISTENT_BETWEEN_ANY_STATES
    );
    for direction in Direction::BOTH {
        let target = query.target(direction);
        assert_eq!(heuristic.estimate(target, direction), 0);
        for &state in states {
            let here = heuristic.estimate(state, direction);
            let between = match direction {
                Direction::Forward => heuristic.between(state, target),
                Direction::Backward => heuristic.between(target, state),
            };
            assert_eq!(here, between);
            graph.neighbours(state, direction, |edge| {
                assert!(here <= edge.cost + heuristic.estimate(edge.to, direction));
            });
        }
    }
}

#[test]
fn the_robots_heuristic_is_consistent_towards_every_cell_and_speed() {
    // The estimates ignore headings. The second floor is long enough to reach top speed on.
    let floors = [Rules::Plain, Rules::Wilt2013].map(|it| [(4, 4, 35, it), (18, 1, 0, it)]);
    for &(width, height, blocked, rules) in floors.as_flattened() {
        let robot = Robot::generate(width, height, blocked, &mut Seed(1).world()).unwrap();
        let robot = robot.with_rules(rules);
        let tables =
            RobotTables::build(&robot, &halfway_heuristics::BuildOptions::default()).unwrap();
        let cells = (0..robot.free_cells()).map(|cell| robot.position(cell));
        let motions =
            || (0..HEADINGS).flat_map(|heading| (0..SPEEDS).map(move |speed| (heading, speed)));
        let states: Vec<_> = cells
            .flat_map(|[x, y]| motions().map(move |motion| (x, y, motion)))
            .filter_map(|(x, y, (heading, speed))| robot.pose(x, y, heading, speed))
            .collect();
        let is_target = |pose: &&Pose| pose.heading() == 0 && (height > 1 || pose.cell() == 0);
        for &target in states.iter().filter(is_target) {
            let query = Query {
                start: target,
                goal: target,
            };
            check_facts(&robot, &states, query, &tables.heuristic(query));
        }
    }
}

#[test]
fn the_robots_heuristic_is_the_larger_of_its_two_parts() {
    let robot = Robot::generate(40, 1, 0, &mut Seed(1).world()).unwrap();
    let pose = |x, speed| robot.pose(x, 0, 0, speed).unwrap();
    let tables = RobotTables::build(&robot, &halfway_heuristics::BuildOptions::default()).unwrap();
    let heuristic = tables.heuristic(Query {
        start: pose(0, 0),
        goal: pose(39, 0),
    });
    // 15.6 m at 3 m/s take 5.2 s. From rest to rest, a search in real numbers finds 7.56 s.
    assert!(
        heuristic
            .between(pose(0, 15), pose(39, 15))
            .abs_diff(5_200_000)
            < 100
    );
    assert!(
        heuristic
            .between(pose(0, 0), pose(39, 0))
            .abs_diff(7_561_751)
            < 100
    );

    let (start, goal) = (pose(0, 0), pose(39, 0));
    let tables = RobotTables::build(&robot, &halfway_heuristics::BuildOptions::default())
        .unwrap()
        .at_top_speed();
    let at_top_speed = tables.heuristic(Query { start, goal }).between(start, goal);
    assert!(at_top_speed.abs_diff(5_200_000) < 100);

    let robot = Robot::generate(40, 1, 50, &mut Seed(1).world()).unwrap();
    let [start, goal] = [0, 19].map(|cell| robot.pose(robot.position(cell)[0], 0, 0, 0).unwrap());
    let tables = RobotTables::build(&robot, &halfway_heuristics::BuildOptions::default()).unwrap();
    assert_eq!(
        tables.heuristic(Query { start, goal }).between(start, goal),
        INFINITE
    );
}

#[test]
fn a_large_floor_has_no_estimates_between_any_states() {
    let robot = Robot::generate(100, 100, 35, &mut Seed(1).world()).unwrap();
    let query = robot.random_query(&mut Seed(1).instance(0));
    assert_eq!(
        RobotTables::build(&robot, &halfway_heuristics::BuildOptions::default())
            .unwrap()
            .heuristic(query)
            .facts(),
        HeuristicFacts::CONSISTENT
    );
}

#[test]
fn the_straight_line_is_consistent_between_all_places_of_all_cities() {
    let network = CityNav::new(12, 20, 5, 100)
        .unwrap()
        .generate(&mut Seed(1).world());
    let (table, nodes) = (
        EuclideanTable::new(&network).unwrap(),
        network.nodes().collect::<Vec<_>>(),
    );
    for &target in &nodes {
        let query = Query {
            start: target,
            goal: target,
        };
        check_facts(&network, &nodes, query, &table.heuristic(query));
    }
}
