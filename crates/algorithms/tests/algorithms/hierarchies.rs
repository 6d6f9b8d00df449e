//! Contraction hierarchies, against a plain Dijkstra.

use std::collections::HashSet;

use halfway_algorithms::testing::distances_from;
use halfway_algorithms::{Ch, Limit, Limits, Status};
use halfway_graphs::network::{Network, RoadCost, generate_roads};
use halfway_graphs::{Cost, Direction, Graph, INFINITE, MemoryBudget, Seed};
use halfway_heuristics::{BuildError, BuildOptions, Cache, Hierarchy};
use proptest::prelude::*;

use crate::support::{consistent_cases, seeded};

type Arc = (u32, u32, Cost);

/// Checks the queries from `starts` to every node: each path is shortest, real and without circles.
fn check(nodes: u32, arcs: &[Arc], starts: impl Iterator<Item = u32>) -> Hierarchy {
    let network = Network::from_arcs(nodes, arcs.iter().copied()).unwrap();
    let hierarchy = Hierarchy::build(&network, &BuildOptions::default()).unwrap();
    for start in starts {
        for (goal, distance) in (0..).zip(distances_from(nodes, arcs, start)) {
            let query = network.query(start, goal);
            let outcome = Ch::new(&hierarchy).solve(query);
            assert_eq!(
                outcome.cost().unwrap_or(INFINITE),
                distance,
                "{start} to {goal}"
            );
            assert_eq!(outcome.counts.necessary, None);
            let alone = Ch::new(&hierarchy).cost(query, &Limits::default());
            assert_eq!(alone, Ok(outcome.cost()));
            let Status::Solved(path) = outcome.status else {
                assert_eq!(outcome.status, Status::Unreachable);
                continue;
            };
            assert_eq!(path.replay(&network, query), Ok(()));
            assert_eq!(
                path.states.iter().collect::<HashSet<_>>().len(),
                path.states.len()
            );
        }
    }
    hierarchy
}

fn both_ways(arcs: impl Iterator<Item = Arc>) -> Vec<Arc> {
    arcs.flat_map(|(from, to, cost)| [(from, to, cost), (to, from, cost)])
        .collect()
}

fn roads(nodes: u32) -> Network {
    generate_roads(nodes, RoadCost::TravelTime, &mut Seed(1).instance(0)).unwrap()
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn it_finds_a_shortest_path_between_all_pairs(case in consistent_cases()) {
        prop_assert_eq!(check(case.nodes, &case.arcs, 0..case.nodes).core_size(), 0);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// 140 nodes are all joined, mostly at great cost, and too crowded to contract.
    #[test]
    fn paths_cross_a_core(
        costs in prop::collection::vec(0..400u64, 997),
        outskirts in prop::collection::vec((0..240u32, 140..240u32, 0..20u64, any::<bool>()), 250),
        is_undirected: bool,
    ) {
        let pairs = (0..140).flat_map(|from| (0..140).map(move |to| (from, to)));
        let clique = pairs.zip(costs.iter().cycle()).map(|((from, to), &cost)| (from, to, cost));
        let turned = |&(a, b, cost, is_inward)| if is_inward { (b, a, cost) } else { (a, b, cost) };
        let arcs = clique.chain(outskirts.iter().map(turned));
        let arcs = if is_undirected { both_ways(arcs) } else { arcs.collect() };
        let core = check(240, &arcs, (0..240).step_by(59)).core_size();
        prop_assert!((140..240).contains(&core));
    }
}

#[test]
fn long_shortcuts_unpack_on_roads_with_and_without_one_way_streets() {
    let network = roads(1500);
    let mut arcs = Vec::new();
    for node in network.nodes() {
        network.neighbours(node, Direction::Forward, |edge| {
            arcs.push((network.id(node), network.id(edge.to), edge.cost));
        });
    }
    check(1500, &arcs, (0..1500).step_by(499));
    arcs.retain(|&(from, to, _)| (3 * from + to) % 11 != 0);
    check(1500, &arcs, (0..1500).step_by(499));
}

#[test]
fn a_hub_is_contracted_once_its_neighbours_have_gone() {
    let star = both_ways((1..1000).map(|leaf| (0, leaf, Cost::from(leaf))));
    assert_eq!(check(1000, &star, 0..2).core_size(), 0);
}

#[test]
fn a_build_keeps_its_budget_shows_its_progress_and_is_cached() {
    let (network, folder) = (roads(3000), tempfile::tempdir().unwrap());
    let mut options = BuildOptions::default();
    options.cache = Cache::in_folder(folder.path());
    options.budget = MemoryBudget::new(600_000);
    let refusal = Hierarchy::build(&network, &options).unwrap_err();
    assert!(matches!(refusal, BuildError::OverBudget(_)), "{refusal}");
    assert_eq!(options.budget.available(), 600_000);

    let shown = std::sync::Mutex::new(Vec::new());
    let progress = |done, all| shown.lock().unwrap().push((done, all));
    (options.budget, options.progress) = (MemoryBudget::default(), &progress);
    let [built, read] = [(); 2].map(|()| Hierarchy::build(&network, &options).unwrap());
    assert_eq!(
        *shown.lock().unwrap(),
        [(1024, 3000), (2048, 3000), (3000, 3000)]
    );
    assert!(!built.preprocessing().cached && read.preprocessing().cached);
    let [built, read] =
        [built, read].map(|hierarchy| Ch::new(&hierarchy).solve(network.query(0, 2999)));
    assert_eq!((built.status, built.counts), (read.status, read.counts));
}

#[test]
fn a_query_keeps_its_limits_and_leaves_nothing_behind() {
    let network = roads(400);
    let hierarchy = Hierarchy::build(&network, &BuildOptions::default()).unwrap();
    let (search, query) = (Ch::new(&hierarchy), network.query(0, 399));
    let whole = search.solve(query);
    let [mut few, mut small] = [Limits::default(), Limits::default()];
    (few.expansions, small.memory) = (Some(5), Some(whole.peak_bytes - 1));
    for (limits, limit) in [(few, Limit::Expansions), (small, Limit::Memory)] {
        assert_eq!(
            search.solve_with(query, &limits, None).status,
            Status::Stopped(limit)
        );
        assert_eq!(search.solve(query).counts, whole.counts);
    }
}

#[test]
fn a_graph_that_contraction_cannot_shrink_is_left_nearly_whole() {
    const NODES: u32 = 4000;
    let arc = |number: u32| {
        let mixed = number
            .wrapping_mul(0x9e37_79b9)
            .rotate_left(15)
            .wrapping_mul(0x85eb_ca6b);
        (
            number % NODES,
            (mixed >> 8) % NODES,
            Cost::from(1 + mixed % 3),
        )
    };
    let arcs = both_ways((0..15 * NODES).map(arc));
    assert!(check(NODES, &arcs, 0..1).core_size() > NODES / 10 * 9);
}
