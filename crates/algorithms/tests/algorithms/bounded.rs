//! The searches of Siag et al.: TB, MM, NBS, DVCBS and DBBS.

use std::collections::BTreeMap;

use halfway_algorithms::{
    Bound, BoundSet, Cover, Dbbs, DirectionRule, Dvcbs, Event, Limit, Limits, Mm, Nbs, Needs,
    Problem, Readiness, Search, Status, Target, Tb,
};
use halfway_graphs::Direction::{self, Backward, Forward};
use halfway_graphs::pancake::Pancake;
use halfway_graphs::{Cost, INFINITE, siag2023};
use halfway_heuristics::{Gap, Heuristic};
use proptest::prelude::*;

use crate::support::{Case, consistent_cases, inconsistent_cases, seeded};

const SIDES: [DirectionRule; 3] = [
    DirectionRule::Alternate,
    DirectionRule::Cardinality,
    DirectionRule::FastestBoundIncrease,
];
const TARGETS: [Target; 4] = [
    Target::B,
    Target::Max,
    Target::SmallestSpan,
    Target::LargestSpan,
];
const NBS: [Nbs; 2] = [Nbs::new(Readiness::AsNeeded), Nbs::new(Readiness::AtOnce)];

/// The 17 subsets of the terms 3a to 3e, as section 3 lists them.
const SUBSETS: [&str; 17] = [
    "a", "b", "c", "ab", "ac", "bc", "abc", "d", "e", "ae", "bd", "cd", "ce", "de", "ace", "bcd",
    "cde",
];

fn bounds_of(case: &Case) -> usize {
    if case.facts().undirected { 17 } else { 7 }
}

fn necessary(case: &Case, search: &impl Search) -> u64 {
    case.check(search)
        .counts
        .necessary
        .expect("the search has a lower bound")
}

/// Cases whose estimates are multiples of the costs' divisor. With others, rounding a bound up is
/// knowledge that the covers do not assume, and a search can go below them.
fn cases_without_rounding() -> impl Strategy<Value = Case> {
    consistent_cases().prop_map(|mut case| {
        let divisor = case.facts().divisor;
        let estimates = case.heuristic.table.iter_mut().flatten();
        for estimate in estimates.filter(|estimate| **estimate < INFINITE) {
            *estimate -= *estimate % divisor;
        }
        case
    })
}

/// The cover below which no search that assumes consistency can go.
fn consistent_cover(case: &Case) -> u64 {
    necessary(
        case,
        &if case.facts().undirected {
            Cover::GmxCu
        } else {
            Cover::GmxC
        },
    )
}

/// Both open lists, rebuilt from a search's events. It holds until the first path is found, after
/// which nodes are pruned.
struct Replay<'a> {
    case: &'a Case,
    least_estimate: Cost,
    open: [BTreeMap<u32, Cost>; 2],
    closed: Vec<(u32, Direction)>,
    has_met: bool,
}

impl<'a> Replay<'a> {
    fn new(case: &'a Case, least_estimate: Cost) -> Self {
        let open = Direction::BOTH.map(|side| BTreeMap::from([(case.query.origin(side), 0)]));
        Self {
            case,
            least_estimate,
            open,
            closed: Vec::new(),
            has_met: false,
        }
    }

    fn follow(&mut self, event: Event<'_, u32>) {
        self.has_met |= matches!(event, Event::Incumbent(_));
        let Event::Expanded {
            state,
            direction,
            g,
        } = event
        else {
            return;
        };
        let open = &mut self.open[direction.index()];
        open.remove(&state);
        self.closed.push((state, direction));
        for &(from, to, cost) in &self.case.arcs {
            let (near, far) = if direction == Forward {
                (from, to)
            } else {
                (to, from)
            };
            let is_alive = self.case.heuristic.estimate(far, direction) < INFINITE;
            if near == state && is_alive && !self.closed.contains(&(far, direction)) {
                let known = open.entry(far).or_insert(INFINITE);
                *known = (g + cost).min(*known);
            }
        }
    }

    /// An open node's share of the sum of g(u) + g(v) + term, over the terms of a subset.
    fn share(&self, subset: &str, side: Direction, state: u32) -> i64 {
        let [forward, backward] = Direction::BOTH.map(|towards| {
            let least = if towards == side {
                self.least_estimate
            } else {
                0
            };
            self.case.heuristic.estimate(state, towards).max(least) as i64
        });
        let sign = if side == Forward { 1 } else { -1 };
        let term = |term| match term {
            'a' => sign * forward,
            'b' => -sign * backward,
            'c' => i64::from(side == Backward) * self.case.facts().least_cost as i64,
            'd' => -sign * forward,
            _ => sign * backward,
        };
        let g = self.open[side.index()][&state] as i64;
        subset.chars().map(|letter| g + term(letter)).sum()
    }

    fn states(&self) -> [Vec<u32>; 2] {
        self.open
            .each_ref()
            .map(|open| open.keys().copied().collect())
    }

