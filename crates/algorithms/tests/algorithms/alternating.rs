//! Bidirectional Dijkstra, the balanced search, bidirectional A* and NBA*.

use std::collections::{HashMap, HashSet};

use halfway_algorithms::{
    AStar, Balanced, BiAStar, Event, Guarantee, Limits, Nba, Outcome, Search, Stop,
};
use halfway_graphs::{Cost, INFINITE};
use halfway_heuristics::HeuristicFacts;
use proptest::prelude::*;

use crate::support::{
    Case, all_distances, consistent_cases, expansions, inconsistent_cases, seeded,
};

const STOPS: [Stop; 4] = [
    Stop::Max { beta: 0 },
    Stop::FirstMeeting,
    Stop::Intersection,
    Stop::Sum,
];

/// `necessary` must be the number of expansions made while the stated bound was below the optimum.
fn assert_optimal_with_a_bound(case: &Case, search: &impl Search) -> Outcome<u32> {
    let outcome = case.check(search);
    assert_eq!(outcome.guarantee, Guarantee::OPTIMAL);
    let (optimum, mut bound, mut below) = (case.optimum().unwrap_or(INFINITE), 0, 0);
    case.run(search, &Limits::default(), |event| match event {
        Event::LowerBound(raised) => bound = raised,
        Event::Expanded { .. } => below += u64::from(bound < optimum),
        _ => {}
    });
    assert_eq!(outcome.counts.necessary, Some(below));
    outcome
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn bidirectional_dijkstra_is_optimal_whatever_the_heuristic(case in inconsistent_cases()) {
        let outcome = assert_optimal_with_a_bound(&case, &Balanced::dijkstra());
        prop_assert_eq!(outcome.counts.heuristic_calls, 0);
    }

    #[test]
    fn the_balanced_search_is_optimal_and_expands_only_optimal_labels(case in consistent_cases()) {
        assert_optimal_with_a_bound(&case, &Balanced::new());
        for (node, direction, g) in expansions(&case, &Balanced::new()) {
            prop_assert_eq!(g, case.optimal_g(node, direction));
        }
    }

    /// Theorem 1 and Corollary 1 of Pijls and Post.
    #[test]
    fn nba_is_optimal_and_stabilises_only_optimal_labels(case in consistent_cases()) {
        assert_optimal_with_a_bound(&case, &Nba);
        for (node, direction, g) in expansions(&case, &Nba) {
            prop_assert_eq!(g, case.optimal_g(node, direction));
        }
    }

    #[test]
    fn nba_selects_a_node_once_and_counts_what_became_of_it(case in consistent_cases()) {
        let (mut selected, mut incumbents) = (HashSet::new(), Vec::new());
        let outcome = case.run(&Nba, &Limits::default(), |event| match event {
            Event::Expanded { state, .. } | Event::Rejected { state, .. } => {
                assert!(selected.insert(state));
            }
            Event::Incumbent(cost) => incumbents.push(cost),
            _ => {}
        });
        let counts = outcome.counts;
        let rejected = counts.rejected_by_own_bound + counts.rejected_by_opposite_bound;
        prop_assert_eq!(counts.expanded + rejected, selected.len() as u64);
        prop_assert!(incumbents.is_sorted_by(|earlier, later| earlier > later));
        prop_assert_eq!(counts.first_incumbent, incumbents.first().copied());
        if case.query.start != case.query.goal {
            prop_assert_eq!(incumbents.last().copied(), case.optimum());
        }
    }

    /// Lemma 3 and Theorems 2 to 4 of Rice and Tsotras.
    #[test]
    fn each_stopping_rule_keeps_both_its_bounds(case in inconsistent_cases(), edges in 0..4u64) {
        let epsilon = case.heuristic.facts.error_bound.unwrap();
        for (stop, beta) in STOPS.into_iter().zip([0, 2 * epsilon, epsilon, epsilon]) {
            let outcome = case.check(&BiAStar::new(stop));
            prop_assert_eq!(outcome.guarantee, Guarantee::additive(beta));
            prop_assert!(outcome.cost() <= case.optimum().map(|optimum| 2 * optimum));
        }
        for beta in [edges * case.facts().greatest_cost, Cost::MAX] {
            let outcome = case.check(&BiAStar::new(Stop::Max { beta }));
            prop_assert_eq!(outcome.guarantee, Guarantee::additive(beta));
        }
    }

    #[test]
    fn without_an_error_bound_the_rules_promise_twice_the_optimum(case in consistent_cases()) {
        assert_optimal_with_a_bound(&case, &BiAStar::default());
        for stop in [Stop::FirstMeeting, Stop::Intersection, Stop::Sum] {
            let outcome = case.check(&BiAStar::new(stop));
            prop_assert_eq!(outcome.guarantee, Guarantee::multiplicative(2, 1));
            prop_assert_eq!(outcome.counts.reopened, 0);
        }
    }

    /// Lemma 2 and Theorem 1 of Rice and Tsotras. The g of a closed node has ⌊ε / γ⌋ + 1 possible
    /// values, which is one more than the paper counts when γ divides ε.
    #[test]
    fn a_node_is_expanded_within_epsilon_of_its_distance(case in inconsistent_cases()) {
        let epsilon = case.heuristic.facts.error_bound.unwrap();
        let runs = STOPS.map(|stop| expansions(&case, &BiAStar::new(stop)));
        for run in runs.into_iter().chain([expansions(&case, &AStar::new())]) {
            let mut times = HashMap::new();
            for (node, direction, g) in run {
                prop_assert!(g <= case.optimal_g(node, direction) + epsilon);
                let times = times.entry((node, direction)).or_insert(0);
                *times += 1;
                prop_assert!(*times <= epsilon / case.facts().divisor + 1);
            }
        }
    }
}

/// After Figure 1 of Rice and Tsotras. Every estimate is perfect, but those of v are short by ε.
///
/// ```text
///   ┌──────── 4x ───────┐ ┌──────── 4x ───────┐
///   s ── · ── · ──────── v ──────── · ── · ── t
///    x/2  x/2      x          x      x/2  x/2
/// ```
#[test]
fn first_meeting_can_err_by_twice_epsilon() {
    let (x, s, v, t) = (100, 0, 3, 6);
    let epsilon = 2 * x;
    let steps = (0..).zip([x / 2, x / 2, x, x, x / 2, x / 2]);
    let mut arcs: Vec<_> = steps.map(|(from, cost)| (from, from + 1, cost)).collect();
    arcs.extend([(s, v, 4 * x), (v, t, 4 * x)]);
    let mut case = Case::new(7, arcs.clone(), s, t);
    case.heuristic.facts = HeuristicFacts::ADMISSIBLE.with_error_bound(epsilon);
    case.heuristic.table = all_distances(7, &arcs);
    case.heuristic.table[s as usize][v as usize] -= epsilon;
    case.heuristic.table[v as usize][t as usize] -= epsilon;

    let cost = |stop| case.check(&BiAStar::new(stop)).cost();
    assert_eq!(cost(Stop::FirstMeeting), Some(4 * x + 2 * epsilon));
    assert_eq!(cost(Stop::Max { beta: 0 }), Some(4 * x));
    assert_eq!(cost(Stop::Intersection), Some(4 * x));
}
