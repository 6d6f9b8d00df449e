//! What the engine offers to the author of a search, a graph or a heuristic.

use std::cell::Cell;
use std::cmp::Reverse;

use halfway_algorithms::engine::{
    KeyOrder, Meter, OneWay, Policy, Queue, TieOrder, TwoWay, ordered,
};
use halfway_algorithms::*;
use halfway_graphs::implicit::ImplicitGraph;
use halfway_graphs::puzzle::Puzzle;
use halfway_graphs::tiles::Tiles;
use halfway_graphs::{Cost, Direction, Graph, Query, Seed};
use halfway_heuristics::{Heuristic, HeuristicFacts, TileManhattan, Zero};
use proptest::prelude::*;

use crate::support::{Case, consistent_cases, seeded};

/// States no bound. From both ends it runs until a side is empty.
struct Silent {
    is_two_way: bool,
    reads: Reads,
}

impl Policy for &Silent {}

impl Search for Silent {
    fn reads(&self) -> Reads {
        self.reads
    }

    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let order = KeyOrder::unordered(2);
        if self.is_two_way {
            let mut search = TwoWay::new(problem, self, order, DirectionRule::Alternate, meter)?;
            while search.best_nodes().is_some() {
                search.expand(search.choose_direction())?;
            }
            return Ok(search.best_path());
        }
        let mut search = OneWay::new(problem, self, order, Direction::Forward, meter)?;
        while let Some(node) = search.pop() {
            if let Some(path) = search.path_if_target(node) {
                return Ok(Some(path));
            }
            search.meter().count("popped", 1);
            search.expand(node)?;
        }
        Ok(None)
    }
}

fn forward_searches() -> Vec<Box<dyn engine::SpaceSearch + Send + Sync>> {
    let one = Weight::ONE;
    vec![
        Box::new(Focal::new(one)),
        Box::new(Dps::new(one)),
        Box::new(Ees::new(one)),
        Box::new(Ios::new(one)),
        Box::new(BatchAStar::new(one, 3)),
        Box::new(Awa::new(one)),
        Box::new(Ara::new(one, 1.0).unwrap()),
        Box::new(Rectangle::new(1)),
    ]
}

/// The graph of `case`, on states that are not `Copy`, and without predecessors.
fn implicit(case: &Case) -> ImplicitGraph<'_, String> {
    ImplicitGraph::new(|name: &String| {
        let leaving = case.arcs.iter().filter(|arc| arc.0.to_string() == *name);
        leaving
            .map(|arc| (arc.1.to_string(), arc.2))
            .collect::<Vec<_>>()
    })
}

