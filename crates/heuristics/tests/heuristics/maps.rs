//! The heuristics of road maps and grids keep their facts, on every edge and for every target.

use halfway_graphs::grid::{Cell, Diagonal, Grid, Map, Moves, Terrain, generate_obstacles};
use halfway_graphs::network::{Network, Point, RoadCost, generate_roads};
use halfway_graphs::{Cost, Direction, Graph, MAX_PATH_COST, Query, Seed};
use halfway_heuristics::{EuclideanTable, GridDistance, Heuristic};
use proptest::prelude::*;

/// Zero at the target and consistent, and so admissible too.
fn assert_consistent<G: Graph, H: Heuristic<G::State>>(
    graph: &G,
    states: &[G::State],
    heuristic: impl Fn(Query<G::State>) -> H,
) {
    for (&start, &goal) in states.iter().zip(states.iter().rev()) {
        let query = Query { start, goal };
        let heuristic = heuristic(query);
        for direction in Direction::BOTH {
            assert_eq!(heuristic.estimate(query.target(direction), direction), 0);
            for &state in states {
                let here = heuristic.estimate(state, direction);
                assert!(here <= MAX_PATH_COST);
                assert_eq!(here, heuristic.between(state, query.target(direction)));
                assert_eq!(here, heuristic.between(query.target(direction), state));
                graph.neighbours(state, direction, |edge| {
                    assert!(here <= edge.cost + heuristic.estimate(edge.to, direction));
                });
            }
        }
    }
}

fn assert_euclidean_consistent(network: &Network) {
    let table = EuclideanTable::new(network).unwrap();
    assert_consistent(network, &network.nodes().collect::<Vec<_>>(), |query| {
        table.heuristic(query)
    });
}

proptest! {
    #[test]
    fn euclidean_is_consistent_on_any_network(
        points in prop::array::uniform8(prop_oneof![prop::array::uniform2(-2..3), any::<Point>()]),
        arcs in prop::collection::vec((0..8_u32, 0..8_u32, prop_oneof![0..9_u64, 0..1_u64 << 52]), 0..12),
    ) {
        let network = Network::from_arcs(8, arcs).unwrap();
        assert_euclidean_consistent(&network.with_coordinates(&points).unwrap());
    }

    /// Every arc is at top speed and points at the target, so nothing hides a rounding error.
    #[test]
    fn euclidean_is_consistent_on_a_straight_road(
        step in prop::array::uniform2(1..50_i32),
        gap in 0..40_000_000_i32,
        cost in prop_oneof![1..100_u64, 1..1_u64 << 52],
    ) {
        let place = |id: i32| step.map(|step| step * if id == 9 { id + gap } else { id });
        let network = Network::from_arcs(10, (0..8).map(|id| (id, id + 1, cost))).unwrap();
        assert_euclidean_consistent(&network.with_coordinates(&(0..10).map(place).collect::<Vec<_>>()).unwrap());
    }
}

#[test]
fn euclidean_is_consistent_on_generated_roads() {
    for cost in [RoadCost::TravelTime, RoadCost::Distance] {
        assert_euclidean_consistent(&generate_roads(200, cost, &mut Seed(1).world()).unwrap());
    }
}

#[test]
fn a_free_arc_does_not_blind_the_euclidean_heuristic() {
    let network = Network::from_arcs(3, [(0, 1, 0), (1, 2, 500)]).unwrap();
    assert!(EuclideanTable::new(&network).is_none());
    let network = network
        .with_coordinates(&[[0, 0], [1, 0], [100, 0]])
        .unwrap();
    let (table, query) = (EuclideanTable::new(&network).unwrap(), network.query(0, 2));
    assert!(
        (499..=500).contains(
            &table
                .heuristic(query)
                .estimate(query.start, Direction::Forward)
        )
    );
}

fn all_moves() -> [Moves; 5] {
    let eight = |cost| Moves::Eight(Diagonal::from_decimal(cost).unwrap());
    [
        Moves::Four,
        Moves::default(),
        eight(1.0),
        eight(1.5),
        eight(2.0),
    ]
}

#[test]
fn octile_is_consistent_under_all_moves() {
    let map = generate_obstacles(9, 7, 0.2, &mut Seed(1).world()).unwrap();
    let cells: Vec<_> = map.passable_cells().collect();
    for moves in all_moves() {
        let grid = Grid::new(map.clone(), moves);
        assert_consistent(&grid, &cells, |query| GridDistance::octile(&grid, query));
    }
}

#[test]
fn manhattan_is_offered_only_where_it_cannot_overestimate() {
    let query = Query {
        start: Cell::new(4, 0),
        goal: Cell::new(1, 2),
    };
    let estimates = all_moves().map(|moves| -> (Cost, Option<Cost>) {
        let grid = Grid::new(Map::from_fn(5, 3, |_| Terrain::Land).unwrap(), moves);
        let estimate =
            |heuristic: GridDistance| heuristic.estimate(query.start, Direction::Forward);
        (
            estimate(GridDistance::octile(&grid, query)),
            GridDistance::manhattan(&grid, query).map(estimate),
        )
    });
    let root_two = 195_025 + 2 * 275_807;
    assert_eq!(
        estimates,
        [
            (5, Some(5)),
            (root_two, None),
            (3, None),
            (8, None),
            (5, Some(5))
        ]
    );
}
