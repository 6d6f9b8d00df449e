//! Attempts to break the guarantees of the bounded, anytime and greedy searches, of two-level BAE*
//! and of IDBiHS.

use std::collections::HashSet;

use halfway_algorithms::*;
use halfway_graphs::Seed;
use proptest::prelude::*;

use crate::support::{Case, consistent_cases, expansions, inconsistent_cases, seeded};

/// Weights near 1 leave the least slack.
fn weights() -> impl Strategy<Value = Weight> {
    prop::sample::select(&[1.0, 1.001, 1.05, 1.1, 1.25, 1.5, 2.0, 3.0, 100.0][..])
        .prop_map(|w| Weight::new(w).unwrap())
}

fn admissible_cases() -> impl Strategy<Value = Case> {
    prop_oneof![consistent_cases(), inconsistent_cases()]
}

fn keeps(case: &Case, search: &impl Search, guarantee: Guarantee) -> Outcome<u32> {
    let outcome = case.check(search);
    assert_eq!(outcome.guarantee, guarantee);
    assert_ne!(outcome.status, Status::GaveUp);
    outcome
}

/// Ends optimal, by ever cheaper paths, and keeps the best of them at any limit.
fn is_anytime(case: &Case, search: &impl Search) -> Outcome<u32> {
    let outcome = keeps(case, search, Guarantee::OPTIMAL);
    let steps = &outcome.improvements;
    assert!(steps.is_sorted_by(|a, b| a.path.cost > b.path.cost && a.expanded <= b.expanded));
    assert_eq!(steps.last().map(|last| last.path.cost), case.optimum());
    for expanded in steps.iter().map(|step| step.expanded) {
        let mut limits = Limits::default();
        limits.expansions = Some(expanded);
        let due = steps.iter().rfind(|step| step.expanded <= expanded);
        assert_eq!(
            case.run(search, &limits, |_| {}).best_path(),
            due.map(|step| &step.path)
        );
    }
    outcome
}

fn is_greedy(case: &Case, search: &impl Search) {
    assert_eq!(keeps(case, search, Guarantee::NONE).counts.necessary, None);
    let mut expanded = HashSet::new();
    assert!(
        expansions(case, search)
            .into_iter()
            .all(|(state, ..)| expanded.insert(state))
    );
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_keys_that_need_no_reopening_keep_their_weight(case in consistent_cases(), weight in weights()) {
        for search in [BestFirst::xdp, BestFirst::xup, BestFirst::pwxd, BestFirst::pwxu] {
            prop_assert_eq!(keeps(&case, &search(weight), weight.guarantee()).counts.reopened, 0);
        }
        keeps(&case, &Ios::new(weight), weight.guarantee());
    }

    #[test]
    fn the_searches_that_reopen_keep_their_weight(case in admissible_cases(), weight in weights(), batch in 1..9_usize) {
        keeps(&case, &Focal::new(weight), weight.guarantee());
        keeps(&case, &Dps::new(weight), weight.guarantee());
        keeps(&case, &Ees::new(weight), weight.guarantee());
        keeps(&case, &BatchAStar::new(weight, batch), weight.guarantee());
    }

    #[test]
    fn a_batch_of_one_and_a_formula_are_weighted_astar(mut case in admissible_cases(), weight in weights()) {
        case.ties = Ties::Oldest;
        let (p, q) = weight.fraction();
        let expected = expansions(&case, &AStar::new().with_weight(weight));
        let formula = BestFirst::new(move |node| q as f64 * node.g + p as f64 * node.h);
        prop_assert_eq!(&expansions(&case, &formula), &expected);
        prop_assert_eq!(&expansions(&case, &BatchAStar::new(weight, 1)), &expected);
    }

    #[test]
    fn any_key_finds_a_path(case in admissible_cases()) {
        keeps(&case, &BestFirst::new(|node| node.h - node.g), Guarantee::NONE);
        keeps(&case, &BestFirst::new(|node| (node.h - node.h0).sqrt() / node.g), Guarantee::NONE);
    }

    #[test]
    fn anytime_searches_end_optimal(case in admissible_cases(), weight in weights(), aspect in 1..4_usize) {
        let outcome = is_anytime(&case, &Awa::new(weight));
        if let Some((first, optimum)) = outcome.counts.first_incumbent.zip(case.optimum()) {
            prop_assert!(weight.admits(first, optimum));
        }
        is_anytime(&case, &Ara::new(weight, weight.factor().floor() / 4.0).unwrap());
        is_anytime(&case, &Rectangle::new(aspect));
    }

    #[test]
    fn a_beam_gives_up_only_if_it_has_dropped_a_node(case in admissible_cases(), width in 1..4_usize) {
        for order in [BeamOrder::Moves, BeamOrder::F] {
            case.check(&Beam::new(width, order));
            keeps(&case, &Beam::new(case.nodes as usize, order), Guarantee::NONE);
        }
    }

    #[test]
    fn greedy_searches_are_complete_and_expand_no_state_twice(case in consistent_cases(), size in 1..5_usize) {
        is_greedy(&case, &BestFirst::greedy());
        is_greedy(&case, &BiGreedy);
        is_greedy(&case, &Ttbs);
        is_greedy(&case, &Dnr::new(size as u64));
        for anchors in [Anchors::Last, Anchors::Nearer, Anchors::NearerAndFixed] {
            is_greedy(&case, &Anchor::new(anchors, size));
        }
    }

    #[test]
    fn two_level_bae_is_optimal_and_no_better_than_the_cover(case in consistent_cases()) {
        use DirectionRule::{Alternate, Cardinality, FastestBoundIncrease, LeastKey};
        let cover = case.check(&Cover::GmxC).counts.necessary.unwrap();
        for side in [Alternate, Cardinality, FastestBoundIncrease, LeastKey] {
            let outcome = keeps(&case, &TwoLevelBae::new(side), Guarantee::OPTIMAL);
            prop_assert!(outcome.counts.necessary.unwrap() >= cover);
        }
    }

    /// It is exponential where there are cycles, so the graphs are small.
    #[test]
    fn idbihs_is_optimal(nodes in 2..9_u32, seed: u64, is_consistent: bool) {
        let case = [Case::inconsistent, Case::consistent][usize::from(is_consistent)](nodes, Seed(seed));
        if case.facts().least_cost > 0 {
            keeps(&case, &Idbihs, Guarantee::OPTIMAL);
        }
    }
}

/// ```text
///   0 ── 1            1 looks nearer to the goal, and leads nowhere
///   └─── 2 ── 3
/// ```
#[test]
fn a_narrow_beam_gives_up_where_there_is_a_path() {
    let mut case = Case::new(4, vec![(0, 1, 1), (0, 2, 1), (2, 3, 1)], 0, 3);
    case.heuristic.table[2][3] = 1;
    assert_eq!(
        case.check(&Beam::new(1, BeamOrder::Moves)).status,
        Status::GaveUp
    );
    assert_eq!(case.check(&Beam::new(2, BeamOrder::Moves)).cost(), Some(2));
}
