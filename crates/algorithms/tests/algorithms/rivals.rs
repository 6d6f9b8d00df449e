//! The bounded-suboptimal searches, fractional MM, GBFHS, BS* and DIBBS.

use std::collections::HashSet;

use halfway_algorithms::{
    AStar, Bae, BoundSet, BsStar, Dbbs, DirectionRule, Gbfhs, Lambda, Limit, Limits, Mm, Outcome,
    Status, Target, Wbae, Weight, Weighted,
};
use halfway_graphs::Direction::{self, Backward, Forward};
use halfway_graphs::{Cost, INFINITE};
use halfway_heuristics::Heuristic;
use proptest::prelude::*;

use crate::kkadd::ratio;
use crate::support::{Case, consistent_cases, expansions, inconsistent_cases, seeded};

fn weights() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![1.0, 1.1, 1.25, 1.5, 2.0, 5.0, 100.0])
}

fn any_cases() -> impl Strategy<Value = Case> {
    prop_oneof![consistent_cases(), inconsistent_cases()]
}

/// GBFHS as it is defined, raising C and the limits by one step at a time. Returns its expansions.
fn stepwise_gbfhs(case: &Case, is_eager: bool) -> Vec<(u32, Direction, Cost)> {
    let (facts, nodes) = (case.facts(), case.nodes as usize);
    let (step, epsilon) = (facts.divisor, facts.least_cost);
    let h = |node: u32, side| case.heuristic.estimate(node, side).max(epsilon);
    let roots = Direction::BOTH.map(|side| h(case.query.origin(side), side));
    let mut threshold = roots[0].max(roots[1]).next_multiple_of(step);
    // The open nodes of each side with their g, the newest last.
    let mut open = Direction::BOTH.map(|side| vec![(case.query.origin(side), 0)]);
    let mut least_g = [vec![INFINITE; nodes], vec![INFINITE; nodes]];
    (
        least_g[0][case.query.start as usize],
        least_g[1][case.query.goal as usize],
    ) = (0, 0);
    let (mut limits, mut turn, mut expanded) = ([0; 2], Forward, Vec::new());
    let mut incumbent = least_g[0][case.query.goal as usize];
    while threshold < incumbent && open.iter().all(|side| !side.is_empty()) {
        let expandable = |side: Direction, limit, threshold| {
            let nodes = open[side.index()].iter().copied();
            nodes.filter(move |&(node, g)| g < limit && g + h(node, side) <= threshold)
        };
        let best = [turn, turn.opposite()].into_iter().find_map(|side| {
            let nodes = expandable(side, limits[side.index()], threshold);
            Some((
                side,
                nodes.max_by_key(|&(node, g)| (!(g + h(node, side)), g))?,
            ))
        });
        let Some((side, (node, g))) = best else {
            let is_spent = limits[0] + limits[1] + epsilon >= threshold + step;
            threshold += step * Cost::from(is_spent);
            if is_eager || !is_spent {
                let rank = |side: &Direction| {
                    let limit = limits[side.index()];
                    (expandable(*side, limit + step, threshold).count(), limit)
                };
                limits[Direction::BOTH
                    .into_iter()
                    .min_by_key(rank)
                    .unwrap()
                    .index()] += step;
            }
            continue;
        };
        expanded.push((node, side, g));
        turn = side.opposite();
        open[side.index()].retain(|entry| entry.0 != node);
        for &(from, to, cost) in &case.arcs {
            let (near, far) = if side == Forward {
                (from, to)
            } else {
                (to, from)
            };
            let g = g + cost;
            if near == node && g < least_g[side.index()][far as usize] {
                let through = g + least_g[turn.index()][far as usize];
                if through < incumbent || g + h(far, side) < incumbent {
                    least_g[side.index()][far as usize] = g;
                    open[side.index()].retain(|entry| entry.0 != far);
                    open[side.index()].push((far, g));
                }
                incumbent = incumbent.min(through);
            }
        }
    }
    expanded
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn each_weighted_search_keeps_its_bound_without_reopening(case in consistent_cases(), factor in weights()) {
        let weight = Weight::new(factor).unwrap();
        let keeps = |outcome: Outcome<u32>| {
            assert!((outcome.guarantee.alpha() - factor).abs() < 1e-9);
            assert_eq!(outcome.counts.reopened, 0);
        };
        keeps(case.check(&AStar::new().with_weight(weight).without_reopening()));
        keeps(case.check(&Weighted::biastar(weight)));
        keeps(case.check(&Weighted::mm(weight)));
        for lambda in [Lambda::Number(0.0), Lambda::InverseSquare, Lambda::Inverse, Lambda::Number(1.0), Lambda::Weight] {
            keeps(case.check(&Wbae::new(weight, lambda).unwrap()));
        }
    }

    #[test]
    fn wbae_with_both_factors_at_one_is_bae(case in consistent_cases()) {
        let wbae = Wbae::new(Weight::ONE, Lambda::Number(1.0)).unwrap();
        prop_assert_eq!(case.check(&wbae).counts, case.check(&Bae::default()).counts);
    }

    #[test]
    fn fractional_mm_is_optimal_and_meets_at_its_fraction(case in any_cases(), percent in 1..100u64) {
        let search = Mm::fractional(ratio(percent as f64 / 100.0));
        let optimum = case.check(&search).cost();
        for (_, direction, g) in expansions(&case, &search) {
            let share = if direction == Backward { 100 - percent } else { percent };
            prop_assert!(optimum.is_none_or(|optimum| 100 * g <= share * optimum));
        }
        prop_assert_eq!(expansions(&case, &Mm::fractional(ratio(0.5))), expansions(&case, &Mm::new()));
    }

    #[test]
    fn gbfhs_is_optimal_and_expands_as_if_it_rose_step_by_step(case in any_cases()) {
        for (search, is_eager) in [(Gbfhs::lazy(), false), (Gbfhs::eager(), true)] {
            case.check(&search);
            if case.facts().greatest_cost <= 30 * case.facts().divisor {
                prop_assert_eq!(expansions(&case, &search), stepwise_gbfhs(&case, is_eager));
            }
        }
    }

    #[test]
    fn bs_is_optimal_and_expands_no_state_twice(case in consistent_cases()) {
        case.check(&BsStar::new());
        let expanded = expansions(&case, &BsStar::new());
        let states: HashSet<_> = expanded.iter().map(|step| step.0).collect();
        prop_assert_eq!(states.len(), expanded.len());
    }

    #[test]
    fn dibbs_is_optimal_and_expands_by_rising_b_over_both_sides(case in consistent_cases()) {
        let dibbs = Bae::new(DirectionRule::LeastKey);
        case.check(&dibbs);
        case.check(&Dbbs::new(BoundSet::Base, Target::B, DirectionRule::LeastKey));
        let b = |(node, side, g): (u32, Direction, Cost)| {
            let h = case.heuristic.estimate(node, side).max(case.facts().least_cost);
            2 * g + h - case.heuristic.estimate(node, side.opposite())
        };
        prop_assert!(expansions(&case, &dibbs).into_iter().map(b).is_sorted());
    }
}

#[test]
fn lambda_is_from_zero_to_the_weight() {
    let weight = Weight::new(1.5).unwrap();
    assert_eq!(
        Wbae::new(weight, Lambda::Number(1.5)),
        Wbae::new(weight, Lambda::Weight)
    );
    for lambda in [-0.1, 1.500_001, 0.123_456_7, f64::NAN, f64::INFINITY] {
        assert!(
            Wbae::new(weight, Lambda::Number(lambda)).is_err(),
            "{lambda}"
        );
    }
}

#[test]
fn wbae_gives_up_where_its_keys_would_overflow() {
    let case = Case::new(
        6,
        (0..5).map(|node| (node, node + 1, 1 << 50)).collect(),
        0,
        5,
    );
    let wbae = |factor| Wbae::new(Weight::new(factor).unwrap(), Lambda::InverseSquare).unwrap();
    assert_eq!(case.check(&wbae(2.0)).cost(), Some(5 << 50));
    let outcome = case.run(&wbae(1.001), &Limits::default(), |_| {});
    assert_eq!(outcome.status, Status::Stopped(Limit::KeyWidth));
}
