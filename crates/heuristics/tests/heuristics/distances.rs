//! Landmarks and regions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Mutex;

use halfway_graphs::grid::{Grid, Moves, generate_obstacles};
use halfway_graphs::network::{Network, RoadCost, generate_roads};
use halfway_graphs::tiles::Tiles;
use halfway_graphs::{Cost, Direction, Graph, INFINITE, Query, Seed};
use halfway_heuristics::{
    BuildError, BuildOptions, Cache, Heuristic, Landmarks, Regions, Selection,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SELECTIONS: [Selection; 3] = [Selection::Random, Selection::Farthest, Selection::Avoid];

/// Plain Dijkstra from the nearest of `roots`, by index.
fn distances<G: Graph>(graph: &G, roots: Vec<G::State>) -> Vec<Cost> {
    let mut distances = vec![INFINITE; graph.index_bound().unwrap()];
    let mut queue: BinaryHeap<_> = (0..roots.len()).map(|place| Reverse((0, place))).collect();
    let mut states = roots;
    while let Some(Reverse((distance, place))) = queue.pop() {
        let known = &mut distances[graph.index(states[place])];
        if *known == INFINITE {
            *known = distance;
            graph.neighbours(states[place], Direction::Forward, |edge| {
                queue.push(Reverse((distance + edge.cost, states.len())));
                states.push(edge.to);
            });
        }
    }
    distances
}

fn seeded(seed: u64) -> BuildOptions<'static> {
    let mut options = BuildOptions::default();
    options.seed = Seed(seed);
    options
}

/// Directed or not, connected or not, with loops and parallel arcs. Costs can be zero, fit 32 bits
/// on short paths only, or pass them on every arc.
fn networks() -> impl Strategy<Value = Network> {
    let units = prop::sample::select(vec![1, 20_000_000, 3_000_000_000]);
    (1..48u32, units, any::<[bool; 2]>()).prop_flat_map(
        |(nodes, unit, [is_undirected, has_ring])| {
            let arc = (
                0..nodes,
                0..nodes,
                (0..10u64).prop_map(move |cost| cost * unit),
            );
            prop::collection::vec(arc, 0..5 * nodes as usize).prop_map(move |mut arcs| {
                if has_ring {
                    arcs.extend((0..nodes).map(|node| (node, (node + 1) % nodes, 7 * unit)));
                }
                if is_undirected {
                    arcs.extend(
                        arcs.clone()
                            .into_iter()
                            .map(|(from, to, cost)| (to, from, cost)),
                    );
                }
                Network::from_arcs(nodes, arcs).unwrap()
            })
        },
    )
}

/// Checks what `heuristic` states, from each of `starts` to each of `states`.
fn check_facts<G: Graph, H: Heuristic<G::State>>(
    graph: &G,
    starts: &[G::State],
    states: &[G::State],
    heuristic: impl Fn(Query<G::State>) -> H,
) {
    for &start in starts {
        let truth = distances(graph, vec![start]);
        for &goal in states {
            let heuristic = heuristic(Query { start, goal });
            let (estimate, distance) = (heuristic.between(start, goal), truth[graph.index(goal)]);
            assert_eq!(heuristic.estimate(start, Direction::Forward), estimate);
            assert_eq!(heuristic.estimate(goal, Direction::Backward), estimate);
            assert!(estimate <= distance);
            let facts = heuristic.facts();
            if let (Some(epsilon), true) = (facts.error_bound, distance < INFINITE) {
                assert!(distance - estimate <= epsilon);
            }
            for (end, direction) in [start, goal].into_iter().zip(Direction::BOTH) {
                graph.neighbours(end, direction, |edge| {
                    let onward = edge.cost + heuristic.estimate(edge.to, direction);
                    assert!(!facts.consistent || estimate <= onward);
                });
            }
        }
    }
}

