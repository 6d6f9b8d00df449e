//! The vertex covers, against a matching on the listed edges and against the paper's instances.

use std::collections::HashMap;
use std::time::Duration;

use halfway_algorithms::{
    AStar, Bae, Balanced, BiAStar, Cover, DirectionRule, Dvcbs, Event, KkAdd, Limit, Limits, Nba,
    Problem, Search, Status, Stop,
};
use halfway_graphs::Direction::{Backward, Forward};
use halfway_graphs::grid::moving_ai::read_map;
use halfway_graphs::grid::{Cell, Diagonal, Grid, Mainland, Moves, generate_obstacles};
use halfway_graphs::hanoi::Hanoi;
use halfway_graphs::pancake::Pancake;
use halfway_graphs::text::Text;
use halfway_graphs::{Cost, Direction, Graph, INFINITE, Query, Seed, State, siag2023};
use halfway_heuristics::pdb::HanoiTables;
use halfway_heuristics::{Gap, GridDistance, Heuristic, HeuristicFacts};
use proptest::prelude::*;

use crate::buckets::unit_cases;
use crate::support::{Case, consistent_cases, seeded};

/// A node's g, h_F and h_B.
type Values = [i128; 3];

/// Equations 1, 2 and 3 of the paper, as they stand.
fn pair_bound(cover: Cover, [gu, fu, bu]: Values, [gv, fv, bv]: Values, epsilon: i128) -> i128 {
    match cover {
        Cover::Gmx => (gu + fu).max(gv + bv).max(gu + gv + epsilon),
        Cover::GmxC => gu + gv + (fu - fv).max(bv - bu).max(epsilon),
        _ => gu + gv + (fu - fv).abs().max((bv - bu).abs()).max(epsilon),
    }
}

/// The size of a maximum matching, which by König's theorem is that of a minimum cover.
fn matching(cover: Cover, sides: &[Vec<Values>; 2], epsilon: u64, optimum: u64) -> u64 {
    fn augment(u: usize, edges: &[Vec<usize>], seen: &mut [bool], mates: &mut [usize]) -> bool {
        edges[u].iter().any(|&v| {
            let is_free = !std::mem::replace(&mut seen[v], true)
                && (mates[v] == usize::MAX || augment(mates[v], edges, seen, mates));
            if is_free {
                mates[v] = u;
            }
            is_free
        })
    }
    let [forward, backward] = sides;
    let neighbours = |&u| {
        let is_joined =
            |&v: &usize| pair_bound(cover, u, backward[v], epsilon.into()) < optimum.into();
        (0..backward.len()).filter(is_joined).collect()
    };
    let edges: Vec<Vec<usize>> = forward.iter().map(neighbours).collect();
    let mut mates = vec![usize::MAX; backward.len()];
    let matched = (0..forward.len())
        .filter(|&u| augment(u, &edges, &mut vec![false; backward.len()], &mut mates));
    matched.count() as u64
}

fn brute_force(cover: Cover, case: &Case) -> u64 {
    // The least bound that is rounded up to the optimum.
    let step = case.facts().divisor;
    let optimum = case
        .optimum()
        .map_or(INFINITE, |cost| (cost + 1).saturating_sub(step));
    let sides = [Forward, Backward].map(|side| {
        let estimate = |state, direction| case.heuristic.estimate(state, direction);
        (0..case.nodes)
            .filter(|&state| case.optimal_g(state, side) + estimate(state, side) < optimum)
            .map(|state| {
                let g = case.optimal_g(state, side);
                [g, estimate(state, Forward), estimate(state, Backward)].map(i128::from)
            })
            .collect()
    });
    matching(cover, &sides, case.facts().least_cost, optimum)
}

/// The cover for searches that assume all that holds of `case`.
fn tightest(case: &Case) -> Cover {
    if case.facts().undirected {
        Cover::GmxCu
    } else {
        Cover::GmxC
    }
}

fn size(cover: Cover, case: &Case) -> u64 {
    necessary(&cover, case)
}

fn necessary(search: &impl Search, case: &Case) -> u64 {
    let outcome = case.run(search, &Limits::default(), |_| {});
    outcome.counts.necessary.expect("the search ran to its end")
}

