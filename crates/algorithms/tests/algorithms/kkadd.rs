//! A* with KKAdd, and what Wilt and Ruml prove of it.

use std::collections::HashSet;

use halfway_algorithms::{AStar, Event, IdaStar, KkAdd, Limits, Ratio, Search};
use halfway_graphs::{Cost, Direction, INFINITE};
use proptest::prelude::*;

use crate::support::{Case, consistent_cases, seeded};

pub fn ratio(share: f64) -> Ratio {
    Ratio::new(share).unwrap()
}

fn schedules() -> impl Strategy<Value = KkAdd> {
    let shares = prop::sample::select(vec![0.001, 0.1, 0.5, 0.9, 0.999_999]);
    prop_oneof![
        (0..30u64).prop_map(KkAdd::fixed),
        (0..30u64).prop_map(KkAdd::fixed_in_full),
        shares.prop_map(|share| KkAdd::incremental(ratio(share))),
        Just(KkAdd::adaptive()),
    ]
}

/// The states that `search` expands in `direction`, with their g.
fn expansions(case: &Case, search: &impl Search, direction: Direction) -> Vec<(u32, Cost)> {
    let mut expanded = Vec::new();
    case.run(search, &Limits::default(), |event| match event {
        Event::Expanded {
            state,
            direction: side,
            g,
        } if side == direction => expanded.push((state, g)),
        _ => {}
    });
    expanded
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_schedule_is_optimal_and_expands_no_state_twice(case in consistent_cases(), search in schedules()) {
        case.check(&search);
        for direction in Direction::BOTH {
            let expanded = expansions(&case, &search, direction);
            let states: HashSet<_> = expanded.iter().map(|&(state, _)| state).collect();
            prop_assert_eq!(states.len(), expanded.len());
        }
    }

    /// Theorem 1.
    #[test]
    fn backward_expansions_have_their_true_distance(case in consistent_cases(), search in schedules()) {
        let of_idastar = expansions(&case, &IdaStar::with_kkadd(ratio(0.5)), Direction::Backward);
        for (state, g) in expansions(&case, &search, Direction::Backward).into_iter().chain(of_idastar) {
            prop_assert_eq!(g, case.optimal_g(state, Direction::Backward));
        }
    }

    /// Theorem 2, and more: they come in the same order.
    #[test]
    fn forward_expansions_are_the_first_of_astar(case in consistent_cases(), search in schedules()) {
        let of_astar = expansions(&case, &AStar::new(), Direction::Forward);
        prop_assert!(of_astar.starts_with(&expansions(&case, &search, Direction::Forward)));
    }

    #[test]
    fn a_backward_search_in_full_ends_only_at_its_size_or_with_the_graph(case in consistent_cases(), backward in 0..30usize) {
        let has_begun = case.check(&KkAdd::fixed(1)).counts.expanded_backward == 1;
        let reach = (0..case.nodes).filter(|&state| case.optimal_g(state, Direction::Backward) < INFINITE);
        let expected = if has_begun { backward.min(reach.count()) } else { 0 };
        let search = KkAdd::fixed_in_full(backward as u64);
        prop_assert_eq!(expansions(&case, &search, Direction::Backward).len(), expected);
    }

    /// The paper never expands forward what has been expanded backward.
    #[test]
    fn the_forward_search_stays_out_of_the_goal_region(case in consistent_cases(), backward in 0..30u64) {
        let search = KkAdd::fixed(backward);
        let region = expansions(&case, &search, Direction::Backward);
        prop_assert!(region.len() as u64 <= backward);
        for (state, _) in expansions(&case, &search, Direction::Forward) {
            prop_assert!(region.iter().all(|&(inside, _)| inside != state));
        }
    }
}

#[test]
fn a_correction_cuts_off_whole_layers() {
    // The start has 20 dead ends at cost 1, and the one way to the goal ends in an edge of 100.
    let dead_ends = (3..23).map(|node| (0, node, 1));
    let case = Case::new(
        23,
        dead_ends.chain([(0, 1, 2), (1, 2, 100)]).collect(),
        0,
        2,
    );
    assert_eq!(case.check(&AStar::new()).counts.expanded, 22);
    assert_eq!(case.check(&KkAdd::fixed(2)).counts.expanded, 2);
}