/// Checks the whole table against one plain Dijkstra a region.
fn check_table<G: Graph>(graph: &G, states: &[G::State], regions: &Regions) {
    let region = |state| regions.region(graph.index(state));
    for number in 0..regions.count() {
        let members: Vec<_> = states
            .iter()
            .copied()
            .filter(|&state| region(state) == number)
            .collect();
        let (start, truth) = (members[0], distances(graph, members));
        let mut row = vec![INFINITE; regions.count()];
        for &state in states {
            row[region(state)] = row[region(state)].min(truth[graph.index(state)]);
        }
        let heuristic = regions.heuristic(graph, Query { start, goal: start });
        for &state in states {
            assert_eq!(heuristic.between(start, state), row[region(state)]);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn landmarks_are_admissible_and_consistent(
        graph in networks(),
        selection in prop::sample::select(&SELECTIONS),
        (count, active, seed) in (1..12usize, 1..12usize, any::<u64>()),
    ) {
        let nodes: Vec<_> = graph.nodes().collect();
        let landmarks = Landmarks::build(&graph, graph.nodes(), count, selection, &seeded(seed))?;
        check_facts(&graph, &nodes, &nodes, |query| {
            let all = landmarks.heuristic(&graph, query);
            let some = all.clone().with_active(active);
            // The best landmark for the query itself is always among the active ones.
            assert_eq!(some.between(query.start, query.goal), all.between(query.start, query.goal));
            some
        });
    }

    #[test]
    fn with_a_landmark_on_every_node_estimates_are_exact(
        graph in networks(),
        selection in prop::sample::select(&SELECTIONS),
    ) {
        let landmarks = Landmarks::build(&graph, graph.nodes(), 64, selection, &seeded(1))?;
        let heuristic = landmarks.heuristic(&graph, graph.query(0, 0));
        for from in graph.nodes() {
            let estimates: Vec<_> = graph.nodes().map(|to| heuristic.between(from, to)).collect();
            prop_assert_eq!(estimates, distances(&graph, vec![from]));
        }
    }

    #[test]
    fn regions_hold_the_least_distances_and_keep_their_epsilon(
        graph in networks(),
        (count, seed) in (prop_oneof![1..6usize, 1..60usize], any::<u64>()),
    ) {
        let nodes: Vec<_> = graph.nodes().collect();
        let regions = Regions::build(&graph, graph.nodes(), count, &seeded(seed))?;
        check_table(&graph, &nodes, &regions);
        check_facts(&graph, &nodes, &nodes, |query| regions.heuristic(&graph, query));
        let reaches_all = |&node: &_| !distances(&graph, vec![node]).contains(&INFINITE);
        if graph.facts().undirected || nodes.iter().all(reaches_all) {
            prop_assert!(regions.error_bound().is_some());
        }
    }
}

#[test]
fn both_work_on_a_grid_with_walls_and_islands() {
    let map = generate_obstacles(60, 50, 0.3, &mut Seed(2).world()).unwrap();
    let grid = Grid::new(map, Moves::default());
    let cells: Vec<_> = grid.map().passable_cells().collect();
    let starts: Vec<_> = cells.iter().copied().step_by(97).collect();
    let regions = Regions::build(&grid, cells.iter().copied(), 70, &seeded(1)).unwrap();
    assert_eq!(
        regions.count(),
        71,
        "the islands without a centre make one more"
    );
    check_table(&grid, &cells, &regions);
    check_facts(&grid, &starts, &cells, |query| {
        regions.heuristic(&grid, query)
    });
    for selection in SELECTIONS {
        let landmarks =
            Landmarks::build(&grid, cells.iter().copied(), 5, selection, &seeded(1)).unwrap();
        check_facts(&grid, &starts, &cells, |query| {
            landmarks.heuristic(&grid, query)
        });
    }
}

#[test]
fn the_table_is_right_where_a_core_is_left_and_only_long_paths_pass_32_bits() {
    // A hub has too many arcs to be contracted, and so keeps its whole ring.
    let (nodes, hub) = (100, 100);
    let ring = (0..nodes).map(|node| (node, (node + 1) % nodes, 50_000_000));
    let graph =
        Network::from_arcs(nodes + 1, ring.chain((0..nodes).map(|node| (hub, node, 1)))).unwrap();
    let regions = Regions::build(&graph, graph.nodes(), 101, &seeded(1)).unwrap();
    check_table(&graph, &graph.nodes().collect::<Vec<_>>(), &regions);
}

#[test]
fn careful_selections_estimate_better_than_random() {
    let roads = generate_roads(4000, RoadCost::Distance, &mut Seed(1).world()).unwrap();
    let [random, farthest, avoid] = SELECTIONS.map(|selection| {
        let landmarks = Landmarks::build(&roads, roads.nodes(), 6, selection, &seeded(1)).unwrap();
        let queries = (0..500).map(|number| roads.random_query(&mut Seed(1).instance(number)));
        let estimate = |query: Query<_>| {
            landmarks
                .heuristic(&roads, query)
                .between(query.start, query.goal)
        };
        queries.map(estimate).sum::<Cost>()
    });
    assert!(random < farthest.min(avoid), "{random} {farthest} {avoid}");
}

#[test]
fn the_cache_is_keyed_by_the_graph_and_every_parameter() {
    let folder = tempfile::tempdir().unwrap();
    let cached = |cost, count, seed| {
        let graph = Network::from_arcs(3, [(0, 1, 4), (1, 2, cost), (2, 0, 1)]).unwrap();
        let nodes: Vec<_> = graph.nodes().collect();
        let mut options = seeded(seed);
        options.cache = Cache::in_folder(folder.path());
        let regions = Regions::build(&graph, graph.nodes(), count, &options).unwrap();
        check_table(&graph, &nodes, &regions);
        let mut reports = vec![regions.preprocessing()];
        for selection in SELECTIONS {
            let landmarks =
                Landmarks::build(&graph, graph.nodes(), count, selection, &options).unwrap();
            check_facts(&graph, &nodes, &nodes, |query| {
                landmarks.heuristic(&graph, query)
            });
            reports.push(landmarks.preprocessing());
        }
        reports
    };
    for (cost, count, seed) in [(5, 2, 1), (1 << 40, 2, 1), (5, 3, 1), (5, 2, 2)] {
        for (first, second) in cached(cost, count, seed)
            .iter()
            .zip(cached(cost, count, seed))
        {
            assert_eq!((first.cached, second.cached), (false, true));
            assert_eq!((first.time, first.bytes), (second.time, second.bytes));
        }
    }
}

#[test]
fn progress_reaches_the_end() {
    let roads = generate_roads(500, RoadCost::Distance, &mut Seed(1).world()).unwrap();
    let most = Mutex::new((0, 0));
    let progress = |done, steps| {
        let mut most = most.lock().unwrap();
        *most = (done, steps).max(*most);
    };
    let mut options = BuildOptions::default();
    options.progress = &progress;
    Landmarks::build(&roads, roads.nodes(), 3, Selection::Avoid, &options).unwrap();
    assert_eq!(*most.lock().unwrap(), (3, 3));
    Regions::build(&roads, roads.nodes(), 70, &options).unwrap();
    assert_eq!(*most.lock().unwrap(), (70, 70));
}

#[test]
fn what_cannot_be_built_is_refused() {
    let graph = Network::from_arcs(10, [(0, 1, 1 << 40)]).unwrap();
    let landmarks = |count, bytes| {
        let mut options = BuildOptions::default();
        options.budget = halfway_graphs::MemoryBudget::new(bytes);
        Landmarks::build(&graph, graph.nodes(), count, Selection::Random, &options).err()
    };
    for count in [0, 257] {
        assert!(matches!(
            landmarks(count, 9999),
            Some(BuildError::Count { .. })
        ));
    }
    let needed = |bytes| match landmarks(10, bytes) {
        Some(BuildError::OverBudget(refusal)) => refusal.needed,
        other => panic!("{other:?}"),
    };
    // The narrow table takes 800 bytes, and the wide one that this cost calls for 800 more.
    let narrow = needed(0);
    assert_eq!((needed(narrow - 1), needed(narrow)), (narrow, narrow + 800));
    assert_eq!(landmarks(10, narrow + 800), None);
    let puzzle = Tiles::<u64>::new(4, 4).unwrap();
    let regions = Regions::build(&puzzle, std::iter::empty(), 4, &BuildOptions::default());
    assert_eq!(regions.err(), Some(BuildError::NotIndexed));
}