fn expanded(search: &impl Search, case: &Case) -> u64 {
    case.run(search, &Limits::default(), |_| {}).counts.expanded
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn covers_equal_a_brute_force_matching(case in consistent_cases()) {
        for cover in [Cover::Gmx, Cover::GmxC, tightest(&case)] {
            let outcome = case.check(&cover);
            prop_assert_eq!(outcome.counts.necessary, Some(brute_force(cover, &case)), "{:?}", cover);
        }
    }

    #[test]
    fn covers_that_are_counted_by_buckets_equal_it_too(mut case in unit_cases()) {
        (case.is_narrow, case.is_dense) = (true, false);
        for cover in [Cover::Gmx, Cover::GmxC, Cover::GmxCu] {
            let outcome = case.check(&cover);
            prop_assert_eq!(outcome.counts.necessary, Some(brute_force(cover, &case)), "{:?}", cover);
        }
    }

    #[test]
    fn no_search_is_below_its_cover(case in consistent_cases()) {
        let admissible = size(Cover::Gmx, &case);
        prop_assert!(necessary(&AStar::new(), &case) >= admissible);
        prop_assert!(necessary(&AStar::reverse(), &case) >= admissible);
        // A search that rounds its bounds up to a divisor knows more than the covers assume.
        if case.facts().divisor == 1 {
            let consistent = size(Cover::GmxC, &case);
            prop_assert!(size(tightest(&case), &case) <= consistent && consistent <= admissible);
            for side in [DirectionRule::Alternate, DirectionRule::Cardinality, DirectionRule::FastestBoundIncrease] {
                prop_assert!(necessary(&Bae::new(side), &case) >= consistent);
            }
            let pohl = BiAStar::new(Stop::Max { beta: 0 });
            prop_assert!(expanded(&pohl, &case) >= admissible);
            prop_assert!(expanded(&Balanced::new(), &case) >= consistent);
            prop_assert!(expanded(&Nba, &case) >= consistent);
            prop_assert!(expanded(&KkAdd::fixed(3), &case) >= consistent);
        }
    }
}

/// Large enough for deep trees, several phases of the flow, and groups of several nodes.
#[test]
fn covers_on_grids_equal_a_brute_force_matching() {
    let mut largest = 0;
    for number in 0..24 {
        let mut stream = Seed(7).instance(number);
        let map = generate_obstacles(36, 30, 0.3, &mut stream).unwrap();
        let query = Mainland::of(&map).unwrap().crossing_query(&mut stream);
        let moves = [Moves::Four, Moves::Eight(Diagonal::SQRT_2)][number as usize % 2];
        let grid = Grid::new(map, moves);
        let octile = GridDistance::octile(&grid, query);
        let problem = Problem::new(&grid, &octile, query);

        let sides = [AStar::new(), AStar::reverse()].map(|search| {
            let mut nodes = HashMap::new();
            let mut note = |event: Event<'_, _>| {
                if let Event::Expanded { state, g, .. } = event {
                    let [forward, backward] =
                        [Forward, Backward].map(|to| octile.estimate(state, to));
                    nodes.insert(state, [g, forward, backward].map(i128::from));
                }
            };
            search
                .solve_with(problem, &Limits::default(), Some(&mut note))
                .unwrap();
            nodes.into_values().collect()
        });
        for cover in [Cover::Gmx, Cover::GmxC, Cover::GmxCu] {
            let outcome = cover.solve(problem).unwrap();
            let optimum = outcome.cost().unwrap();
            let expected = matching(cover, &sides, grid.facts().least_cost, optimum);
            assert_eq!(
                outcome.counts.necessary,
                Some(expected),
                "{cover:?} {number}"
            );
            largest = largest.max(expected);
        }
    }
    assert!(largest > 200);
}

/// The same estimates, without the promise of consistency.
struct OnlyAdmissible<H>(H);

impl<S: State, H: Heuristic<S>> Heuristic<S> for OnlyAdmissible<H> {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::ADMISSIBLE
    }

    fn estimate(&self, state: S, direction: Direction) -> Cost {
        self.0.estimate(state, direction)
    }
}

