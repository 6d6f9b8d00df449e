//! The libraries' searches against the `pathfinding` crate, on our own graphs and heuristics.

use halfway_algorithms::{AStar, Jps, Problem, Search};
use halfway_graphs::grid::{Cell, Grid, Moves, moving_ai};
use halfway_graphs::network::Network;
use halfway_graphs::text::Text;
use halfway_graphs::{Cost, Direction, Graph, Query};
use halfway_heuristics::{GridDistance, Heuristic, Zero};
use smallvec::SmallVec;

use crate::Bench;
use crate::inputs::{self, Costs, Floor, Shape};
use crate::ratios::{Against, Ratios, seconds};

const SIDE: u16 = 2000;
/// A short query is repeated until about this much time has gone by.
const LEAST_SECONDS: f64 = 0.02;

pub fn measure(bench: &Bench, ratios: &mut Ratios) {
    if !bench.wants("pathfinding") {
        return;
    }
    for floor in Floor::ALL {
        bench.write("floor.map", &floor.map(SIDE.into(), bench.seed));
        let map = moving_ai::read_map(Text::open(bench.path("floor.map")).unwrap()).unwrap();
        let grid = Grid::new(map, Moves::default());
        let jps = Jps::new(&grid).unwrap();
        for away in [4, 50, 900] {
            let [start, goal] = [
                Cell::new(SIDE / 2, SIDE / 2),
                Cell::new(SIDE / 2 + away, SIDE / 2 + 2),
            ];
            let query = Query { start, goal };
            let heuristic = GridDistance::octile(&grid, query);
            let problem = Problem::new(&grid, &heuristic, query);
            let input = format!("{floor:?} map, {away} cells away");
            compare(ratios, ["astar", &input], problem, &|| {
                AStar::new().solve(problem).unwrap().cost()
            });
            compare(ratios, ["jps", &input], problem, &|| {
                jps.solve(query).cost()
            });
        }
    }
    for (shape, costs) in Shape::ALL
        .into_iter()
        .flat_map(|shape| Costs::ALL.map(|costs| (shape, costs)))
    {
        let edges = shape.edges(400_000, costs, bench.seed);
        let arcs = edges
            .iter()
            .flat_map(|&(from, to, cost)| [(from, to, cost), (to, from, cost)]);
        let nodes = inputs::node_count(&edges);
        let network = Network::from_arcs(nodes, arcs).unwrap();
        let (start, next, _) = edges[edges.len() / 2];
        for (reach, goal) in [("near", next), ("far", nodes - 1)] {
            let problem = Problem::new(&network, &Zero, network.query(start, goal));
            let input = format!("{shape:?} graph, {costs:?} costs, {reach}");
            compare(ratios, ["dijkstra", &input], problem, &|| {
                AStar::dijkstra().solve(problem).unwrap().cost()
            });
        }
    }
}

/// Adds the ratio of the times for a whole query, since the two break ties differently.
fn compare<G: Graph, H: Heuristic<G::State>>(
    ratios: &mut Ratios,
    [work, input]: [&str; 2],
    problem: Problem<'_, G, H>,
    ours: &dyn Fn() -> Option<Cost>,
) {
    let Problem {
        graph,
        heuristic,
        query,
        ..
    } = problem;
    let peer = || {
        let successors = |&state: &G::State| {
            let mut edges = SmallVec::<[_; 16]>::new();
            graph.neighbours(state, Direction::Forward, |edge| {
                edges.push((edge.to, edge.cost));
            });
            edges
        };
        let estimate = |&state: &G::State| heuristic.estimate(state, Direction::Forward);
        let found = pathfinding::prelude::astar(&query.start, successors, estimate, |&state| {
            state == query.goal
        });
        found.map(|(_, cost)| cost)
    };
    assert_eq!(ours(), peer(), "{work} on {input}");
    let times = [ours, &peer].map(|search| {
        let repeats = (LEAST_SECONDS / seconds(search).max(1e-7)).ceil();
        seconds(|| (0..repeats as u32).filter_map(|_| search()).sum::<Cost>()) / repeats
    });
    ratios.add(Against::Peer, work, input, times);
}
