//! Dijkstra, A* and BAE*.

use halfway_algorithms::{AStar, Bae, DirectionRule, Event, Limits, Weight};
use halfway_graphs::{Direction, INFINITE};
use halfway_heuristics::Heuristic;
use proptest::prelude::*;

use crate::support::{consistent_cases, inconsistent_cases, seeded};

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn dijkstra_is_optimal(case in consistent_cases()) {
        prop_assert_eq!(case.check(&AStar::dijkstra()).counts.heuristic_calls, 0);
    }

    #[test]
    fn astar_must_expand_exactly_the_nodes_with_f_below_the_optimum(case in consistent_cases()) {
        for (search, direction) in [AStar::new(), AStar::reverse()].iter().zip(Direction::BOTH) {
            let counts = case.check(search).counts;
            let f = |node| case.optimal_g(node, direction) + case.heuristic.estimate(node, direction);
            let below = (0..case.nodes).filter(|&node| f(node) < case.optimum().unwrap_or(INFINITE));
            prop_assert_eq!(counts.necessary, Some(below.count() as u64));
            prop_assert_eq!(counts.reopened, 0);
        }
    }

    #[test]
    fn astar_reopens_its_way_to_the_optimum(case in inconsistent_cases()) {
        case.check(&AStar::new());
        case.check(&AStar::reverse());
    }

    #[test]
    fn weighted_astar_keeps_its_bound(
        case in prop_oneof![consistent_cases(), inconsistent_cases()],
        factor in prop::sample::select(vec![1.001, 1.5, 2.0, 99.999]),
    ) {
        let outcome = case.check(&AStar::new().with_weight(Weight::new(factor).unwrap()));
        prop_assert!((outcome.guarantee.alpha() - factor).abs() < 1e-9);
    }

    #[test]
    fn a_ceiling_at_the_optimum_changes_no_necessary_expansion(case in consistent_cases()) {
        let plain = case.check(&AStar::new()).counts;
        let ceiling = case.optimum().unwrap_or(INFINITE);
        let capped = case.check(&AStar::new().with_ceiling(ceiling)).counts;
        prop_assert_eq!(capped.necessary, plain.necessary);
        prop_assert_eq!(capped.expanded, plain.expanded);
    }

    #[test]
    fn bae_is_optimal_on_every_side(case in consistent_cases()) {
        for side in [DirectionRule::Alternate, DirectionRule::Cardinality, DirectionRule::FastestBoundIncrease] {
            let (mut bound, mut below_the_optimum) = (0, 0);
            case.run(&Bae::new(side), &Limits::default(), |event| match event {
                Event::LowerBound(raised) => bound = raised,
                Event::Expanded { .. } if bound < case.optimum().unwrap_or(INFINITE) => below_the_optimum += 1,
                _ => {}
            });
            prop_assert_eq!(case.check(&Bae::new(side)).counts.necessary, Some(below_the_optimum));
        }
    }
}

#[test]
fn a_weight_is_in_range_and_has_few_decimals() {
    for factor in [0.999, 100.001, 1.0001, f64::NAN, f64::INFINITY] {
        assert!(Weight::new(factor).is_err(), "{factor}");
    }
    assert_eq!(Weight::new(1.0), Ok(Weight::ONE));
}
