//! FF and FFF, against a plain Dijkstra and the theorems of Loh (2003).

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::time::Duration;

use halfway_algorithms::{
    AStar, ClosestPoints, Cover, Event, FrontToFront, Limit, Limits, Needs, NotApplicable, Outcome,
    Problem, Search, Status,
};
use halfway_graphs::grid::{Cell, Grid, Moves, generate_obstacles};
use halfway_graphs::lattice::{Family, manhattan};
use halfway_graphs::network::{Network, NetworkBuilder};
use halfway_graphs::{Cost, Direction, Graph, Query, Seed};
use halfway_heuristics::{LatticeDistance, Zero};
use proptest::prelude::*;

use crate::support::seeded;

const BOTH: [FrontToFront; 2] = [FrontToFront::exact(), FrontToFront::fast()];

fn distances<G: Graph>(graph: &G, from: G::State) -> HashMap<G::State, Cost> {
    let (mut settled, mut pushed) = (HashMap::new(), vec![from]);
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    while let Some(Reverse((distance, at))) = queue.pop() {
        if let Entry::Vacant(entry) = settled.entry(pushed[at]) {
            entry.insert(distance);
            graph.neighbours(pushed[at], Direction::Forward, |edge| {
                queue.push(Reverse((distance + edge.cost, pushed.len())));
                pushed.push(edge.to);
            });
        }
    }
    settled
}

type Visit<S> = (S, Direction, Cost);

fn run<G: Graph>(
    search: FrontToFront,
    graph: &G,
    query: Query<G::State>,
) -> (Outcome<G::State>, Vec<Visit<G::State>>) {
    let (mut visits, mut bound) = (Vec::new(), 0);
    let mut note = |event: Event<'_, _>| match event {
        Event::Expanded {
            state,
            direction,
            g,
        } => visits.push((state, direction, g)),
        Event::LowerBound(lower) => bound = lower,
        _ => {}
    };
    // A search that loops fails instead of hanging.
    let mut limits = Limits::default();
    limits.time = Some(Duration::from_secs(60));
    let outcome = search
        .solve_with(Problem::new(graph, &Zero, query), &limits, Some(&mut note))
        .unwrap();
    assert!(!matches!(outcome.status, Status::Stopped(_)));
    assert!(outcome.cost().is_none_or(|cost| bound <= cost));
    (outcome, visits)
}

/// Theorems 1, 2, 4 and 5, for both algorithms and both structures.
fn check<G: Graph>(graph: &G, query: Query<G::State>) {
    let truth = [query.start, query.goal].map(|end| distances(graph, end));
    let optimum = truth[0].get(&query.goal).copied();
    let goal = graph.lattice_point(query.goal);
    let is_in_n1 = |&(&state, &g): &(&G::State, &Cost)| {
        optimum.is_none_or(|cost| g + manhattan(&graph.lattice_point(state), &goal) <= cost)
    };
    let most_by_astar = truth[0].iter().filter(is_in_n1).count();

    for search in BOTH {
        let (outcome, visits) = run(search, graph, query);
        assert_eq!(outcome.cost(), optimum, "{search:?}");
        if let Some(path) = outcome.path() {
            assert_eq!(path.replay(graph, query), Ok(()));
        }
        for (state, side, g) in &visits {
            assert_eq!(truth[side.index()][state], *g);
        }
        assert_eq!(outcome.counts.expanded, visits.len() as u64);
        assert!(visits.len() <= 2 * most_by_astar);
        let by_range_tree = search.with_structure(ClosestPoints::RangeTree);
        assert_eq!(run(by_range_tree, graph, query).1, visits);
    }
}

fn lattices(largest_sides: [u32; 3]) -> impl Strategy<Value = (Family, usize, u32, Seed)> {
    let family = prop_oneof![
        (0.25..1.0).prop_map(|density| Family::Random { density }),
        (0.0..0.3).prop_map(|loops| Family::Maze { loops }),
        (2..4u32).prop_map(|pocket| Family::Pockets { pocket }),
    ];
    let shape = prop_oneof![
        4 => (Just(2), 2..=largest_sides[0]),
        2 => (Just(3), 2..=largest_sides[1]),
        1 => (Just(4), 2..=largest_sides[2]),
    ];
    (family, shape, any::<u64>())
        .prop_map(|(family, (dimensions, side), seed)| (family, dimensions, side, Seed(seed)))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn the_theorems_hold_on_lattices((family, dimensions, side, seed) in lattices([24, 8, 4])) {
        let stream = &mut seed.world();
        let (lattice, query) = family.generate(dimensions, side, stream).unwrap();
        check(&lattice, query);
        // These need have no path.
        check(&lattice, lattice.random_query(stream));
        check(&lattice, Query { goal: query.start, ..query });
    }

    #[test]
    fn the_theorems_hold_on_grids(seed: u64, ends in [0..20u16, 0..20u16, 0..20u16, 0..20u16]) {
        let map = generate_obstacles(20, 20, 0.3, &mut Seed(seed).world()).unwrap();
        let cells: Vec<Cell> = map.passable_cells().collect();
        let cell = |x, y| cells[usize::from(20 * y + x) % cells.len()];
        let query = Query { start: cell(ends[0], ends[1]), goal: cell(ends[2], ends[3]) };
        check(&Grid::new(map, Moves::Four), query);
    }

    #[test]
    fn ff_visits_a_closest_pair_at_each_step((family, dimensions, side, seed) in lattices([12, 5, 3])) {
        let (lattice, query) = family.generate(dimensions, side, &mut seed.world()).unwrap();
        let mut fronts = [query.start, query.goal].map(|end| HashMap::from([(end, 0)]));
        let mut visited = HashSet::new();
        let priority = |(p, g_p), (q, g_q)| {
            let gap = manhattan(&lattice.lattice_point(p), &lattice.lattice_point(q));
            (g_p + gap + g_q, gap)
        };
        for step in run(FrontToFront::exact(), &lattice, query).1.chunks(2) {
            let [forward, backward] = [0, 1].map(|side| fronts[side].iter().map(|(&at, &g)| (at, g)));
            let pairs = forward.flat_map(|p| backward.clone().map(move |q| priority(p, q)));
            let chosen = priority((step[0].0, step[0].2), (step[1].0, step[1].2));
            prop_assert_eq!(Some(chosen), pairs.min());
            for &(state, side, g) in step {
                let front = &mut fronts[side.index()];
                front.remove(&state);
                visited.insert((state, side));
                lattice.neighbours(state, side, |edge| {
                    if !visited.contains(&(edge.to, side)) {
                        let known = front.entry(edge.to).or_insert(Cost::MAX);
                        *known = (g + edge.cost).min(*known);
                    }
                });
            }
        }
    }
}