/// What the other side has closed is not stored, and so nor is what lies behind it.
#[test]
fn dvcbs_goes_below_the_cover_of_gmx_only_by_using_consistency() {
    let map = read_map(Text::from_bytes("map", include_str!("below-cover.map"))).unwrap();
    let [start, goal] = [(3, 1), (1, 15)].map(|(x, y)| Cell::new(x, y));
    let query = Query { start, goal };
    let grid = Grid::new(map, Moves::Eight(Diagonal::from_decimal(1.41).unwrap()));
    let octile = GridDistance::octile(&grid, query);
    let problem = Problem::new(&grid, &octile, query);
    let cover = |cover: Cover| cover.solve(problem).unwrap().counts.necessary.unwrap();
    assert_eq!([cover(Cover::GmxC), cover(Cover::Gmx)], [47, 70]);
    assert_eq!(Dvcbs::new().solve(problem).unwrap().counts.expanded, 67);

    let octile = OnlyAdmissible(octile);
    let outcome = Dvcbs::new().solve(Problem::new(&grid, &octile, query));
    let counts = outcome.unwrap().counts;
    assert_eq!(counts.reopened, 0);
    assert!(counts.necessary >= Some(70), "{counts:?}");
}

fn both_covers<G: Graph, H: Heuristic<G::State>>(problem: Problem<'_, G, H>) -> [u64; 2] {
    [Cover::Gmx, Cover::GmxCu].map(|cover| cover.solve(problem).unwrap().counts.necessary.unwrap())
}

#[test]
fn covers_of_the_papers_puzzles_equal_a_separate_implementation() {
    let pancakes = Pancake::<u64>::new(14).unwrap();
    let expected = [
        (0, [[0, 0], [36, 36], [0, 0]]),
        (1, [[123, 16], [1401, 33], [646, 22]]),
        (2, [[19_558, 1958], [26_543, 1258], [20_337, 3258]]),
    ];
    for (ignore, sizes) in expected {
        for (query, sizes) in siag2023::pancake_queries(pancakes).zip(sizes) {
            let gap = Gap::new(&pancakes, ignore, query);
            assert_eq!(both_covers(Problem::new(&pancakes, &gap, query)), sizes);
        }
    }

    let hanoi = Hanoi::new(12).unwrap();
    let tables = HanoiTables::new(&hanoi, &[6, 6]).unwrap();
    let query = siag2023::hanoi_queries(hanoi).nth(3).unwrap();
    let pdb = tables.heuristic(query);
    assert_eq!(
        both_covers(Problem::new(&hanoi, &pdb, query)),
        [132_620, 78_401]
    );
}

#[test]
fn covers_keep_to_limits_after_the_optimal_cost_is_found() {
    let pancakes = Pancake::<u64>::new(14).unwrap();
    let query = siag2023::pancake_queries(pancakes).nth(3).unwrap();
    let gap = Gap::new(&pancakes, 2, query);
    let problem = Problem::new(&pancakes, &gap, query);
    let searching = Bae::default().solve(problem).unwrap().counts.expanded;

    for cover in [Cover::Gmx, Cover::GmxCu] {
        let stopped_by = |set: &dyn Fn(&mut Limits)| {
            let mut limits = Limits::default();
            set(&mut limits);
            let outcome = cover.solve_with(problem, &limits, None).unwrap();
            assert_eq!(outcome.counts.necessary, None);
            outcome.status
        };
        assert_eq!(
            stopped_by(&|limits| limits.expansions = Some(searching + 100)),
            Status::Stopped(Limit::Expansions)
        );
        assert_eq!(
            stopped_by(&|limits| limits.time = Some(Duration::ZERO)),
            Status::Stopped(Limit::Time)
        );
    }

    // On a map, the groups and the flow take more memory than the search.
    let mut stream = Seed(7).world();
    let map = generate_obstacles(200, 200, 0.3, &mut stream).unwrap();
    let query = Mainland::of(&map).unwrap().corner_query();
    let grid = Grid::new(map, Moves::Eight(Diagonal::SQRT_2));
    let octile = GridDistance::octile(&grid, query);
    let problem = Problem::new(&grid, &octile, query);
    let mut limits = Limits::default();
    limits.memory = Some(Cover::GmxCu.solve(problem).unwrap().peak_bytes - 1);
    assert!(
        Bae::default()
            .solve_with(problem, &limits, None)
            .unwrap()
            .cost()
            .is_some()
    );
    let outcome = Cover::GmxCu.solve_with(problem, &limits, None).unwrap();
    assert_eq!(outcome.status, Status::Stopped(Limit::Memory));
}