    fn least_share(&self, subset: &str, side: Direction, states: &[Vec<u32>; 2]) -> Option<i64> {
        states[side.index()]
            .iter()
            .map(|&state| self.share(subset, side, state))
            .min()
    }

    /// The fixpoint of DBBS, from its definition.
    fn expandable(&self, subsets: &[&str], threshold: i64) -> [Vec<u32>; 2] {
        let mut states = self.states();
        loop {
            let before = states.clone();
            for side in Direction::BOTH {
                for subset in subsets {
                    let other = self.least_share(subset, side.opposite(), &before);
                    let most =
                        other.map_or(i64::MIN, |other| threshold * subset.len() as i64 - other);
                    states[side.index()].retain(|&state| self.share(subset, side, state) <= most);
                }
            }
            if states == before {
                return states;
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_targeted_search_is_optimal_and_expands_a_cover(case in cases_without_rounding()) {
        let cover = consistent_cover(&case);
        for number in 1..=bounds_of(&case) {
            for side in SIDES {
                let search = Tb::new(Bound::numbered(number).unwrap(), side);
                prop_assert!(necessary(&case, &search) >= cover, "{search:?}");
            }
        }
    }

    #[test]
    fn any_weighted_mean_guides_to_the_optimum(case in consistent_cases(), weights in [0..34u32, 0..34, 1..33], turn in 0..3usize) {
        let mut weights = weights;
        weights.rotate_left(turn);
        case.check(&Tb::new(Bound::weighted(weights).unwrap(), SIDES[turn]));
    }

    #[test]
    fn the_bounds_shown_are_the_papers_and_none_exceeds_the_optimum(case in consistent_cases(), target in 0..17usize) {
        let search = Tb::new(Bound::numbered(target % bounds_of(&case) + 1).unwrap(), DirectionRule::Alternate);
        let mut replay = Replay::new(&case, case.facts().least_cost);
        let (optimum, mut incumbent) = (case.optimum().unwrap_or(INFINITE), INFINITE);
        let mut lower_bound = 0;
        case.run(&search, &Limits::default(), |event| {
            match event {
                Event::Incumbent(cost) => incumbent = cost,
                Event::LowerBound(bound) => lower_bound = bound,
                Event::Bounds(shown) if optimum > 0 && incumbent > optimum => {
                    assert_eq!(shown.len(), bounds_of(&case));
                    let greatest = shown.iter().copied().fold(0.0, f64::max).ceil() as Cost;
                    assert_eq!(lower_bound, greatest.next_multiple_of(case.facts().divisor));
                    assert!(lower_bound <= optimum);
                    for (shown, subset) in shown.iter().zip(SUBSETS).filter(|_| !replay.has_met) {
                        let least = |side| replay.least_share(subset, side, &replay.states()).unwrap();
                        let value = (least(Forward) + least(Backward)) as f64 / subset.len() as f64;
                        assert!((shown - value).abs() < 1e-3, "{subset}: {shown}, not {value}");
                    }
                }
                _ => {}
            }
            replay.follow(event);
        });
    }

    #[test]
    fn dbbs_is_optimal_and_expands_a_cover(case in cases_without_rounding()) {
        let cover = consistent_cover(&case);
        for bounds in [BoundSet::Base, BoundSet::All] {
            for target in TARGETS {
                for side in SIDES {
                    let search = Dbbs::new(bounds, target, side);
                    prop_assert!(necessary(&case, &search) >= cover, "{search:?}");
                }
            }
        }
    }

    #[test]
    fn dbbs_expands_from_the_fixpoint_of_the_least_threshold(case in consistent_cases(), uses_all: bool, policy in 0..12usize) {
        let bounds = if uses_all { BoundSet::All } else { BoundSet::Base };
        let mut subsets = SUBSETS[..bounds_of(&case)].to_vec();
        subsets.retain(|subset| uses_all || subset.len() == 1 || *subset == "ab");
        let search = Dbbs::new(bounds, TARGETS[policy % 4], SIDES[policy % 3]);
        let (mut replay, mut threshold) = (Replay::new(&case, 0), 0);
        case.run(&search, &Limits::default(), |event| {
            match event {
                Event::LowerBound(bound) => threshold = bound as i64,
                Event::Expanded { state, direction, .. } if !replay.has_met => {
                    assert!(replay.expandable(&subsets, threshold)[direction.index()].contains(&state));
                    let below = threshold - case.facts().divisor as i64;
                    assert!(replay.expandable(&subsets, below)[0].is_empty());
                }
                _ => {}
            }
            replay.follow(event);
        });
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn mm_nbs_and_dvcbs_cover_gmx_unless_they_prune_by_consistency(mut case in cases_without_rounding()) {
        let [of_gmx, of_gmx_c] = [Cover::Gmx, Cover::GmxC].map(|cover| necessary(&case, &cover));
        prop_assert!(necessary(&case, &Mm::new()) >= of_gmx);
        for (is_told_of_consistency, least) in [(true, of_gmx_c), (false, of_gmx)] {
            case.heuristic.facts.consistent = is_told_of_consistency;
            for nbs in NBS {
                prop_assert!((least..=2 * of_gmx).contains(&necessary(&case, &nbs)));
            }
            for dvcbs in [Dvcbs::new(), Dvcbs::new().leaning_forward()] {
                prop_assert!(necessary(&case, &dvcbs) >= least);
            }
        }
    }

    #[test]
    fn they_are_optimal_with_any_admissible_heuristic(case in prop_oneof![consistent_cases(), inconsistent_cases()]) {
        for nbs in NBS {
            case.check(&nbs);
        }
        case.check(&Dvcbs::new());
        case.check(&Dvcbs::new().leaning_forward());
        case.check(&Dvcbs::new().with_readiness(Readiness::AtOnce).leaning_forward());
        case.check(&Mm::new());
    }

    #[test]
    fn mm_meets_in_the_middle(case in prop_oneof![consistent_cases(), inconsistent_cases()]) {
        case.run(&Mm::new(), &Limits::default(), |event| {
            if let Event::Expanded { g, .. } = event {
                assert!(2 * g <= case.optimum().unwrap_or(INFINITE));
            }
        });
    }
}

#[test]
fn only_the_first_seven_bounds_apply_to_directed_graphs() {
    for number in 1..=Bound::COUNT {
        let search = Tb::new(Bound::numbered(number).unwrap(), DirectionRule::Alternate);
        assert_eq!(search.needs().contains(&Needs::UndirectedGraph), number > 7);
    }
}

#[test]
fn weights_are_not_all_zero_nor_too_fine() {
    assert!(Bound::weighted([0, 0, 0]).is_err());
    assert!(Bound::weighted([100, 1, 0]).is_err());
    assert!(Bound::weighted([u32::MAX, u32::MAX, 1]).is_err());
    assert_eq!(Bound::weighted([u32::MAX; 3]), Bound::numbered(7));
}

#[test]
fn an_observer_changes_no_count_and_a_memory_limit_stops_each_search() {
    fn check(search: &impl Search) {
        let puzzle: Pancake = Pancake::new(8).unwrap();
        for query in siag2023::pancake_queries(puzzle).take(3) {
            let gap = Gap::new(&puzzle, 2, query);
            let problem = Problem::new(&puzzle, &gap, query);
            let alone = search.solve(problem).unwrap();
            let mut limits = Limits::default();
            let watched = search.solve_with(problem, &limits, Some(&mut |_: Event<'_, u64>| {}));
            assert_eq!(watched.unwrap().counts, alone.counts);
            limits.memory = Some(alone.peak_bytes / 2);
            let stopped = search.solve_with(problem, &limits, None).unwrap();
            assert_eq!(stopped.status, Status::Stopped(Limit::Memory));
        }
    }
    for number in 1..=Bound::COUNT {
        check(&Tb::new(
            Bound::numbered(number).unwrap(),
            DirectionRule::Alternate,
        ));
    }
    check(&Mm::new());
    check(&Nbs::default());
    check(&Dvcbs::new());
    check(&Dbbs::default());
}

/// The means that the authors' program gives on the paper's 50 stacks, which Table 2 rounds.
#[test]
fn dbbs_and_dvcbs_give_the_authors_counts_on_pancakes() {
    fn means(search: &impl Search) -> [f64; 2] {
        let puzzle: Pancake = Pancake::new(14).unwrap();
        let mut sums = [0, 0];
        for query in siag2023::pancake_queries(puzzle).take(50) {
            let gap = Gap::new(&puzzle, 0, query);
            let counts = search
                .solve(Problem::new(&puzzle, &gap, query))
                .unwrap()
                .counts;
            sums = [
                sums[0] + counts.expanded,
                sums[1] + counts.necessary.unwrap(),
            ];
        }
        sums.map(|sum| sum as f64 / 50.0)
    }
    let is_near = |ours: f64, theirs: f64| (ours - theirs).abs() < 0.06;
    let fbi = DirectionRule::FastestBoundIncrease;
    for (search, theirs) in [
        (Dbbs::default(), [113.7, 57.5]),
        (
            Dbbs::new(BoundSet::Base, Target::SmallestSpan, fbi),
            [103.5, 43.0],
        ),
        (
            Dbbs::new(BoundSet::Base, Target::LargestSpan, fbi),
            [328.9, 45.6],
        ),
        (
            Dbbs::new(BoundSet::All, Target::LargestSpan, fbi),
            [306.6, 45.6],
        ),
    ] {
        let ours = means(&search);
        assert!(
            is_near(ours[0], theirs[0]) && is_near(ours[1], theirs[1]),
            "{search:?}: {ours:?}"
        );
    }
    assert!(is_near(means(&Dvcbs::new().leaning_forward())[1], 46.6));
}
