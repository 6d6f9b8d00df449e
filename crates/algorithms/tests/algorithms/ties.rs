//! Ties go as the problem says, whatever the size of the keys.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use halfway_algorithms::engine::{BothWays, KeyOrder, Meter, Policy, TwoWay, Values};
use halfway_algorithms::{
    AStar, Bae, Bound, DirectionRule, Event, Explored, Limits, Mm, Nba, Problem, Search, Tb, Ties,
};
use halfway_graphs::pancake::Pancake;
use halfway_graphs::{Cost, Direction, Graph, INFINITE, siag2023};
use halfway_heuristics::{Gap, Heuristic};
use proptest::prelude::*;

use crate::support::{Case, consistent_cases, expansions, seeded};

const EXPLICIT: [Ties; 4] = [Ties::Deep, Ties::Shallow, Ties::Newest, Ties::Oldest];

/// The nodes that A* expands, as the textbooks have it.
fn textbook_astar(case: &Case) -> Vec<u32> {
    let (mut open, mut least_g, mut closed) = (BinaryHeap::new(), HashMap::new(), HashSet::new());
    let (mut reached, mut expanded, mut age) = (vec![(case.query.start, 0)], Vec::new(), 0_i64);
    loop {
        for (node, g) in reached {
            let h = case.heuristic.estimate(node, Direction::Forward);
            if h < INFINITE && least_g.get(&node).is_none_or(|&known| g < known) {
                least_g.insert(node, g);
                age += 1;
                let rank = match case.ties {
                    Ties::Deep => g as i64,
                    Ties::Shallow => -(g as i64),
                    Ties::Oldest => -age,
                    _ => 0,
                };
                open.push((Reverse(g + h), rank, age, node));
            }
        }
        let mut best = std::iter::from_fn(|| open.pop()).map(|(.., node)| node);
        let node = best.find(|&node| closed.insert(node));
        let Some(node) = node.filter(|&node| node != case.query.goal) else {
            return expanded;
        };
        expanded.push(node);
        let leaving = case.arcs.iter().filter(|arc| arc.0 == node);
        reached = leaving
            .map(|&(_, to, cost)| (to, least_g[&node] + cost))
            .collect();
    }
}

/// Bidirectional A* whose keys are this many times f.
#[derive(Clone, Copy)]
struct Scaled(Cost);

impl Policy for Scaled {
    fn key(&self, _: Direction, node: Values) -> Cost {
        self.0 * node.f()
    }
}

impl Search for Scaled {
    fn explore<G: Graph, H: Heuristic<G::State>>(
        &self,
        problem: Problem<'_, G, H>,
        meter: &mut Meter<'_, G::State>,
    ) -> Explored<G> {
        let keys = KeyOrder::rising(2 * self.0);
        let mut search = TwoWay::new(problem, *self, keys, DirectionRule::Alternate, meter)?;
        while let Some(BothWays([forward, backward])) = search.best_nodes()
            && !search.is_proved_by(forward.key.max(backward.key) / self.0)
        {
            search.expand(search.choose_direction())?;
        }
        Ok(search.best_path())
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn astar_takes_tied_nodes_in_the_stated_order(mut case in consistent_cases()) {
        for ties in EXPLICIT {
            case.ties = ties;
            let ours: Vec<_> = expansions(&case, &AStar::new()).iter().map(|step| step.0).collect();
            prop_assert_eq!(ours, textbook_astar(&case));
        }
    }

    #[test]
    fn no_rule_for_ties_spoils_a_bidirectional_search(mut case in consistent_cases()) {
        for ties in EXPLICIT {
            case.ties = ties;
            case.check(&Bae::new(DirectionRule::FastestBoundIncrease));
            case.check(&Tb::new(Bound::B3, DirectionRule::Cardinality));
            case.check(&Mm::new());
            case.check(&Nba);
        }
    }

    #[test]
    fn the_scale_of_a_key_changes_no_expansion(mut case in consistent_cases()) {
        for ties in EXPLICIT.into_iter().chain([Ties::Usual]) {
            case.ties = ties;
            for factor in [65, 100_000] {
                prop_assert_eq!(expansions(&case, &Scaled(factor)), expansions(&case, &Scaled(1)));
            }
        }
    }

    #[test]
    fn tb4_makes_the_first_expansions_of_bae(case in consistent_cases()) {
        let tb4 = expansions(&case, &Tb::new(Bound::B4, DirectionRule::Alternate));
        prop_assert!(expansions(&case, &Bae::default()).starts_with(&tb4));
    }
}

/// This search is large enough for tied nodes to be taken early.
#[test]
fn both_hold_on_a_large_puzzle() {
    fn expanded(search: &impl Search) -> Vec<u64> {
        let pancakes = Pancake::new(14).unwrap();
        let query = siag2023::pancake_queries(pancakes).nth(33).unwrap();
        let (gap, mut limits) = (Gap::new(&pancakes, 2, query), Limits::default());
        limits.expansions = Some(30_000);
        let mut states = Vec::new();
        let mut observer = |event: Event<'_, u64>| {
            if let Event::Expanded { state, .. } = event {
                states.push(state);
            }
        };
        let problem = Problem::new(&pancakes, &gap, query);
        search
            .solve_with(problem, &limits, Some(&mut observer))
            .unwrap();
        states
    }
    let tb4 = expanded(&Tb::new(Bound::B4, DirectionRule::Alternate));
    assert!(tb4.len() > 20_000 && expanded(&Bae::default()).starts_with(&tb4));
    // With a factor of 75 the keys cross from the buckets to the sorted stacks on the way.
    for factor in [75, 100_000] {
        assert!(expanded(&Scaled(factor)) == expanded(&Scaled(1)));
    }
}