#[test]
fn lures_draw_in_front_to_end_searches_but_not_fff() {
    for family in [Family::Lure, Family::TwinLures] {
        for side in [10, 30, 90] {
            let (lattice, query) = family
                .generate(2, side, &mut Seed(1).instance(side))
                .unwrap();
            let manhattan = LatticeDistance::new(&lattice, query).unwrap();
            let problem = Problem::new(&lattice, &manhattan, query);
            let quarter_of_a_lure = u64::from(side * side / 4);

            let fff = FrontToFront::fast().solve(problem).unwrap().counts.expanded;
            assert_eq!(fff, if family == Family::Lure { 7 } else { 8 });
            assert!(AStar::new().solve(problem).unwrap().counts.expanded > quarter_of_a_lure);
            let fewest_front_to_end = Cover::GmxCu.solve(problem).unwrap().counts.necessary;
            assert_eq!(
                fewest_front_to_end.unwrap() > quarter_of_a_lure,
                family == Family::TwinLures
            );
        }
    }
}

/// Here Figure 2, as printed, pops and pushes one vertex for ever.
#[test]
fn fff_ends_when_its_seed_and_the_point_closest_to_it_have_both_crossed() {
    #[rustfmt::skip]
    let lines: [&[[i64; 2]]; 9] = [
        &[[4, 24], [4, 18], [4, 13], [13, 13], [13, 18], [16, 18]],
        &[[4, 18], [0, 18]],
        &[[4, 24], [4, 25], [0, 25], [0, 30], [4, 30], [13, 30], [13, 25], [13, 24], [16, 24],
          [20, 24], [20, 18], [29, 18], [29, 13], [32, 13], [32, 18], [32, 24]],
        &[[0, 30], [0, 32]],
        &[[4, 30], [4, 32], [13, 32], [16, 32], [16, 30], [20, 30], [20, 25], [25, 25], [25, 30],
          [29, 30], [29, 25], [29, 24], [32, 24]],
        &[[20, 25], [16, 25]],
        &[[29, 24], [25, 24]],
        &[[32, 24], [32, 25], [32, 30], [32, 32]],
        &[[32, 32], [29, 32], [25, 32], [20, 32]],
    ];
    let mut points = lines.concat();
    points.sort_unstable_by_key(|&[x, y]| (y, x));
    points.dedup();
    let id = |point: [i64; 2]| points.iter().position(|&each| each == point).unwrap() as u32;
    let in_space = |[x, y]: [i64; 2]| [x, y, 0, 0];
    let mut builder = NetworkBuilder::new(points.len() as u32).unwrap();
    for ends in lines.iter().flat_map(|line| line.windows(2)) {
        let length = manhattan(&in_space(ends[0]), &in_space(ends[1]));
        builder.add_edge(id(ends[0]), id(ends[1]), length).unwrap();
    }
    let all: Vec<_> = points.iter().copied().map(in_space).collect();
    let lattice = builder.build().unwrap().with_lattice(2, &all).unwrap();
    check(&lattice, lattice.query(id([4, 24]), id([32, 24])));
}

#[test]
fn limits_stop_both_and_other_graphs_are_refused() {
    let maze = Family::Maze { loops: 0.0 };
    let (lattice, query) = maze.generate(2, 100, &mut Seed(1).world()).unwrap();
    let problem = Problem::new(&lattice, &Zero, query);
    let road = Network::from_arcs(2, [(0, 1, 1)]).unwrap();
    for search in BOTH {
        let mut limits = [(); 3].map(|()| Limits::default());
        limits[0].expansions = Some(33);
        limits[1].memory = Some(search.solve(problem).unwrap().peak_bytes / 2);
        limits[2].time = Some(Duration::ZERO);
        let outcomes = limits.map(|limits| search.solve_with(problem, &limits, None).unwrap());
        assert_eq!(outcomes[0].counts.expanded, 33);
        assert_eq!(
            outcomes.map(|outcome| outcome.status),
            [Limit::Expansions, Limit::Memory, Limit::Time].map(Status::Stopped)
        );
        let refusal = search.solve(Problem::new(&road, &Zero, road.query(0, 1)));
        assert_eq!(refusal.err(), Some(NotApplicable(Needs::Lattice)));
    }
}