fn finds_the_nearest_goal(case: &Case, search: &impl Search) {
    let (graph, is_goal) = (implicit(case), |node: u32| node % 5 == 4);
    let test = |id| is_goal(graph.state(id).parse().unwrap());
    let start = graph.id(case.query.start.to_string());
    let outcome = search
        .solve(Problem::to_any_goal(&graph, &Zero, start, &test))
        .unwrap();
    let distances = (0..case.nodes)
        .filter(|&node| is_goal(node))
        .map(|goal| case.distance(case.query.start, goal));
    assert_eq!(
        outcome.cost(),
        distances
            .min()
            .filter(|&cost| cost < halfway_graphs::INFINITE)
    );
    if let Some(path) = outcome.path() {
        let goal = *path.states.last().unwrap();
        assert!(test(goal) && path.replay(&graph, Query { start, goal }).is_ok());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_search_that_states_no_bound_has_no_necessary_expansions(case in consistent_cases(), is_two_way: bool) {
        let outcome = case.check(&Silent { is_two_way, reads: Reads::Both });
        prop_assert_eq!(outcome.counts.necessary, None);
        if !is_two_way && outcome.counts.expanded > 0 {
            prop_assert_eq!(outcome.counters, [("popped", outcome.counts.expanded)]);
        }
    }

    #[test]
    fn forward_searches_end_at_the_nearest_state_that_a_test_accepts(case in consistent_cases()) {
        finds_the_nearest_goal(&case, &AStar::new());
        finds_the_nearest_goal(&case, &IdaStar::new());
        finds_the_nearest_goal(&case, &BestFirst::xdp(Weight::ONE));
        for search in forward_searches() {
            finds_the_nearest_goal(&case, &search);
        }
    }

    #[test]
    fn backward_searches_need_one_goal_and_predecessors(case in consistent_cases()) {
        let graph = implicit(&case);
        let [start, goal] = [case.query.start, case.query.goal].map(|node| graph.id(node.to_string()));
        let (bae, query) = (Bae::default(), Query { start, goal });
        let refusal = |problem| bae.solve(problem).unwrap_err().0;
        prop_assert_eq!(refusal(Problem::new(&graph, &Zero, query)), Needs::BackwardEdges);
        prop_assert_eq!(refusal(Problem::to_any_goal(&graph, &Zero, start, &|_| true)), Needs::OneGoal);
        let graph = graph.with_predecessors(|name| {
            let entering = case.arcs.iter().filter(|arc| arc.1.to_string() == *name);
            entering.map(|arc| (arc.0.to_string(), arc.2)).collect::<Vec<_>>()
        });
        prop_assert_eq!(bae.solve(Problem::new(&graph, &Zero, query)).unwrap().cost(), case.optimum());
    }

    #[test]
    fn an_inadmissible_heuristic_voids_every_guarantee(mut case in consistent_cases()) {
        case.heuristic.facts = HeuristicFacts::INADMISSIBLE;
        for (estimate, factor) in case.heuristic.table.iter_mut().flatten().zip((1..8).cycle()) {
            if *estimate < halfway_graphs::INFINITE {
                *estimate = *estimate * factor + factor;
            }
        }
        let run = |outcome: Result<Outcome<u32>, _>| outcome.map(|outcome| (outcome.guarantee, outcome.cost().is_some()));
        let (limits, expected) = (Limits::default(), Ok((Guarantee::NONE, case.optimum().is_some())));
        prop_assert_eq!(run(case.try_run(&AStar::new(), &limits, None)), expected);
        prop_assert_eq!(run(case.try_run(&IdaStar::new(), &limits, None)), expected);
        prop_assert_eq!(run(case.try_run(&Mm::new(), &limits, None)), expected);
        prop_assert_eq!(run(case.try_run(&Nbs::default(), &limits, None)), expected);
        prop_assert_eq!(run(case.try_run(&Dvcbs::new(), &limits, None)), expected);
        prop_assert_eq!(run(case.try_run(&Gbfhs::lazy(), &limits, None)), expected);
        prop_assert_eq!(run(case.try_run(&BiAStar::default(), &limits, None)), expected);
        for search in forward_searches().iter().filter(|search| search.needs().is_empty()) {
            prop_assert_eq!(run(case.try_run(search, &limits, None)), expected);
        }
        prop_assert!(case.check(&AStar::dijkstra()).guarantee.is_optimal());
    }

    #[test]
    fn a_queue_pops_by_key_and_age_also_when_it_is_keyed_again(
        steps in prop::collection::vec((0..20_u8, 0..60_u32), 0..2000),
        ties in prop::sample::select(&[TieOrder::Newest, TieOrder::Oldest][..]),
    ) {
        Meter::<u32>::run(&Limits::default(), None, Guarantee::NONE, |meter| {
            let (mut queue, mut sorted) = (Queue::new(ties, meter.account()), Vec::new());
            for ((action, key), age) in steps.into_iter().zip(0_u32..) {
                if action == 0 && key < 5 {
                    let key_of = |item: u32| (!item.is_multiple_of(7)).then_some(item * key % 11);
                    queue.rekey(key_of);
                    sorted = sorted.into_iter().filter_map(|(_, item)| Some((key_of(item)?, item))).collect();
                } else if action < 8 {
                    sorted.sort_by_key(|&(key, age)| (Reverse(key), if ties == TieOrder::Newest { age } else { !age }));
                    assert_eq!(queue.pop(), sorted.pop());
                } else {
                    queue.push(key, age);
                    sorted.push((key, age));
                }
                assert_eq!(queue.len(), sorted.len());
            }
            Ok(None)
        });
    }
}

#[test]
fn real_keys_keep_their_order() {
    let keys = [
        f64::NEG_INFINITY,
        -2.5,
        -1e-300,
        0.0,
        1e-300,
        7.0,
        f64::INFINITY,
        -f64::NAN,
    ];
    assert!(keys.map(ordered).is_sorted_by(|a, b| a < b));
    assert_eq!(ordered(-0.0), ordered(0.0));
}

#[test]
#[should_panic = "go beyond what the search's `reads` says"]
fn a_policy_may_not_read_more_than_its_search_says() {
    Case::consistent(5, Seed(1)).check(&Silent {
        is_two_way: false,
        reads: Reads::Forward,
    });
}

#[test]
fn a_bidirectional_search_keeps_its_best_path_at_a_limit() {
    let case = Case::new(4, vec![(0, 3, 9), (0, 1, 1), (1, 2, 1), (2, 3, 1)], 0, 3);
    let mut limits = Limits::default();
    limits.expansions = Some(1);
    for outcome in [
        case.run(&Bae::default(), &limits, |_| {}),
        case.run(&Nbs::default(), &limits, |_| {}),
    ] {
        assert_eq!(
            (outcome.cost(), outcome.best_path().map(|path| path.cost)),
            (None, Some(9))
        );
    }
}

/// Estimates only in bulk, in fractions, and sometimes below zero.
struct Learned(TileManhattan, Cell<u64>);

impl Heuristic<u64> for Learned {
    fn facts(&self) -> HeuristicFacts {
        HeuristicFacts::INADMISSIBLE
    }

    fn estimate(&self, _: u64, _: Direction) -> Cost {
        unreachable!("a batch search asks for no single estimate")
    }

    fn estimate_batch(&self, boards: &[u64], direction: Direction, estimates: &mut [f64]) {
        self.1.set(self.1.get() + 1);
        for (&board, estimate) in boards.iter().zip(estimates) {
            *estimate = 1.7 * self.0.estimate(board, direction) as f64 - 2.5;
        }
    }
}

#[test]
fn a_batch_search_asks_once_a_round_and_every_search_meets_its_memory_limit() {
    let tiles = Tiles::<u64>::new(4, 4).unwrap();
    let query = tiles.random_query(Seed(1), 0);
    let manhattan = TileManhattan::new(&tiles, query);
    let learned = Learned(manhattan.clone(), Cell::new(0));
    let outcome = BatchAStar::new(Weight::ONE, 100)
        .solve(Problem::new(&tiles, &learned, query))
        .unwrap();
    assert_eq!(outcome.counters, [("batches", learned.1.get())]);
    assert!(outcome.cost().is_some() && outcome.counts.expanded > 50 * learned.1.get());

    let mut limits = Limits::default();
    limits.memory = Some(1 << 20);
    for search in forward_searches() {
        let outcome = search
            .solve_with(Problem::new(&tiles, &Zero, query), &limits, None)
            .unwrap();
        assert!(outcome.status == Status::Stopped(Limit::Memory) && outcome.peak_bytes < 1_100_000);
    }
}
